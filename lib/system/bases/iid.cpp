#include "system/bases/probabilities.hpp"
#include "system/kinds.hpp"

namespace rotcert::core {
namespace {

Law read_law(const Keys& keys) {
  const Entry* chances = keys.find("probabilities");
  if (const Entry* uniform = keys.find("uniform")) {
    if (chances != nullptr || keys.find("values") != nullptr)
      uniform->place.fail("give either 'uniform' or 'values' with their 'probabilities'");
    const std::vector<Entry>& ends = Keys::items(*uniform, 2);
    const Uniform law{keys.constant(ends[0]), keys.constant(ends[1])};
    if (law.from == law.to) return equally_likely({law.from});
    if (!is_surely_less(law.from, law.to)) uniform->place.fail("the lower end must come first");
    return ContinuousLaw{{law}};
  }
  std::vector<Real> values = keys.constants(keys.get("values"));
  if (chances == nullptr) return equally_likely(std::move(values));
  std::vector<Real> weights = read_probabilities(keys, *chances, values.size());
  return FiniteLaw{std::move(values), std::move(weights)};
}

}  // namespace

Base iid_base(const Keys& keys) {
  keys.allow({"values", "probabilities", "uniform"});
  return {Independent{}, read_law(keys), {"w"}};
}

}  // namespace rotcert::core
