#include "law.hpp"

#include <algorithm>
#include <bit>

namespace rotcert::checker {
namespace {

Span span_of(const VariableLaw& law, Variable variable) {
  const Span chart{variable, Rational(-1, 2), Rational(1, 2)};
  return law.match(
      [&](const Uniform& uniform) {
        return Span{variable, uniform.from, uniform.to};
      },
      [&](const Normal&) { return Span(chart); }, [&](const Cauchy&) { return Span(chart); },
      [&](const Discrete&) {
        return Span{variable, 0, 1};
      });
}

// The values from `first` to before `last`, whose steps begin at `start`. Choices keep the enclosures narrow.
Expr steps_of(const Discrete& law, const Expr& u, std::size_t first, std::size_t last, const Expr& start) {
  if (last - first == 1) return law.values[first];
  const std::size_t middle = (first + last) / 2;
  Expr cut = start;
  for (std::size_t i = first; i < middle; ++i) cut += law.chances[i];
  return apply(Op::select, {apply(Op::step, {u - cut}), steps_of(law, u, middle, last, cut),
                            steps_of(law, u, first, middle, start)});
}

Variables variables_with(const ProductLaw& law, bool (*has_property)(const VariableLaw&)) {
  Variables variables = 0;
  for (Variable i = 0; i < law.factors.size(); ++i)
    variables |= has_property(law.factors[i]) ? only(first_axis + i) : 0;
  return variables;
}

}  // namespace

Box support_of(const Law& law) {
  return law.match([](const FiniteLaw&) { return Box(); },
                   [](const ProductLaw& product) {
                     Box box;
                     for (const VariableLaw& factor : product.factors)
                       box.push_back(span_of(factor, first_axis + static_cast<Variable>(box.size())));
                     return box;
                   });
}

const VariableLaw& law_of(const ProductLaw& law, Variable variable) {
  return law.factors.at(variable - first_axis);
}

Expr value_drawn(const VariableLaw& law, Variable coordinate) {
  const Expr u = Expr::variable(coordinate);
  const auto tangent = [&] { return apply(Op::sine, {u}) / cosine(u); };
  return law.match(
      [&](const Uniform&) { return Expr::variable(coordinate); },
      [&](const Normal& normal) { return normal.mean + normal.deviation * tangent(); },
      [&](const Cauchy& cauchy) { return cauchy.centre + cauchy.scale * tangent(); },
      [&](const Discrete& discrete) { return steps_of(discrete, u, 0, discrete.values.size(), 0); });
}

Variables normal_variables(const ProductLaw& law) {
  return variables_with(law, [](const VariableLaw& factor) {
    return factor.match([](const Uniform&) { return false; }, [](const Normal&) { return true; },
                        [](const Cauchy&) { return false; }, [](const Discrete&) { return false; });
  });
}

Variables uniform_variables(const ProductLaw& law) {
  return variables_with(law, [](const VariableLaw& factor) {
    return factor.match([](const Uniform&) { return true; }, [](const Normal&) { return false; },
                        [](const Cauchy&) { return false; }, [](const Discrete&) { return false; });
  });
}

Expr uniform_length(const ProductLaw& law, Variable variable) {
  if ((normal_variables(law) & only(variable)) != 0) undecided("an exact chance under a normal law");
  const Span span = span_of(law_of(law, variable), variable);
  return span.to - span.from;
}

Expr measure_of(const ProductLaw& law, const Box& box) {
  Expr measure = 1;
  for (const Span& span : box) measure = measure * ((span.to - span.from) / uniform_length(law, span.variable));
  return measure;
}

// A change of variable that keeps null sets. The roots cancel wherever the tangent has stayed whole.
Expr unfolded(const Expr& expr, Variables coordinates) {
  return rewrite(expr, coordinates, [](const Atom& atom, const std::vector<Expr>&) -> std::optional<Expr> {
    if (!std::has_single_bit(atom->variables)) return std::nullopt;
    const Expr z = Expr::variable(static_cast<Variable>(std::countr_zero(atom->variables)));
    if (atom->op == Op::variable) return Rational(1, 2) - apply(Op::angle, {1, z});
    if (atom->op != Op::sine) return std::nullopt;
    const Expr secant = apply(Op::sqrt, {1 + z * z});
    if (atom->arguments[0] == z) return z / secant;
    return atom->arguments[0] == z + Rational(1, 2) ? std::optional(1 / secant) : std::nullopt;
  });
}

bool is_lebesgue(const Law& law, std::size_t dimension) {
  const auto is_unit = [](const VariableLaw& factor) {
    return factor.match([](const Uniform& uniform) { return uniform.from == 0 && uniform.to == 1; },
                        [](const Normal&) { return false; }, [](const Cauchy&) { return false; },
                        [](const Discrete&) { return false; });
  };
  return law.match([](const FiniteLaw&) { return false; },
                   [&](const ProductLaw& product) {
                     return product.factors.size() == dimension &&
                            std::ranges::all_of(product.factors, is_unit);
                   });
}

}  // namespace rotcert::checker
