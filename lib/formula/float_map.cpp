#include "formula/float_map.hpp"

#include <cmath>
#include <numbers>

#include "arithmetic/directed.hpp"

namespace rotcert::core {
namespace {

// Whole and half turns are taken off first, so that the sine is 0 where it should be.
double sine(double turns) {
  const double turn = turns - std::round(turns);
  return std::sin(2 * std::numbers::pi * std::copysign(std::min(std::abs(turn), 0.5 - std::abs(turn)), turn));
}

template <Multiprecision T>
T sine(const T& turns) {
  T value;
  mpfr_sinu(value.backend().data(), turns.backend().data(), 1, MPFR_RNDN);
  return value;
}

double angle(double y, double x) { return std::atan2(std::abs(y), x) / std::numbers::pi; }

template <Multiprecision T>
T angle(const T& y, const T& x) {
  return Directed<T>::angle(abs(y), x, Round::down);
}

template <Scalar T>
T apply(Op op, const T& a, const T& b, const T& c) {
  using std::abs, std::exp, std::floor, std::log, std::pow, std::sqrt;
  switch (op) {
    case Op::sqrt: return sqrt(std::max(a, T(0)));
    case Op::exp: return exp(a);
    case Op::log: return log(a);
    case Op::power: return pow(std::max(a, T(0)), b);
    case Op::sine: return sine(a);
    case Op::angle: return angle(a, b);
    case Op::abs: return abs(a);
    case Op::min: return std::min(a, b);
    case Op::max: return std::max(a, b);
    case Op::floor: return floor(a);
    case Op::frac: return a - floor(a);
    case Op::step: return a >= 0 ? 1 : 0;
    case Op::select: return a > 0 ? b : c;
    default: throw std::logic_error("not a function");
  }
}

}  // namespace

template <Scalar T>
T FloatMap<T>::rounded(const T& value, long bits) {
  if constexpr (Multiprecision<T>) {
    if (bits < precision_of<T>) {
      // Veltkamp's splitting keeps the leading bits.
      const T spread = value + ldexp(value, static_cast<int>(precision_of<T> - bits));
      return isfinite(spread) ? spread - (spread - value) : value;
    }
  }
  return value;
}

template <Scalar T>
T FloatMap<T>::nearest(const Real& value, long bits) {
  const Rational middle = midpoint_of(value.enclose(precision_of<T> + 64));
  const T below = Directed<T>::from(middle, Round::down);
  const T above = Directed<T>::from(middle, Round::up);
  const bool bounded = Directed<T>::is_moderate(below) && Directed<T>::is_moderate(above);
  const bool is_lower = bounded && 2 * middle <= Directed<T>::to_rational(below, Round::down) +
                                                     Directed<T>::to_rational(above, Round::up);
  return rounded(is_lower ? below : above, bits);
}

template <Scalar T>
FloatMap<T>::FloatMap(const Expr& lift, long bits)
    : tape_(std::make_shared<const Tape>(std::span(&lift, 1))),
      slots_(tape_->instructions.size()),
      bits_(bits) {
  for (std::size_t i = 0; i < slots_.size(); ++i) {
    const Tape::Instruction& instruction = tape_->instructions[i];
    if (instruction.code == Tape::Code::constant)
      slots_[i] = nearest(tape_->constants[instruction.operands[0]], bits);
  }
}

template <Scalar T>
T FloatMap<T>::operator()(std::span<const T> w, const T& x) {
  for (std::size_t i = 0; i < slots_.size(); ++i) {
    const Tape::Instruction& instruction = tape_->instructions[i];
    const auto [a, b, c] = instruction.operands;
    switch (instruction.code) {
      case Tape::Code::constant: continue;
      case Tape::Code::input: slots_[i] = a == index_of(Variable::x) ? x : w[a - index_of(Variable::w)]; break;
      case Tape::Code::add: slots_[i] = slots_[a] + slots_[b]; break;
      case Tape::Code::square:
      case Tape::Code::multiply: slots_[i] = slots_[a] * slots_[b]; break;
      case Tape::Code::multiply_add: slots_[i] = rounded(slots_[a] * slots_[b], bits_) + slots_[c]; break;
      case Tape::Code::reciprocal: slots_[i] = 1 / slots_[a]; break;
      case Tape::Code::function: slots_[i] = apply(instruction.op, slots_[a], slots_[b], slots_[c]);
    }
    slots_[i] = rounded(slots_[i], bits_);
  }
  return slots_[tape_->outputs.front()];
}

#define ROTCERT_INSTANTIATE(T) template class FloatMap<T>;
ROTCERT_FOR_EACH_SCALAR(ROTCERT_INSTANTIATE)
#undef ROTCERT_INSTANTIATE

}  // namespace rotcert::core
