#include "system/bases/probabilities.hpp"
#include "system/kinds.hpp"

namespace rotcert::core {

Base iid_base(const Keys& keys) {
  keys.allow({"values", "probabilities", "uniform"});
  const Entry* chances = keys.find("probabilities");
  if (const Entry* uniform = keys.find("uniform")) {
    if (chances != nullptr || keys.find("values") != nullptr)
      uniform->place.fail("give either 'uniform' or 'values' with their 'probabilities'");
    const std::vector<Entry>& ends = Keys::items(*uniform, 2);
    const Span span{Variable::w, keys.constant(ends[0]), keys.constant(ends[1])};
    if (span.from == span.to) return {Chain{{{1}}}, {"w"}, {}, {span.from}};
    if (!is_surely_less(span.from, span.to)) uniform->place.fail("the lower end must come first");
    return {UniformNoise{}, {"w"}, {span}};
  }
  std::vector<Real> values = keys.constants(keys.get("values"));
  std::vector<Real> row = chances != nullptr ? read_probabilities(keys, *chances, values.size())
                                             : std::vector<Real>(values.size(), ratio(1, values.size()));
  return {Chain{{std::move(row)}}, {"w"}, {}, std::move(values)};
}

}  // namespace rotcert::core
