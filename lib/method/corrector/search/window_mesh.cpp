#include "method/corrector/search/window_mesh.hpp"
#include <cmath>
#include "method/corrector/search/line_values.hpp"

namespace rotcert::core {
namespace {

// Intervals are split if they have this share of the error that is allowed, as splitting uncovers more.
constexpr double split_share = 0.8;
// Two lines cost twice as much as one, which pays only if they must be this steep somewhere.
constexpr double steep_enough = 2000;

}  // namespace

WindowMesh::WindowMesh()
    : depths(std::size_t{1} << first_knot_depth, first_knot_depth),
      is_lopsided(depths.size()),
      sides{{std::vector<double>(depths.size())}} {}

std::vector<std::uint8_t> WindowMesh::plan(std::span<const float> errors, std::span<const double> rises,
                                           double allowed) {
  const std::size_t size = depths.size();
  const auto length = [&](std::size_t k) { return 1 / static_cast<double>(std::uint64_t{1} << depths[k]); };
  // A lopsided interval moves its knots, and so the lines over its neighbours too.
  const auto longest_near = [&](std::size_t k) {
    const std::array<std::size_t, 3> beside{k, (k == 0 ? size : k) - 1, k + 1 == size ? 0 : k + 1};
    return std::ranges::min(beside, {}, [&](std::size_t near) { return depths[near]; });
  };
  const auto cost_of = [&](std::size_t k) {
    return length(longest_near(k)) * std::max<double>(std::abs(rises[k]), errors[k]);
  };

  double total_cost = 0;
  double count = 1;
  bool is_steep = false;
  for (std::size_t k = 0; k < size; ++k) {
    if (is_lopsided[k] != 0) total_cost += cost_of(k);
    if (is_lopsided[k] != 0 || errors[k] > std::max(allowed / 2, steep_enough * length(k))) ++count;
    is_steep = is_steep || (errors[k] > allowed && errors[k] > steep_enough * length(k));
  }
  const double gap = sides.back().aim - sides.front().aim;
  if (sides.size() == 1 && is_steep) sides.push_back(sides.front());
  const bool has_two = sides.size() > 1;
  const double most_error = split_share * allowed * (has_two ? 0.5 : 1);
  // The time spent on an interval is taken to go with its length, by the factor that the gap shows.
  const double gap_for_cost = total_cost > 0 && gap > allowed / 8 ? gap / total_cost : 1;
  const double most_cost = 2 * allowed / gap_for_cost / count;

  std::vector<std::uint8_t> times(size);
  const auto halve = [&](std::size_t k, bool twice) {
    times[k] = std::max(times[k], static_cast<std::uint8_t>(std::min(twice ? 2 : 1, deepest_knot - depths[k])));
  };
  for (std::size_t k = 0; k < size; ++k) {
    const bool fails = errors[k] > most_error;
    if (is_lopsided[k] != 0) {
      if (std::max<double>(std::abs(rises[k]), errors[k]) <
          std::max(most_error / 2, steep_enough / 4 * length(k)))
        is_lopsided[k] = 0;
      if (gap > allowed * 0.9 && cost_of(k) > most_cost) halve(longest_near(k), cost_of(k) > 8 * most_cost);
      if (fails) halve(k, false);
    } else if (fails && has_two && errors[k] > steep_enough * length(k) &&
               (cost_of(k) <= most_cost || errors[k] * length(k) <= most_cost / 64 ||
                depths[k] == deepest_knot)) {
      is_lopsided[k] = 1;
    } else if (fails) {
      halve(k, errors[k] > 12 * most_error);
    }
  }
  return times;
}

void WindowMesh::split(std::span<const std::uint8_t> times) {
  for (Side& side : sides) side.values = on_split_knots(side.values, times);
  std::vector<std::uint8_t> lopsided;
  for (std::size_t k = 0; k < depths.size(); ++k)
    lopsided.insert(lopsided.end(), std::size_t{1} << times[k], is_lopsided[k]);
  is_lopsided = std::move(lopsided);
  depths = split_depths(depths, times);
}

LineWitness WindowMesh::witness(int scale_bits) const {
  const auto rounded = [&](const Side& side) {
    const auto [least, most] = std::ranges::minmax(side.values);
    return LineValues{rounded_row(side.values, (least + most) / 2, scale_bits)};
  };
  return {
      {depths}, scale_bits, rounded(sides.front()), sides.size() > 1 ? rounded(sides.back()) : LineValues()};
}

}  // namespace rotcert::core
