#include "kernel/precise_kernel.hpp"

namespace rotcert::core {

template <Scalar T>
Position<T> to_position(const T& value, Round direction) {
  const T whole = Directed<T>::whole(value, Round::down);
  const auto turns = static_cast<std::int64_t>(Directed<T>::to_double(whole, direction));
  const T fraction = Directed<T>::add(value, -whole, direction);
  if (fraction >= 1) return {turns + 1, 0};
  return {turns, fraction == 0 ? T(0) : fraction};
}

template <Scalar T>
Position<T> to_position(const Rational& value, Round direction) {
  const Integer whole = floor_of(value);
  Position<T> position = to_position(Directed<T>::from(value - Rational(whole), direction), direction);
  position.turns += to_int64(whole);
  return position;
}

template <Scalar T>
void PreciseKernel<T>::set_base(std::span<const Interval<T>> point) {
  std::vector<Interval<T>> variables(1 + point.size());
  std::copy(point.begin(), point.end(), variables.begin() + 1);
  evaluator_.set_base(variables);
}

template <Scalar T>
Position<T> PreciseKernel<T>::image(const Position<T>& position, Round direction) {
  const T& end =
      direction == Round::down ? evaluator_.output().range.lower() : evaluator_.output().range.upper();
  Position<T> moved =
      to_position(std::clamp(end, T(lift_bounds_.lower.value), T(lift_bounds_.upper.value)), direction);
  moved.turns += position.turns;
  return moved;
}

template <Scalar T>
void PreciseKernel<T>::move(Bracket<T>& bracket) {
  const bool thin = bracket.lower.value.fraction == bracket.upper.value.fraction;
  evaluator_.set_x(bracket.lower.value.fraction);
  bracket.lower.value = image(bracket.lower.value, Round::down);
  if (!thin) evaluator_.set_x(bracket.upper.value.fraction);
  bracket.upper.value = image(bracket.upper.value, Round::up);
}

template <Scalar T>
std::size_t PreciseKernel<T>::advance(const BaseBalls<T>& base, std::span<Bracket<T>> brackets,
                                      const Run<T>& run) {
  std::vector<Interval<T>> point(base.axes);
  for (std::size_t step = run.first_step; step < base.steps; ++step) {
    std::vector<Bracket<T>> moved(brackets.begin(), brackets.end());
    for (std::size_t lane = 0; lane < brackets.size(); ++lane) {
      bool is_new = lane == 0;
      for (std::size_t axis = 0; axis < base.axes; ++axis) {
        const std::size_t at = base.index(axis, step, lane);
        const Interval<T> ball = base.centres[at] + Interval<T>(-base.radii[at], base.radii[at]);
        is_new = is_new || !equal(ball, point[axis]);
        point[axis] = ball;
      }
      if (is_new) set_base(point);
      move(moved[lane]);
      if (run.stops_at_jumps && !evaluator_.output().continuous) return step;
    }
    std::ranges::copy(moved, brackets.begin());
    if (!run.trail.empty()) std::ranges::copy(moved, run.trail.subspan(step * brackets.size()).begin());
  }
  return base.steps;
}

#define ROTCERT_INSTANTIATE(T)                          \
  template class PreciseKernel<T>;                      \
  template Position<T> to_position<T>(const T&, Round); \
  template Position<T> to_position<T>(const Rational&, Round);
ROTCERT_FOR_EACH_SCALAR(ROTCERT_INSTANTIATE)
#undef ROTCERT_INSTANTIATE

}  // namespace rotcert::core
