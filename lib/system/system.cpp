#include "rotcert/system.hpp"

#include <fmt/core.h>

#include <cmath>

#include "arithmetic/decimal.hpp"
#include "arithmetic/environment.hpp"
#include "formula/meaning.hpp"
#include "formula/vocabulary.hpp"
#include "io/text_file.hpp"
#include "io/toml_reader.hpp"

namespace rotcert {

using namespace core;

Number Number::from_binary(double value) {
  const FloatEnvironment environment;
  if (!std::isfinite(value)) throw InputError("a number must be finite");
  constexpr long places_of_any_double = 1074;
  return to_decimal(Rational(value), places_of_any_double, Round::down);
}

double Number::approximate() const {
  const FloatEnvironment environment;
  return constant_of(text_).approximate();
}

bool Enclosure::contains(const Number& value) const {
  const FloatEnvironment environment;
  const Real exact = constant_of(value.text());
  const Range range = to_range(*this);
  const auto above_lower = compare(exact, range.lower.value);
  const auto below_upper = compare(range.upper.value, exact);
  if (above_lower == -1 || below_upper == -1) return false;
  if (!above_lower || !below_upper)
    throw InputError(in_quotes(value.text()) + " cannot be told apart from an end of the enclosure");
  return true;
}

System::System(Description description)
    : description_(std::make_shared<const Description>(std::move(description))) {}

System System::from_file(const std::filesystem::path& file) {
  const FloatEnvironment environment;
  return System(Description{read_toml(read_bytes(file, limits::file_bytes), file.string())});
}

System System::from_toml(std::string_view text) {
  const FloatEnvironment environment;
  return System(Description{read_toml(std::string(text), "")});
}

System System::from_map(std::string_view formula, const Number& period) {
  Description description;
  description.fibre.entries = {{{"", 0, "kind"}, "formula"}, {{"", 0, "map"}, std::string(formula)}};
  if (period.text() != "1") description.fibre.entries.push_back({{"", 0, "period"}, period.text()});
  return System(std::move(description));
}

System System::with_variable(std::string_view name) const {
  Description changed = *description_;
  std::erase_if(changed.fibre.entries, [](const Entry& entry) { return entry.place.key == "variable"; });
  changed.fibre.entries.push_back({{"", 0, "variable"}, std::string(name)});
  return System(std::move(changed));
}

System System::with(std::string_view parameter, const Number& value) const {
  Description changed = *description_;
  const Entry entry{{"", 0, std::string(parameter)}, value.text()};
  std::vector<Entry>& entries = changed.parameters.entries;
  const auto old = std::ranges::find(entries, parameter, [](const Entry& other) { return other.place.key; });
  if (old != entries.end()) {
    *old = entry;
  } else {
    entries.push_back(entry);
    changed.undeclared.emplace_back(parameter);
  }
  return System(std::move(changed));
}

System System::assuming(std::string_view hypothesis) const {
  const std::vector<std::string> known{"monotone", "degree-one", "domain", "determinant", "probabilities"};
  if (std::ranges::find(known, hypothesis) == known.end()) {
    throw InputError(
        fmt::format("unknown hypothesis {}{}", in_quotes(hypothesis), suggestion(hypothesis, known)));
  }
  Description changed = *description_;
  changed.assumable.emplace_back(hypothesis);
  return System(std::move(changed));
}

const std::string& System::name() const noexcept { return description_->name; }

}  // namespace rotcert
