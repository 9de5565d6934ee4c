#pragma once

#include "formula/tape_evaluator.hpp"
#include "kernel/bracket.hpp"
#include "system/model.hpp"

namespace rotcert::core {

/// Brackets through Boost.Interval, at any precision; a BracketKernel. Unlike the vector kernel it adds nothing
/// to a result that is exact, so it can decide ties. Each thread takes a copy.
template <Scalar T>
class PreciseKernel {
 public:
  explicit PreciseKernel(const FibreMap& map) : evaluator_({&map.lift, 1}), lift_bounds_(map.lift_bounds()) {}

  std::size_t advance(const BaseBalls<T>& base, std::span<Bracket<T>> brackets, const Run<T>& run = {});

 private:
  void set_base(std::span<const Interval<T>> point);
  void move(Bracket<T>& bracket);
  Position<T> image(const Position<T>& position, Round direction);

  TapeEvaluator<T> evaluator_;
  LiftBounds lift_bounds_;
};

static_assert(BracketKernel<PreciseKernel<Float128>, Float128>);

/// `value` as turns and a fraction, rounded only if it is a tiny negative number. It is under 2^52 in size.
template <Scalar T>
Position<T> to_position(const T& value, Round direction);

template <Scalar T>
Position<T> to_position(const Rational& value, Round direction);

template <Scalar T>
Rational to_rational(const Position<T>& position, Round direction) {
  return Directed<T>::to_rational(position.fraction, direction) + position.turns;
}

template <Scalar T>
Range range_of(const Bracket<T>& bracket) {
  return {{to_rational(bracket.lower.value, Round::down)}, {to_rational(bracket.upper.value, Round::up)}};
}

}  // namespace rotcert::core
