#include "formula/complex_evaluator.hpp"
#include "arithmetic/elementary.hpp"
#include "formula/evaluate.hpp"
#include "job/watch.hpp"

namespace rotcert::core {
namespace {

// Each function is analytic near its box and within its result there, or has no result.
template <Scalar T>
struct Analytic {
  using I = Interval<T>;
  using E = Elementary<T>;
  using Z = ComplexBox<T>;
  using Maybe = std::optional<Z>;

  static Z sum(const Z& a, const Z& b) { return {a.real + b.real, a.imaginary + b.imaginary}; }
  static Z negative(const Z& a) { return {-a.real, -a.imaginary}; }
  static Z product(const Z& a, const Z& b) {
    return {a.real * b.real - a.imaginary * b.imaginary, a.real * b.imaginary + a.imaginary * b.real};
  }
  static Z squared(const Z& a) { return {square(a.real) - square(a.imaginary), T(2) * a.real * a.imaginary}; }
  static I size_squared(const Z& a) { return square(a.real) + square(a.imaginary); }

  static Maybe reciprocal(const Z& a) {
    const I size = size_squared(a);
    if (zero_in(size)) return std::nullopt;
    return Z{a.real / size, -a.imaginary / size};
  }

  static Z exp(const Z& a) {
    const I size = E::exp(a.real);
    const I turns = a.imaginary / (T(2) * E::pi());
    return {size * E::sine(turns + T(0.25)), size * E::sine(turns)};
  }

  // sin(2 pi a). The hyperbolic functions are monotone on each side of 0, so their ends are enough.
  static Z sine(const Z& a) {
    if (norm(a.imaginary) == 0) return {E::sine(a.real)};
    const I height = T(2) * E::pi() * a.imaginary;
    I cosh = zero_in(height) ? I(1) : I::whole();
    std::optional<I> sinh;
    for (const T& end : {height.lower(), height.upper()}) {
      const I rising = E::exp(I(end));
      const I falling = E::exp(I(-end));
      const I even = (rising + falling) / T(2);
      const I odd = (rising - falling) / T(2);
      cosh = sinh || zero_in(height) ? hull(cosh, even) : even;
      sinh = sinh ? hull(*sinh, odd) : odd;
    }
    return {E::sine(a.real) * cosh, E::sine(a.real + T(0.25)) * *sinh};
  }

  static Maybe log(const Z& a) {
    const I size = size_squared(a);
    if ((a.real.lower() <= 0 && zero_in(a.imaginary)) || zero_in(size)) return std::nullopt;
    const I half_turns = a.real.lower() > 0        ? T(0.5) - E::angle(a.real, a.imaginary)
                         : a.imaginary.lower() > 0 ? E::angle(a.imaginary, a.real)
                                                   : -E::angle(a.imaginary, a.real);
    return Z{E::log(size) / T(2), E::pi() * half_turns};
  }

  static Maybe power(const Z& base, const Z& exponent) {
    const Maybe logarithm = log(base);
    if (!logarithm) return std::nullopt;
    return exp(product(*logarithm, exponent));
  }

  static Maybe by_sign(const Z& a, const Z& if_positive, const Z& if_negative) {
    if (zero_in(a.real)) return std::nullopt;
    return a.real.lower() > 0 ? if_positive : if_negative;
  }

  // 1/2 - atan(x / |y|) / pi, where atan z = (log(1 + i z) - log(1 - i z)) / 2i.
  static Maybe angle(const Z& y, const Z& x) {
    const Maybe height = by_sign(y, y, negative(y));
    const Maybe inverse = height ? reciprocal(*height) : std::nullopt;
    if (!inverse) return std::nullopt;
    const Z z = product(x, *inverse);
    const Maybe first = log({T(1) - z.imaginary, z.real});
    const Maybe second = log({T(1) + z.imaginary, -z.real});
    if (!first || !second) return std::nullopt;
    const Z gap = sum(*first, negative(*second));
    return Z{T(0.5) - gap.imaginary / (T(2) * E::pi()), gap.real / (T(2) * E::pi())};
  }

  static Maybe floor(const Z& a) {
    const I level = E::floor(a.real);
    if (!singleton(level) || level.lower() == a.real.lower()) return std::nullopt;
    return Z{level};
  }

