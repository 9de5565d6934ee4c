#include "study/orbit/walker.hpp"

#include "system/lift.hpp"

namespace rotcert::core {

const FibreMap* PointMaps::at(const Path& path) {
  if (model_.base.is_finite()) return &model_.maps[path.map()];
  if (model_.maps.front().lift.depends_on_x_alone()) return &model_.maps.front();
  const auto point = path.exact();
  if (!point) return nullptr;
  Expr key;
  for (std::size_t axis = 0; axis < point->size(); ++axis)
    key = key + (*point)[axis].expr() * Expr(base_variable(axis));
  if (const auto found = known_.find(key); found != known_.end()) return &found->second;
  constexpr std::size_t most_known = 4096;
  if (known_.size() >= most_known) known_.clear();
  return &known_.emplace(key, map_at(description_, model_, *point)).first->second;
}

std::optional<Real> PointMaps::image(const Path& path, const Real& x) {
  const FibreMap* map = at(path);
  return map != nullptr ? short_image(map->lift, x) : std::nullopt;
}

template <Scalar T>
Walker<T>::Walker(PointMaps& maps)
    : maps_(maps),
      kernels_(maps.model().maps.begin(), maps.model().maps.end()),
      floors_(maps.model().base.box.size(), lane_group, 1) {}

template <Scalar T>
void Walker<T>::step(const Path& path, std::span<Bracket<T>> brackets) {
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
  if (kernel.advance(floors_, brackets, {0, true}) == 1) return;
  if (const FibreMap* map = maps_.at(path)) {
    Kernel(*map).advance(floors_, brackets);
  } else {
    kernel.advance(floors_, brackets);
  }
}

#define ROTCERT_INSTANTIATE(T) template class Walker<T>;
ROTCERT_FOR_EACH_SCALAR(ROTCERT_INSTANTIATE)

}  // namespace rotcert::core
