#include "system/density.hpp"
#include <cmath>
#include "arithmetic/elementary.hpp"
#include "formula/evaluate.hpp"
#include "formula/functions.hpp"
#include "formula/transform.hpp"

namespace rotcert::core {

Density::Density(const Law& law, long tail_bits)
    : deviations_(std::lround(std::sqrt(1.4 * static_cast<double>(std::max(tail_bits, 1L)))) + 1) {
  for (const VariableLaw& variable_law : variables_of(law)) {
    const Variable variable = base_variable(axes_.size());
    const Expr w(variable);
    axes_.push_back(variable_law.match<Axis>(
        [&](const Uniform& uniform) {
          return Axis{{variable, uniform.from, uniform.to}, w};
        },
        [&](const Listed&) {
          return Axis{{variable, 0, 1}, w};
        },
        [&](const Normal& normal) {
          const Real half = normal.deviation * Rational(deviations_);
          return Axis{{variable, normal.mean - half, normal.mean + half}, w, normal};
        },
        [&](const Cauchy& cauchy) {
          return Axis{{variable, 0, 1},
                      cauchy.centre.expr() - cauchy.scale.expr() * fn::cosine(w / 2) / fn::sine(w / 2)};
        }));
  }
}

const Density::Axis& Density::axis_of(Variable variable) const {
  return axes_.at(index_of(variable) - index_of(Variable::w));
}

Expr Density::in_coordinates(Expr formula) const {
  for (const Axis& axis : axes_) {
    if (axis.coordinate != Expr(axis.span.variable))
      formula = substitute(formula, axis.span.variable, axis.coordinate);
  }
  return formula;
}

Box Density::box_of(const Expr& formula) const {
  Box box;
  for (const Axis& axis : axes_) {
    if (formula.depends_on(axis.span.variable)) box.push_back(axis.span);
  }
  return box;
}

Upper<Rational> Density::tails_of(const Box& box) const {
  const auto normals =
      std::ranges::count_if(box, [&](const Span& span) { return normal_of(span.variable) != nullptr; });
  if (normals == 0) return {0};
  return to_range(Elementary<Float128>::normal_tail(Interval<Float128>(Float128(deviations_))) *
                  Float128(2 * normals))
      .value()
      .upper;
}

const Normal* Density::normal_of(Variable variable) const {
  const std::optional<Normal>& normal = axis_of(variable).normal;
  return normal ? &*normal : nullptr;
}

Expr Density::formula_of(Variable variable) const {
  const auto& [span, coordinate, normal] = axis_of(variable);
  if (!normal) return 1 / (span.to - span.from).expr();
  const Expr z = (coordinate - normal->mean.expr()) / normal->deviation.expr();
  return fn::exp(-z * z / 2) / (fn::sqrt(2 * fn::pi()) * normal->deviation.expr());
}

std::optional<Real> Density::exact_chance_of(const Span& part) const {
  const Axis& axis = axis_of(part.variable);
  if (axis.normal) return std::nullopt;
  return (part.to - part.from) / (axis.span.to - axis.span.from);
}

Range Density::chance_of(const Box& part, long bits) const {
  Range chance = point_range(1);
  for (const Span& span : part) {
    if (const auto exact = exact_chance_of(span)) {
      chance = chance * exact->enclose(bits + 3);
      continue;
    }
    const Normal& normal = *normal_of(span.variable);
    chance =
        chance * with_precision(bits + 16, [&]<Multiprecision T>(Precision<T>) {
          const Interval<T> from = Evaluate<T>::constant(((span.from - normal.mean) / normal.deviation).expr());
          const Interval<T> to = Evaluate<T>::constant(((span.to - normal.mean) / normal.deviation).expr());
          // The smaller tails lose no digits.
          const auto tail = Elementary<T>::normal_tail;
          return to_range(to.upper() < 0 ? tail(-to) - tail(-from) : tail(from) - tail(to)).value();
        });
  }
  return {{std::max(chance.lower.value, Rational(0))}, chance.upper};
}

}  // namespace rotcert::core
