// Each of some variables is written as end + t or end - t, with 0 < t <= h <= 1. Each part of an expression
// then lies, wherever it is defined, in t[0]^k[0] ... t[n]^k[n] I for rational powers k and an interval I.
#include "orders.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "restriction.hpp"

namespace rotcert::checker {
namespace {

constexpr int most_derivatives = 8;
// A logarithm is bounded by the power -1 / this.
constexpr std::int64_t log_root = 1024;

using Powers = std::vector<Rational>;

struct Order {
  Powers powers;
  Interval factor;
};

Rational degree_of(const Order& order) {
  return std::accumulate(order.powers.begin(), order.powers.end(), Rational());
}

Powers least_of(Powers a, const Powers& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] = std::min(a[i], b[i]);
  return a;
}

// Both hold, so either may be taken.
Order better_of(Order a, const std::optional<Order>& b) {
  if (!b || !interval::is_bounded(b->factor)) return a;
  if (a.powers == b->powers) return {a.powers, interval::within(a.factor, b->factor)};
  return !interval::is_bounded(a.factor) || degree_of(*b) > degree_of(a) ? *b : a;
}

class Corner {
 public:
  // The spans of `near` are those of the variables t, from 0 to h.
  Corner(Box box, Box near, long bits) : box_(std::move(box)), near_(std::move(near)), bits_(bits) {
    for (const Span& span : near_) {
      variables_ |= only(span.variable);
      const Float h = hull_of(span, bits).upper;
      log_lengths_.push_back(interval::log({h, h}, bits));
    }
  }

  [[nodiscard]] Interval range_of(const Order& order) const { return in_units(order, Powers(near_.size())); }

  Order of(const Expr& expr, Known known, int depth) {
    if ((expr.variables() & variables_) == 0) return flat(range_over(expr, box_));
    std::optional<Order> sum;
    for (const auto& [monomial, coefficient] : expr.terms()) {
      Order term = of(monomial, known, depth);
      term.factor = times(term.factor, coefficient);
      sum = sum ? plus(*sum, term) : term;
    }
    Order order = sum.value_or(flat({}));
    if (expr.terms().size() == 1 || !interval::contains_zero(order.factor)) return order;
    // The leading parts may cancel.
    const auto [shared, rest] = factored(expr);
    if (shared.empty()) return better_of(order, integrated(expr, known, depth));
    return better_of(order, times(of(shared, known, depth), of(rest, known, depth)));
  }

 private:
  [[nodiscard]] Order flat(Interval range) const { return {Powers(near_.size()), std::move(range)}; }

  [[nodiscard]] Interval times(const Interval& a, const Rational& b) const {
    return interval::multiply(a, interval::of(b, bits_), bits_);
  }

  // The factor that goes with other powers: t^k lies in [0, h^k] for k > 0, and is at least h^k for k < 0.
  [[nodiscard]] Interval in_units(const Order& order, const Powers& powers) const {
    Interval factor = order.factor;
    for (std::size_t i = 0; i < powers.size(); ++i) {
      const Rational k = order.powers[i] - powers[i];
      if (k == 0) continue;
      Interval spread = interval::exp(times(log_lengths_[i], k), bits_);
      (k > 0 ? spread.lower : spread.upper) = k > 0 ? Float() : interval::whole_line().upper;
      factor = interval::multiply(factor, spread, bits_);
    }
    return factor;
  }

  [[nodiscard]] Order plus(const Order& a, const Order& b) const {
    const Powers powers = least_of(a.powers, b.powers);
    return {powers, interval::add(in_units(a, powers), in_units(b, powers), bits_)};
  }

  [[nodiscard]] Order times(Order a, const Order& b) const {
    for (std::size_t i = 0; i < a.powers.size(); ++i) a.powers[i] = a.powers[i] + b.powers[i];
    return {a.powers, interval::multiply(a.factor, b.factor, bits_)};
  }

  // For an operation on two numbers that commutes with a positive scale.
  [[nodiscard]] Order joint(Interval (*operation)(const Interval&, const Interval&), const Order& a,
                            const Order& b) const {
    const Powers powers = least_of(a.powers, b.powers);
    return {powers, operation(in_units(a, powers), in_units(b, powers))};
  }

  Order of(const Monomial& monomial, Known known, int depth) {
    Order product = flat(interval::of(1, bits_));
    for (const auto& [atom, exponent] : monomial) {
      const auto key = std::tuple(atom, known, depth);
      if (!atoms_.contains(key)) atoms_.emplace(key, of(atom, known, depth));
      Order factor = atoms_.at(key);
      for (Rational& k : factor.powers) k = k * exponent;
      factor.factor = interval::power(factor.factor, exponent, bits_);
      if (!interval::is_bounded(factor.factor))
        factor = better_of(factor, flat(range_over(Expr(1, {{atom, exponent}}), box_)));
      product = times(product, factor);
    }
    return product;
  }

  // If g is regular, is 0 at t = 0, and g' lies in t^k I with k > -1, then g lies in t^(k + 1) I / (k + 1).
  std::optional<Order> integrated(const Expr& g, Known known, int depth) {
    if (depth == 0) return std::nullopt;
    const Decorated enclosure = enclose_on(g, box_);
    for (std::size_t i = 0; i < near_.size(); ++i) {
      const auto face = face_of(g, enclosure, known, near_[i], Side::lower);
      if (!face || !is_zero(*face)) continue;
      Order order = of(derivative(g, near_[i].variable), Known::almost_everywhere, depth - 1);
      const Rational k = order.powers[i] = order.powers[i] + 1;
      if (k > 0) return Order{order.powers, times(order.factor, 1 / k)};
    }
    return std::nullopt;
  }

