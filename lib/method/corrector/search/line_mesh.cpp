#include "method/corrector/search/line_mesh.hpp"
#include <cmath>

namespace rotcert::core {
namespace {

constexpr int first_depth = 6;

void add_intervals(std::int64_t from, int depth, std::span<const std::int64_t> breaks, int deepest, std::vector<std::uint8_t>& depths) {
  const std::int64_t length = std::int64_t{1} << (line_bits - depth);
  // The last interval is beside a break at 0.
  const auto is_near = [&](std::int64_t point) {
    const auto next = std::ranges::lower_bound(breaks, point - length);
    return next != breaks.end() && *next <= point + 2 * length;
  };
  if (depth < first_depth || (depth < deepest && (is_near(from) || is_near(from - (std::int64_t{1} << line_bits))))) {
    add_intervals(from, depth + 1, breaks, deepest, depths);
    add_intervals(from + length / 2, depth + 1, breaks, deepest, depths);
  } else {
    depths.push_back(static_cast<std::uint8_t>(depth));
  }
}

}  // namespace

LineMesh::LineMesh(std::size_t states, std::span<const std::int64_t> breaks, int depth) {
  add_intervals(0, 0, breaks, depth, depths);
  sides.push_back({std::vector<double>(states * depths.size())});
}

void LineMesh::split(std::span<const std::uint8_t> times) {
  std::size_t size = 0;
  for (const std::uint8_t halvings : times) size += std::size_t{1} << halvings;
  for (Side& side : sides) {
    std::vector<double> finer;
    finer.reserve(side.values.size() / depths.size() * size);
    for (std::span<const double> rest = side.values; !rest.empty(); rest = rest.subspan(depths.size())) {
      for (std::size_t k = 0; k < depths.size(); ++k) {
        const std::size_t parts = std::size_t{1} << times[k];
        const double step = (rest[k + 1 == depths.size() ? 0 : k + 1] - rest[k]) / static_cast<double>(parts);
        for (std::size_t part = 0; part < parts; ++part) finer.push_back(rest[k] + step * static_cast<double>(part));
      }
    }
    side.values = std::move(finer);
  }
  std::vector<std::uint8_t> finer;
  finer.reserve(size);
  for (std::size_t k = 0; k < depths.size(); ++k)
    finer.insert(finer.end(), std::size_t{1} << times[k], static_cast<std::uint8_t>(depths[k] + times[k]));
  depths = std::move(finer);
}

std::vector<double> LineMesh::offsets_of(const Side& side, const Knots& knots) {
  std::vector<double> offsets(side.offsets.empty() ? 0 : knots.intervals());
  for (const auto& [position, offset] : side.offsets) offsets[knots.place_of(position).interval] += offset;
  return offsets;
}

LineWitness LineMesh::witness(int scale_bits) const {
  const auto rounded_rows = [&](std::span<const double> values) {
    const auto [least, most] = std::ranges::minmax(values);
    const double middle = (least + most) / 2;
    const double scale = std::ldexp(1.0, scale_bits);
    LineValues rows;
    for (; !values.empty(); values = values.subspan(depths.size())) {
      std::vector<std::int64_t>& row = rows.emplace_back();
      row.reserve(depths.size());
      for (const double value : values.first(depths.size()))
        row.push_back(static_cast<std::int64_t>(std::fmin(std::fmax(value - middle, 1 - most_line_turns), most_line_turns - 1) * scale));
    }
    return rows;
  };
  return {depths, scale_bits, rounded_rows(sides.front().values), sides.size() > 1 ? rounded_rows(sides.back().values) : LineValues()};
}

}  // namespace rotcert::core
