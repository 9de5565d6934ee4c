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
  Position<T> moved = to_position(std::clamp(end, T(reach_.lower.value), T(reach_.upper.value)), direction);
  moved.turns += position.turns;
  return moved;
}

template <Scalar T>
void PreciseKernel<T>::step(Bracket<T>& bracket) {
  const bool thin = bracket.lower.value.fraction == bracket.upper.value.fraction;
  evaluator_.set_x(bracket.lower.value.fraction);
  bracket.lower.value = image(bracket.lower.value, Round::down);
  if (!thin) evaluator_.set_x(bracket.upper.value.fraction);
  bracket.upper.value = image(bracket.upper.value, Round::up);
}

template <Scalar T>
std::size_t PreciseKernel<T>::advance(const Floors<T>& floors, std::span<Bracket<T>> brackets,
                                      const Run<T>& run) {
  std::vector<Interval<T>> point(floors.axes);
  for (std::size_t floor = run.first_step; floor < floors.steps; ++floor) {
    std::vector<Bracket<T>> moved(brackets.begin(), brackets.end());
    for (std::size_t lane = 0; lane < brackets.size(); ++lane) {
      bool is_new = lane == 0;
      for (std::size_t axis = 0; axis < floors.axes; ++axis) {
        const std::size_t at = floors.index(axis, floor, lane);
        const Interval<T> ball = floors.centres[at] + Interval<T>(-floors.radii[at], floors.radii[at]);
        is_new = is_new || !equal(ball, point[axis]);
        point[axis] = ball;
      }
      if (is_new) set_base(point);
      step(moved[lane]);
      if (run.stops_at_jumps && !evaluator_.output().continuous) return floor;
    }
    std::ranges::copy(moved, brackets.begin());
    if (!run.trail.empty()) std::ranges::copy(moved, run.trail.subspan(floor * brackets.size()).begin());
  }
  return floors.steps;
}

#define ROTCERT_INSTANTIATE(T)                          \
  template class PreciseKernel<T>;                      \
  template Position<T> to_position<T>(const T&, Round); \
  template Position<T> to_position<T>(const Rational&, Round);
ROTCERT_FOR_EACH_SCALAR(ROTCERT_INSTANTIATE)
#undef ROTCERT_INSTANTIATE

}  // namespace rotcert::core
