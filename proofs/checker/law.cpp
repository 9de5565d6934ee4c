#include "law.hpp"

#include <algorithm>

namespace rotcert::checker {

Box support_of(const Law& law) {
  return law.match([](const FiniteLaw&) { return Box(); },
                   [](const ProductLaw& product) {
                     Box box;
                     for (const VariableLaw& factor : product.factors) {
                       const Variable variable = first_axis + static_cast<Variable>(box.size());
                       box.push_back(factor.match([&](const Uniform& uniform) {
                         return Span{variable, uniform.from, uniform.to};
                       }));
                     }
                     return box;
                   });
}

const VariableLaw& law_of(const ProductLaw& law, Variable variable) {
  return law.factors.at(variable - first_axis);
}

Expr measure_of(const ProductLaw& law, const Box& box) {
  Expr measure = 1;
  for (const Span& span : box) {
    measure = measure * law_of(law, span.variable).match([&](const Uniform& uniform) {
      return (span.to - span.from) / (uniform.to - uniform.from);
    });
  }
  return measure;
}

bool is_lebesgue(const Law& law, std::size_t dimension) {
  const auto is_unit = [](const VariableLaw& factor) {
    return factor.match([](const Uniform& uniform) { return uniform.from == 0 && uniform.to == 1; });
  };
  return law.match([](const FiniteLaw&) { return false; },
                   [&](const ProductLaw& product) {
                     return product.factors.size() == dimension &&
                            std::ranges::all_of(product.factors, is_unit);
                   });
}

}  // namespace rotcert::checker
