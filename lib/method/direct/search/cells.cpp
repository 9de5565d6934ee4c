#include "method/direct/search/cells.hpp"

#include <algorithm>

namespace rotcert::core {
namespace {

// The first `steps` preimages of each cut, itself included, in order.
std::vector<std::int64_t> preimages_of_cuts(const GridExchange& exchange, std::uint64_t steps) {
  struct Image {
    std::int64_t start;
    std::int64_t shift;
  };
  std::vector<Image> images;
  for (std::size_t piece = 0; piece < exchange.shifts.size(); ++piece) {
    const std::int64_t from = piece == 0 ? 0 : exchange.cuts[piece - 1];
    const std::int64_t to = piece == exchange.cuts.size() ? grid_size : exchange.cuts[piece];
    if (from < to) images.push_back({from + exchange.shifts[piece], exchange.shifts[piece]});
  }
  std::ranges::sort(images, {}, &Image::start);
  std::vector<std::int64_t> points;
  points.reserve(steps * exchange.cuts.size());
  for (std::int64_t point : exchange.cuts) {
    for (std::uint64_t step = 0; step < steps; ++step) {
      points.push_back(point);
      point -= std::prev(std::ranges::upper_bound(images, point, {}, &Image::start))->shift;
    }
  }
  std::ranges::sort(points);
  return points;
}

}  // namespace

void divide_evenly(const GridCell& whole, std::int64_t longest, std::vector<GridCell>& cells) {
  const auto [from, to] = whole;
  if (from >= to) return;
  const std::int64_t parts = (to - from - 1) / longest + 1;
  const std::int64_t length = (to - from) / parts / 2 * 2;
  for (std::int64_t part = 0; part < parts; ++part)
    cells.push_back({from + part * length, part + 1 == parts ? to : from + (part + 1) * length});
}

std::vector<GridCell> cells_between_cuts(const GridExchange& exchange, std::uint64_t steps,
                                         std::uint64_t count) {
  const std::int64_t margin = static_cast<std::int64_t>(steps) * exchange.shift_error + 4;
  const std::int64_t longest = grid_size / static_cast<std::int64_t>(count) + 2;
  std::vector<GridCell> cells;
  const auto fill = [&](std::int64_t from, std::int64_t to) { divide_evenly({from, to}, longest, cells); };
  const std::vector<std::int64_t> points = preimages_of_cuts(exchange, steps);
  // On a periodic orbit a preimage may be 0, which rounding can move to the other end.
  const bool meets_an_end = exchange.shift_error > 0 && !points.empty() &&
                            (points.front() < margin || points.back() > grid_size - margin);
  const std::int64_t end_margin = meets_an_end ? 2 * margin : 0;
  std::int64_t from = end_margin;
  for (const std::int64_t point : points) {
    fill(from, std::min((point - margin) / 2 * 2, grid_size - end_margin));
    from = std::max((point + margin) / 2 * 2, end_margin);
  }
  fill(from, grid_size - end_margin);
  return cells;
}

}  // namespace rotcert::core
