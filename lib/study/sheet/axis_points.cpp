#include "study/sheet/axis_points.hpp"
#include <fmt/core.h>
#include <numeric>
#include "formula/print.hpp"
#include "job/parallel_for.hpp"
#include "system/parameters.hpp"

namespace rotcert::core {

AxisPoints::AxisPoints(const System& system, const Axis& axis, std::size_t rows_for_each)
    : parameter_(axis.parameter) {
  const Real from = read_varied(axis.from, description_of(system));
  const Real to = read_varied(axis.to, description_of(system));
  if (axis.points < 1 || axis.points > limits::sweep_points / rows_for_each)
    throw InputError(fmt::format("a sweep has from 1 to {} points in all", limits::sweep_points));
  if ((axis.points == 1) != (compare(from, to).value_or(0) == 0))
    throw InputError("in FROM:TO:POINTS, one point needs equal ends, and more points need different ones");
  texts_.resize(axis.points);
  const Real step = axis.points == 1 ? 0 : (to - from) * ratio(1, axis.points - 1);
  parallel_for(size(), [&](std::size_t i) { texts_[i] = to_exact_text(from + step * Rational(i)); });
  sorted_.resize(size());
  std::iota(sorted_.begin(), sorted_.end(), 0);
  std::ranges::sort(sorted_, {}, [&](std::size_t i) -> const std::string& { return texts_[i]; });
}

std::optional<std::size_t> AxisPoints::place_of(const std::string& text) const {
  const auto found = std::ranges::lower_bound(sorted_, text, {},
                                              [&](std::size_t i) -> const std::string& { return texts_[i]; });
  return found != sorted_.end() && texts_[*found] == text ? std::optional(*found) : std::nullopt;
}

}  // namespace rotcert::core
