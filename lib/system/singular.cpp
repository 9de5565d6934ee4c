#include "system/singular.hpp"

#include "arithmetic/elementary.hpp"
#include "formula/evaluate.hpp"
#include "formula/transform.hpp"

namespace rotcert::core {
namespace {

using I = Interval<Float128>;
using E = Evaluate<Float128>;

constexpr int most_derivatives = 6;
// t^(1/n) log t lies in [-n, 0] for 0 < t <= 1. Any n is sound; a large one gives away little of an order.
constexpr int logarithm_root = 1024;

bool is_exactly_zero(const Expr& expr) {
  return expr.is_zero() || (expr.is_constant() && Real(expr).sign() == 0);
}

I applied(Op op, const I& a, const I& b) { return E::apply(op, {a}, {b}, {b}).range; }

// The value lies in t^order * factor, at the distance t > 0 from the end of a span.
struct Vanishing {
  Rational order;
  I factor;
};

// Orders of vanishing at one end of one span. Each holds almost everywhere on the box, where the part is
// defined.
class NearEnd {
 public:
  NearEnd(const Box& box, const Span& span, int direction)
      : box_(intervals_of<Float128>(box)),
        variable_(span.variable),
        end_(direction > 0 ? span.from : span.to),
        direction_(direction),
        distance_(0, E::constant((span.to - span.from).expr()).upper()) {}

  [[nodiscard]] I range_of(const Expr& expr) const { return range_of(of(expr, 0)); }

 private:
  [[nodiscard]] I range_of(const Vanishing& value) const { return at_order(value, 0); }

  [[nodiscard]] I at_order(const Vanishing& value, const Rational& order) const {
    if (value.order == order) return value.factor;
    return Elementary<Float128>::power(distance_, to_interval<Float128>(value.order - order)) * value.factor;
  }

  [[nodiscard]] Vanishing of(const Expr& expr, int derivatives) const {
    const Decorated<Float128> plain = E::over(expr, box_);
    if (!expr.depends_on(variable_) || (is_bounded(plain.range) && !zero_in(plain.range) && plain.defined))
      return {0, plain.range};
    std::optional<Vanishing> total;
    for (const Term& term : expr.terms()) {
      const Vanishing part = of(term, derivatives);
      const Rational order = total ? std::min(total->order, part.order) : part.order;
      total = {order, total ? at_order(*total, order) + at_order(part, order) : part.factor};
    }
    if (expr.terms().size() == 1 || !zero_in(total->factor)) return *total;
    if (auto found = plain.defined ? by_slope(expr, derivatives) : as_quotient(expr, derivatives))
      return *std::move(found);
    return *total;
  }

  [[nodiscard]] Vanishing of(const Term& term, int derivatives) const {
    Vanishing product{0, to_interval<Float128>(term.coefficient)};
    for (const Factor& factor : term.monomial) {
      const Vanishing base = of(factor.atom, derivatives);
      product.order += base.order * factor.power;
      product.factor *= E::integer_power({base.factor}, factor.power).range;
    }
    if (is_bounded(product.factor)) return product;
    const I plain = E::over(Expr(std::vector{term}), box_).range;
    return is_bounded(plain) ? Vanishing{0, plain} : product;
  }

  [[nodiscard]] Vanishing of(const std::shared_ptr<const Atom>& atom, int derivatives) const {
    const Expr alone = from_atom(atom);
    if (!atom->depends_on(variable_)) return {0, E::over(alone, box_).range};
    if (atom->op == Op::variable)
      return end_ == 0 ? Vanishing{1, I(direction_)} : Vanishing{0, box_[index_of(variable_)]};
    if (atom->op == Op::sine || atom->op == Op::log || atom->op == Op::angle) {
      if (auto found = by_slope(alone, derivatives)) return *std::move(found);
    }
    std::vector<Vanishing> arguments;
    for (const Expr& argument : atom->arguments) arguments.push_back(of(argument, derivatives));
    return function_of(*atom, arguments);
  }

  [[nodiscard]] Vanishing function_of(const Atom& atom, std::span<const Vanishing> arguments) const {
    const Op op = atom.op;
    const Vanishing& first = arguments.front();
    const Vanishing& last = arguments.back();
    if (op == Op::group || op == Op::abs) return {first.order, applied(op, first.factor, first.factor)};
    if (op == Op::sqrt) return {first.order / 2, applied(op, first.factor, first.factor)};
    if (op == Op::step) return {0, applied(op, first.factor, first.factor)};
    if (const auto exponent = op == Op::power ? atom.arguments[1].as_rational() : std::nullopt)
      return {first.order * *exponent, applied(op, first.factor, last.factor)};
    if (op == Op::log && first.order != 0 && distance_.upper() <= 1) {
      const Rational order = ratio(-1, logarithm_root);
      return {order, to_interval<Float128>(first.order) * I(-logarithm_root, 0) +
                         at_order({0, applied(op, first.factor, first.factor)}, order)};
    }
    if (op == Op::min || op == Op::max) {
      const Rational order = std::min(first.order, last.order);
      return {order, applied(op, at_order(first, order), at_order(last, order))};
    }
    if (op != Op::select) return {0, applied(op, range_of(first), range_of(last))};
    if (range_of(first).lower() > 0) return arguments[1];
    if (range_of(first).upper() < 1) return last;
    const Rational order = std::min(arguments[1].order, last.order);
    return {order, hull(at_order(arguments[1], order), at_order(last, order))};
  }

