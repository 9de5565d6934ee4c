#include "study/orbit/walker.hpp"

namespace rotcert::core {

template <Scalar T>
Walker<T>::Walker(PointMaps& maps)
    : maps_(maps),
      kernels_(maps.model().maps.begin(), maps.model().maps.end()),
      floors_(maps.model().base.box.size(), lane_group, 1) {}

template <Scalar T>
bool Walker<T>::step(const Path& path, std::span<Bracket<T>> brackets) {
  const std::vector<Range> ranges =
      precision_of<T> > precision_of<Float128> ? path.enclose(precision_of<T>) : std::vector<Range>();
  for (std::size_t axis = 0; axis < floors_.axes; ++axis) {
    Interval<T> point;
    if constexpr (std::same_as<T, double>) {
      point = to_doubles(path.rough()[axis]);
    } else if constexpr (std::same_as<T, Float128>) {
      point = path.rough()[axis];
    } else {
      point = to_interval<T>(ranges[axis]);
    }
    const auto first = static_cast<std::ptrdiff_t>(floors_.index(axis, 0, 0));
    std::fill_n(floors_.centres.begin() + first, lane_group, point.lower());
    std::fill_n(floors_.radii.begin() + first, lane_group, width(point));
  }
  Kernel& kernel = kernels_[path.map()];
  const bool is_regular = maps_.is_regular(path);
  // Beside a jump the point's own map gives the narrower bracket.
  if (is_regular && kernel.advance(floors_, brackets, {0, true}) == 1) return true;
  if (const FibreMap* map = maps_.at(path)) {
    Kernel(*map).advance(floors_, brackets);
  } else if (is_regular) {
    kernel.advance(floors_, brackets);
  } else {
    throw InputError(
        "the hypotheses are not proved at a point of this seed's orbit, which is not known exactly; give w0 or "
        "symbols");
  }
  return is_regular;
}

#define ROTCERT_INSTANTIATE(T) template class Walker<T>;
ROTCERT_FOR_EACH_SCALAR(ROTCERT_INSTANTIATE)
#undef ROTCERT_INSTANTIATE

}  // namespace rotcert::core
