#include "formula/evaluate.hpp"

#include <map>

#include "arithmetic/elementary.hpp"
#include "job/watch.hpp"

namespace rotcert::core {
namespace {

template <Scalar T>
Interval<T> positive_part(const Interval<T>& x) {
  return max(x, Interval<T>(0));
}

// A function on its own, as if its arguments were defined and continuous.
template <Scalar T>
Decorated<T> function_of(Op op, const Interval<T>& a, const Interval<T>& b) {
  using E = Elementary<T>;
  using D = Decorated<T>;
  const auto without_poles = [](const Interval<T>& range, bool has_none) {
    return D{range, has_none, has_none};
  };
  const auto steady = [](const Interval<T>& level) { return D{level, true, singleton(level)}; };
  switch (op) {
    case Op::group: return {a};
    case Op::root:
    case Op::sqrt: return a.upper() < 0 ? D::undefined() : D{E::sqrt(positive_part(a)), a.lower() >= 0};
    case Op::exp: return {E::exp(a)};
    case Op::log:
      return a.upper() <= 0 ? D::undefined() : without_poles(E::log(positive_part(a)), a.lower() > 0);
    case Op::power:
      if (a.upper() < 0 || (a.upper() == 0 && b.upper() < 0)) return D::undefined();
      if (b.lower() > 0)
        return {a.upper() == 0 ? Interval<T>(0) : E::power(positive_part(a), b), a.lower() >= 0};
      return without_poles(a.upper() == 0 ? Interval<T>::whole() : E::power(positive_part(a), b),
                           a.lower() > 0);
    case Op::sine: return {E::sine(a)};
    case Op::angle: return without_poles(E::angle(a, b), !zero_in(a) || !zero_in(b));
    case Op::abs: return {abs(a)};
    case Op::min: return {min(a, b)};
    case Op::max: return {max(a, b)};
    case Op::floor: return steady(E::floor(a));
    case Op::frac: return {E::frac(a), true, singleton(E::floor(a))};
    case Op::step: return steady(E::step(a));
    case Op::select:
    case Op::variable:
    case Op::pi: break;
  }
  throw std::logic_error("not a function");
}

// Only the branch that is taken need be defined.
template <Scalar T>
Decorated<T> selected(const Decorated<T>& condition, const Decorated<T>& then, const Decorated<T>& otherwise) {
  if (condition.range.lower() > 0) return then.needing(condition);
  if (condition.range.upper() < 1) return otherwise.needing(condition);
  const Decorated<T> either{hull(then.range, otherwise.range), then.defined && otherwise.defined, false,
                            then.nowhere_defined && otherwise.nowhere_defined};
  return either.needing(condition);
}

// Parameters that use each other share their parts, so a large atom is evaluated only once.
template <Scalar T>
class Evaluation {
 public:
  explicit Evaluation(std::span<const Interval<T>> variables) : variables_(variables) {}

  Decorated<T> of(const Expr& expr) {
    Decorated<T> total{Interval<T>(0)};
    for (const Term& term : expr.terms()) {
      Watch::spend(1 + precision_of<T> / 64);
      Decorated<T> product{to_interval<T>(term.coefficient)};
      for (const Factor& factor : term.monomial)
        product = product * Evaluate<T>::integer_power(of(*factor.atom), factor.power);
      total = total + product;
    }
    return total;
  }

 private:
  Decorated<T> of(const Atom& atom) {
    constexpr std::size_t least_remembered_size = 16;
    if (atom.summary.size < least_remembered_size) return computed(atom);
    if (const auto found = known_.find(&atom); found != known_.end()) return found->second;
    return known_.emplace(&atom, computed(atom)).first->second;
  }

  Decorated<T> computed(const Atom& atom) {
    if (atom.op == Op::variable) {
      if (index_of(atom.variable) >= variables_.size()) throw std::logic_error("a variable has no value");
      return {variables_[index_of(atom.variable)]};
    }
    if (atom.op == Op::pi) return {Elementary<T>::pi()};
    const Decorated<T> first = of(atom.arguments[0]);
    if (atom.arguments.size() == 1) return Evaluate<T>::apply(atom.op, first, first, first);
    const Decorated<T> second = of(atom.arguments[1]);
    return Evaluate<T>::apply(atom.op, first, second,
                              atom.arguments.size() == 2 ? second : of(atom.arguments[2]));
  }

  std::span<const Interval<T>> variables_;
  std::map<const Atom*, Decorated<T>> known_;
};

}  // namespace

template <Scalar T>
Decorated<T> Evaluate<T>::over(const Expr& expr, std::span<const I> variables) {
  return Evaluation<T>(variables).of(expr);
}

template <Scalar T>
Decorated<T> Evaluate<T>::integer_power(const D& base, long exponent) {
  if (exponent == 1 || base.nowhere_defined) return base;
  const I size = pow(base.range, static_cast<int>(std::abs(exponent)));
  if (exponent > 0) return D{size}.needing(base);
  if (size.lower() == 0 && size.upper() == 0) return D::undefined();
  return D{I(1) / size, !zero_in(size), !zero_in(size)}.needing(base);
}

template <Scalar T>
Decorated<T> Evaluate<T>::apply(Op op, const D& a, const D& b, const D& c) {
  if (op == Op::select) return selected(a, b, c);
  D value = function_of(op, a.range, b.range);
  if (value.nowhere_defined || a.nowhere_defined || b.nowhere_defined) return D::undefined();
  value.defined = value.defined && a.defined && b.defined;
  value.continuous = value.continuous && a.continuous && b.continuous;
  return value;
}

#define ROTCERT_INSTANTIATE(T) template struct Evaluate<T>;
ROTCERT_FOR_EACH_SCALAR(ROTCERT_INSTANTIATE)
#undef ROTCERT_INSTANTIATE

}  // namespace rotcert::core