  // For b > 0. A power k b that is not rational is rounded down, which leaves a factor in [0, 1] as t <= 1.
  [[nodiscard]] Order raised(Order a, const Expr& b) const {
    a.factor = interval::real_power(a.factor, enclose(b, bits_), bits_);
    for (Rational& k : a.powers) {
      const auto exact = (k * b).as_rational();
      k = exact ? *exact : to_rational(enclose(k * b, bits_).lower);
      if (!exact) a.factor = interval::hull(a.factor, {});
    }
    return a;
  }

  // log(t^k I) = k log t + log I. For t <= 1 and n > 0, t^(1/n) log t lies in [-n/e, 0], and so in [-n/2, 0].
  [[nodiscard]] Order logarithm(const Order& a) const {
    Order sum = flat(interval::log(a.factor, bits_));
    for (std::size_t i = 0; i < near_.size(); ++i) {
      if (a.powers[i] == 0) continue;
      Order term = flat(times({to_float(-log_root / 2), Float()}, a.powers[i]));
      term.powers[i] = Rational(-1, log_root);
      sum = plus(sum, term);
    }
    return sum;
  }

  // sin(pi a) = pi a cos(pi c) for some c between 0 and a.
  [[nodiscard]] Order sine(const Order& a) const {
    const Interval between = interval::add(interval::hull(range_of(a), {}), interval::of({1, 2}, bits_), bits_);
    return times(a, flat(interval::multiply(interval::pi(bits_), interval::sine(between, bits_), bits_)));
  }

  Order selected(const std::vector<Expr>& all, Known known, int depth) {
    const Interval test = range_of(of(all[0], known, depth));
    if (sign(test.lower) > 0) return of(all[1], known, depth);
    if (test.upper < to_float(1)) return of(all[2], known, depth);
    return joint(interval::hull, of(all[1], Known::nothing, depth), of(all[2], Known::nothing, depth));
  }

  Order of(const Atom& atom, Known known, int depth) {
    if ((atom->variables & variables_) == 0) return flat(range_over(value_of(atom), box_));
    if (atom->op == Op::variable) {
      Order order = flat(interval::of(1, bits_));
      for (std::size_t i = 0; i < near_.size(); ++i)
        order.powers[i] = atom->variables == only(near_[i].variable) ? 1 : 0;
      return order;
    }
    const std::vector<Expr>& all = atom->arguments;
    if (atom->op == Op::select) return selected(all, known, depth);
    Order a = of(all[0], known, depth);
    switch (atom->op) {
      case Op::group: return a;
      case Op::abs: return {a.powers, interval::abs(a.factor)};
      case Op::sqrt: return raised(a, Rational(1, 2));
      case Op::power: return raised(a, all[1]);
      case Op::min: return joint(interval::min, a, of(all[1], known, depth));
      case Op::step: return flat(interval::step(a.factor));
      default: break;
    }
    const Decorated first{range_of(a)};
    const Decorated last = all.size() > 1 ? Decorated{range_of(of(all[1], known, depth))} : first;
    Order order = flat(decorated::apply(atom->op, {&first, &last}, bits_).range);
    if (atom->op == Op::log) order = better_of(order, logarithm(a));
    if (atom->op == Op::sine && degree_of(a) > 0) return better_of(order, sine(a));
    return interval::contains_zero(order.factor) ? better_of(order, integrated(value_of(atom), known, depth))
                                                 : order;
  }

  Box box_;
  Box near_;
  long bits_;
  Variables variables_ = 0;
  /// Each contains the logarithm of an upper bound of h.
  std::vector<Interval> log_lengths_;
  std::map<std::tuple<Atom, Known, int>, Order> atoms_;
};

}  // namespace

std::optional<BoundOffFaces> bound_off_faces(const Expr& expr, const Box& box, Known known) {
  std::vector<Face> faces;
  Expr moved = expr;
  Box moved_box = box;
  Box near;
  for (std::size_t axis = 0; axis < box.size(); ++axis) {
    const Span& span = box[axis];
    if (!expr.depends_on(span.variable) || check_order(span.to - span.from, 1) != Verdict::verified) continue;
    for (const Side side : both_sides) {
      if (!seems_special_at(expr, span.variable, span.end(side))) continue;
      faces.push_back({axis, side});
      moved = rescaled(moved, span.variable, span.end(side), inward(side));
      near.push_back(moved_box[axis] = {span.variable, 0, span.to - span.from});
      break;
    }
  }
  if (faces.empty()) return std::nullopt;
  Corner corner(moved_box, near, bits_for(expr, box));
  const Order order = corner.of(moved, known, most_derivatives);
  return BoundOffFaces{faces, corner.range_of(order), sign(order.factor.lower) > 0};
}

Interval essential_range(const Expr& expr, const Box& box) {
  const Decorated value = enclose_on(expr, box);
  const auto bound = may_be_singular(value) ? bound_off_faces(expr, box, Known::nothing) : std::nullopt;
  const auto is_claimed = [&](const Face& face) { return box[face.axis].claims_end(face.side); };
  return !bound || std::ranges::any_of(bound->faces, is_claimed) ? value.range
                                                                 : interval::within(value.range, bound->range);
}

}  // namespace rotcert::checker
