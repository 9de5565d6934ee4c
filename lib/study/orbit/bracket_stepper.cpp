#include "study/orbit/bracket_stepper.hpp"

namespace rotcert::core {

template <Scalar T>
BracketStepper<T>::BracketStepper(PointMaps& maps)
    : maps_(maps),
      kernels_(maps.regular_maps().begin(), maps.regular_maps().end()),
      base_(variables_of(maps.model().base.law).size(), lane_group, 1) {}

template <Scalar T>
bool BracketStepper<T>::step(const ExactOrbit& orbit, std::span<Bracket<T>> brackets) {
  const std::vector<Range> ranges =
      precision_of<T> > precision_of<Float128> ? orbit.point().enclose(precision_of<T>) : std::vector<Range>();
  for (std::size_t axis = 0; axis < base_.axes; ++axis) {
    Interval<T> point;
    if constexpr (std::same_as<T, double>) {
      point = to_doubles(orbit.point().rough()[axis]);
    } else if constexpr (std::same_as<T, Float128>) {
      point = orbit.point().rough()[axis];
    } else {
      point = to_interval<T>(ranges[axis]);
    }
    const auto first = static_cast<std::ptrdiff_t>(base_.index(axis, 0, 0));
    std::fill_n(base_.centres.begin() + first, lane_group, point.lower());
    std::fill_n(base_.radii.begin() + first, lane_group, width(point));
  }
  const bool is_regular = maps_.is_regular(orbit);
  // Beside a jump the point's own map gives the narrower bracket.
  if (is_regular && kernels_[orbit.map()].advance(base_, brackets, {0, true}) == 1) return true;
  if (const FibreMap* map = maps_.at(orbit)) {
    Kernel(*map).advance(base_, brackets);
  } else if (is_regular) {
    kernels_[orbit.map()].advance(base_, brackets);
  } else {
    throw InputError(
        "the hypotheses are not proved at a point of this seed's orbit, which is not known exactly; give w0 or "
        "symbols");
  }
  return is_regular;
}

#define ROTCERT_INSTANTIATE(T) template class BracketStepper<T>;
ROTCERT_FOR_EACH_SCALAR(ROTCERT_INSTANTIATE)
#undef ROTCERT_INSTANTIATE

}  // namespace rotcert::core