  // Terms with poles may cancel over their common denominator.
  [[nodiscard]] std::optional<Vanishing> as_quotient(const Expr& expr, int derivatives) const {
    std::map<Expr, long, FormOrder> poles;
    for (const Term& term : expr.terms()) {
      for (const Factor& factor : term.monomial) {
        if (factor.power >= 0 || !factor.atom->depends_on(variable_)) continue;
        long& order = poles[from_atom(factor.atom)];
        order = std::max(order, -factor.power);
      }
    }
    if (poles.empty() || derivatives == most_derivatives) return std::nullopt;
    Expr below = 1;
    for (const auto& [pole, order] : poles) below = below * power(pole, order);
    std::vector<Expr> parts;
    for (const Term& term : expr.terms()) parts.push_back(Expr(std::vector{term}) * below);
    const Vanishing above = of(sum(parts), derivatives + 1);
    const Vanishing divisor = of(below, derivatives);
    if (zero_in(divisor.factor) || !is_bounded(above.factor)) return std::nullopt;
    return Vanishing{above.order - divisor.order, above.factor / divisor.factor};
  }

  // If g is continuous, g = 0 at the end and dg/dt lies in t^k * I with k > -1, then g lies in t^(k+1) *
  // I/(k+1).
  [[nodiscard]] std::optional<Vanishing> by_slope(const Expr& expr, int derivatives) const {
    const Decorated<Float128> plain = E::over(expr, box_);
    if (derivatives == most_derivatives || !plain.defined || !plain.continuous || !zero_in(plain.range) ||
        !is_exactly_zero(substitute(expr, variable_, end_.expr()))) {
      return std::nullopt;
    }
    const Vanishing slope = of(derivative(expr, variable_) * direction_, derivatives + 1);
    const Rational order = slope.order + 1;
    if (order <= 0) return std::nullopt;
    return Vanishing{order, slope.factor / to_interval<Float128>(order)};
  }

  std::vector<I> box_;
  Variable variable_;
  Real end_;
  int direction_;
  /// Contains t.
  I distance_;
};

void gather_singular_parts(const Expr& expr, Variable variable, std::vector<Expr>& parts) {
  for (const Term& term : expr.terms()) {
    for (const Factor& factor : term.monomial) {
      const Atom& atom = *factor.atom;
      if (!atom.depends_on(variable)) continue;
      if (factor.power < 0) parts.push_back(from_atom(factor.atom));
      if (atom.op == Op::log) parts.push_back(atom.arguments.front());
      for (const Expr& argument : atom.arguments) gather_singular_parts(argument, variable, parts);
    }
  }
}

// Tries the roots of the affine expressions in `part`, and for a sine the nearest half turn.
std::optional<Real> zero_inside(const Expr& part, const Span& span, const Real& middle) {
  std::optional<Real> zero;
  const auto try_root = [&](const Expr& argument, bool in_sine) {
    const Real slope(affine_slope(argument, span.variable).value_or(0));
    if (slope.sign().value_or(0) == 0) return false;
    const Real there(substitute(argument, span.variable, middle.expr()));
    const Rational level = in_sine ? ratio((2 * there + ratio(1, 2)).floor().value_or(0), 2) : Rational(0);
    const Real root = middle + (level - there) / slope;
    if (is_surely_less(span.from, root) && is_surely_less(root, span.to) &&
        is_exactly_zero(substitute(part, span.variable, root.expr()))) {
      zero = root;
    }
    return zero.has_value();
  };
  if (try_root(part, false)) return zero;
  any_atom(part, [&](const Atom& atom) {
    return !atom.arguments.empty() && try_root(atom.arguments.front(), atom.op == Op::sine);
  });
  return zero;
}

}  // namespace

Interval<Float128> range_off_ends(const Expr& expr, const Box& box) {
  const Decorated<Float128> plain = enclosure_on(expr, box);
  I range = plain.range;
  if (!zero_in(range) && is_bounded(range)) return range;
  for (const Span& span : box) {
    if (!is_of_base(span.variable) || !expr.depends_on(span.variable)) continue;
    for (const int direction : {1, -1}) {
      const I sharper = NearEnd(box, span, direction).range_of(expr);
      // They are disjoint only if the expression is defined on a null set.
      if (overlap(range, sharper)) range = intersect(range, sharper);
    }
  }
  return range;
}

Real split_point_for(const Expr& expr, const Span& span) {
  Real middle = middle_of(span);
  std::vector<Expr> parts;
  gather_singular_parts(expr, span.variable, parts);
  for (const Expr& part : parts) {
    if (auto zero = zero_inside(part, span, middle)) return *std::move(zero);
  }
  return middle;
}

}  // namespace rotcert::core
