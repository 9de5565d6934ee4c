#include <fmt/core.h>
#include "formula/vocabulary.hpp"
#include "system/base.hpp"
#include "system/bases/probabilities.hpp"

namespace rotcert::core {
namespace {

constexpr auto law_keys = std::to_array<std::string_view>({"values", "uniform", "normal", "cauchy", "laws"});

// The centre and the spread of a law on the real line. With no spread it is a single value.
template <std::copyable Kind>
Law read_line_law(const Keys& keys, const Entry& entry, std::string_view spread_name) {
  const std::vector<Entry>& numbers = Keys::items(entry, 2);
  const Real centre = keys.constant(numbers[0]);
  const Real spread = keys.constant(numbers[1]);
  if (spread.sign() == 0) return equally_likely({centre});
  if (spread.sign() != 1) entry.place.fail(fmt::format("the {} must be positive or 0", spread_name));
  return ContinuousLaw{{Kind{centre, spread}}};
}

// The one key that names the law.
const Entry& named_law(const Keys& keys) {
  const Entry* named = nullptr;
  for (const std::string_view key : law_keys) {
    const Entry* entry = keys.find(key);
    if (entry == nullptr) continue;
    if (named != nullptr || (key != "values" && keys.find("probabilities") != nullptr)) {
      entry->place.fail(named != nullptr && named->place.key != "values"
                            ? fmt::format("give either '{}' or '{}'", named->place.key, key)
                            : fmt::format("give either '{}' or 'values' with their 'probabilities'", key));
    }
    named = entry;
  }
  if (named == nullptr)
    keys.place().fail("the key 'values' is missing; or give 'uniform', 'normal', 'cauchy' or 'laws'");
  return *named;
}

Law read_law(const Keys& keys) {
  const Entry& entry = named_law(keys);
  if (entry.place.key == "normal") return read_line_law<Normal>(keys, entry, "standard deviation");
  if (entry.place.key == "cauchy") return read_line_law<Cauchy>(keys, entry, "scale");
  if (entry.place.key == "uniform") {
    const std::vector<Entry>& ends = Keys::items(entry, 2);
    const Uniform law{keys.constant(ends[0]), keys.constant(ends[1])};
    if (law.from == law.to) return equally_likely({law.from});
    if (!is_surely_less(law.from, law.to)) entry.place.fail("the lower end must come first");
    return ContinuousLaw{{law}};
  }
  std::vector<Real> values = keys.constants(entry);
  const Entry* chances = keys.find("probabilities");
  if (chances == nullptr) return equally_likely(std::move(values));
  std::vector<Real> weights = read_probabilities(keys, *chances, values.size());
  return FiniteLaw{std::move(values), std::move(weights)};
}

Law read_listed_law(const Keys& keys, const Entry& item) {
  if (!item.is_table) item.place.fail("each law is a table in braces, such as { normal = [0, 1] }");
  const std::vector<std::string> known{"values", "probabilities", "uniform", "normal", "cauchy"};
  const Table table{item.place, item.items.value()};
  for (const Entry& entry : table.entries) {
    const std::string& key = entry.place.key;
    if (std::ranges::count(known, key) == 0)
      item.place.fail(fmt::format("unknown key {} in a law{}", in_quotes(key), suggestion(key, known)));
  }
  if (table.entries.empty()) item.place.fail("a law needs one of 'uniform', 'normal', 'cauchy' and 'values'");
  return read_law(keys.of(table));
}

}  // namespace

Base iid_base(const Keys& keys) {
  keys.allow({"values", "probabilities", "uniform", "normal", "cauchy", "laws"});
  const Entry& entry = named_law(keys);
  if (entry.place.key != "laws") return {Independent{}, read_law(keys), {"w"}};
  const std::vector<Entry>& items = Keys::items(entry);
  if (items.size() == 1) return {Independent{}, read_listed_law(keys, items.front()), {"w1"}};
  if (items.size() > limits::torus_dimensions)
    entry.place.fail(fmt::format("there may be at most {} laws", limits::torus_dimensions));
  ContinuousLaw product;
  std::vector<std::string> names;
  for (const Entry& item : items) {
    const Law law = read_listed_law(keys, item);
    product.variables.push_back(law.match<VariableLaw>(
        [&](const FiniteLaw& finite) {
          return Listed{finite.values, exact_weights_of(law).value()};
        },
        [](const ContinuousLaw& continuous) { return continuous.variables.front(); }));
    names.push_back(fmt::format("w{}", names.size() + 1));
  }
  return {Independent{}, std::move(product), std::move(names)};
}

}  // namespace rotcert::core