  static Maybe function(Op op, const Z& a, const Z& b) {
    switch (op) {
      case Op::sqrt: return power(a, {I(T(0.5))});
      case Op::exp: return exp(a);
      case Op::log: return log(a);
      case Op::power: return power(a, b);
      case Op::sine: return sine(a);
      case Op::angle: return angle(a, b);
      case Op::abs: return by_sign(a, a, negative(a));
      case Op::min: return by_sign(sum(a, negative(b)), b, a);
      case Op::max: return by_sign(sum(a, negative(b)), a, b);
      case Op::step: return by_sign(a, {I(1)}, {});
      case Op::floor: return floor(a);
      case Op::frac: {
        const Maybe level = floor(a);
        return level ? Maybe(sum(a, negative(*level))) : std::nullopt;
      }
      case Op::select:
      case Op::variable:
      case Op::pi:
      case Op::root:
      case Op::group: break;
    }
    throw std::logic_error("not a function of a variable");
  }
};

}  // namespace

template <Scalar T>
ComplexEvaluator<T>::ComplexEvaluator(std::span<const Expr> formulas)
    : tape_(formulas), slots_(tape_.instructions.size()) {
  for (std::size_t i = 0; i < slots_.size(); ++i) {
    const Tape::Instruction& instruction = tape_.instructions[i];
    if (instruction.code != Tape::Code::constant) continue;
    const Decorated<T> value = Evaluate<T>::over(tape_.constants[instruction.operands[0]].expr(), {});
    if (value.defined && is_bounded(value.range)) slots_[i] = ComplexBox<T>{value.range};
  }
}

template <Scalar T>
typename ComplexEvaluator<T>::Slot ComplexEvaluator<T>::value_of(const Tape::Instruction& instruction) const {
  using A = Analytic<T>;
  const Slot& a = slots_[instruction.operands[0]];
  const Slot& b = slots_[instruction.operands[1]];
  const Slot& c = slots_[instruction.operands[2]];
  // A condition is 0 or 1 at each real point. One that may be both has no branch to keep to.
  if (instruction.code == Tape::Code::function && instruction.op == Op::select) {
    if (a && a->real.lower() > 0) return b;
    return a && a->real.upper() < 1 ? c : std::nullopt;
  }
  if (!a || !b || !c) return std::nullopt;
  switch (instruction.code) {
    case Tape::Code::add: return A::sum(*a, *b);
    case Tape::Code::multiply: return A::product(*a, *b);
    case Tape::Code::multiply_add: return A::sum(A::product(*a, *b), *c);
    case Tape::Code::reciprocal: return A::reciprocal(*a);
    case Tape::Code::square: return A::squared(*a);
    case Tape::Code::function: return A::function(instruction.op, *a, *b);
    case Tape::Code::constant:
    case Tape::Code::input: break;
  }
  throw std::logic_error("not an operation");
}

template <Scalar T>
std::optional<Upper<T>> ComplexEvaluator<T>::size_on(const Boxes& variables) {
  Watch::spend(slots_.size() * (4 + precision_of<T> / 32));
  // Far below overflow, so that no function meets an infinite end.
  const auto is_small = [](const ComplexBox<T>& box) {
    return norm(box.real) < 0x1p400 && norm(box.imaginary) < 0x1p400;
  };
  obstacle_ = 0;
  for (std::size_t i = 0; i < slots_.size(); ++i) {
    const Tape::Instruction& instruction = tape_.instructions[i];
    if (instruction.code == Tape::Code::input) {
      slots_[i] = variables.at(instruction.operands[0]);
    } else if (instruction.code != Tape::Code::constant) {
      slots_[i] = value_of(instruction);
    }
    if (slots_[i] && !is_small(*slots_[i])) slots_[i].reset();
    if (!slots_[i] && obstacle_ == 0) obstacle_ = instruction.variables;
  }
  T size = 0;
  for (const std::size_t output : tape_.outputs) {
    const Slot& box = slots_[output];
    if (!box) return std::nullopt;
    size = std::max(size, Directed<T>::add(norm(box->real), norm(box->imaginary), Round::up));
  }
  return Upper<T>{size};
}

#define ROTCERT_INSTANTIATE(T) template class ComplexEvaluator<T>;
ROTCERT_FOR_EACH_SCALAR(ROTCERT_INSTANTIATE)
#undef ROTCERT_INSTANTIATE

}  // namespace rotcert::core
