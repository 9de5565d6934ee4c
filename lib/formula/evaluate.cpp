#include "formula/evaluate.hpp"

#include <map>

#include "arithmetic/elementary.hpp"

namespace rotcert::core {
namespace {

template <Scalar T>
Interval<T> positive_part(const Interval<T>& x) {
  return max(x, Interval<T>(0));
}

// Parameters that use each other share their parts, so a large atom is evaluated only once.
template <Scalar T>
class Evaluation {
 public:
  explicit Evaluation(std::span<const Interval<T>> variables) : variables_(variables) {}

  Interval<T> of(const Expr& expr) {
    Interval<T> total(0);
    for (const Term& term : expr.terms()) {
      Interval<T> product = to_interval<T>(term.coefficient);
      for (const Factor& factor : term.monomial)
        product *= Evaluate<T>::integer_power(of(*factor.atom), factor.power);
      total += product;
    }
    return total;
  }

 private:
  Interval<T> of(const Atom& atom) {
    constexpr std::size_t least_remembered_size = 16;
    if (atom.summary.size < least_remembered_size) return computed(atom);
    if (const auto found = known_.find(&atom); found != known_.end()) return found->second;
    return known_.emplace(&atom, computed(atom)).first->second;
  }

  Interval<T> computed(const Atom& atom) {
    if (atom.op == Op::variable) {
      if (index_of(atom.variable) >= variables_.size()) throw std::logic_error("a variable has no value");
      return variables_[index_of(atom.variable)];
    }
    if (atom.op == Op::pi) return Elementary<T>::pi();
    const Interval<T> first = of(atom.arguments[0]);
    if (atom.arguments.size() == 1) return Evaluate<T>::apply(atom.op, first, first, first);
    const Interval<T> second = of(atom.arguments[1]);
    return Evaluate<T>::apply(atom.op, first, second,
                              atom.arguments.size() == 2 ? second : of(atom.arguments[2]));
  }

  std::span<const Interval<T>> variables_;
  std::map<const Atom*, Interval<T>> known_;
};

}  // namespace

template <Scalar T>
Interval<T> Evaluate<T>::over(const Expr& expr, std::span<const I> variables) {
  return Evaluation<T>(variables).of(expr);
}

template <Scalar T>
Interval<T> Evaluate<T>::integer_power(const I& base, long exponent) {
  if (exponent == 1) return base;
  const I size = pow(base, static_cast<int>(std::abs(exponent)));
  if (exponent > 0) return size;
  return size.lower() == 0 && size.upper() == 0 ? I::whole() : I(1) / size;
}

template <Scalar T>
Interval<T> Evaluate<T>::apply(Op op, const I& a, const I& b, const I& c) {
  using E = Elementary<T>;
  switch (op) {
    case Op::group: return a;
    case Op::root:
    case Op::sqrt: return a.upper() < 0 ? I::whole() : E::sqrt(positive_part(a));
    case Op::exp: return E::exp(a);
    case Op::log: return a.upper() <= 0 ? I::whole() : E::log(positive_part(a));
    case Op::power:
      if (a.upper() > 0) return E::power(positive_part(a), b);
      return a.upper() == 0 && b.lower() > 0 ? I(0) : I::whole();
    case Op::sine: return E::sine(a);
    case Op::angle: return E::angle(a, b);
    case Op::abs: return abs(a);
    case Op::min: return min(a, b);
    case Op::max: return max(a, b);
    case Op::floor: return E::floor(a);
    case Op::frac: return E::frac(a);
    case Op::step: return E::step(a);
    case Op::select:
      if (a.lower() > 0) return b;
      return a.upper() < 1 ? c : hull(b, c);
    case Op::variable:
    case Op::pi: break;
  }
  throw std::logic_error("not a function");
}

#define ROTCERT_INSTANTIATE(T) template struct Evaluate<T>;
ROTCERT_FOR_EACH_SCALAR(ROTCERT_INSTANTIATE)

}  // namespace rotcert::core
