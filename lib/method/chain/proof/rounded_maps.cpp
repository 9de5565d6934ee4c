#include "method/chain/proof/rounded_maps.hpp"

#include <bit>

#include "method/proof/insist.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t marks_in_task = 16384;

void round_part(const Noise& noise, VectorKernel kernel, std::size_t map, std::size_t first,
                RoundedMaps& rounded) {
  const std::size_t lanes = std::min(most_lanes, rounded.marks);
  BaseBalls<double> base(noise.axes, lanes, 1);
  for (std::size_t i = 0; !noise.cells.empty() && i < base.centres.size(); ++i) {
    const DoubleBall& side = noise.cells[map * noise.axes + i / lanes];
    base.centres[i] = side.centre;
    base.radii[i] = side.radius;
  }
  // Scaling by a power of two is exact.
  const auto marks = static_cast<double>(rounded.marks);
  std::vector<Bracket<double>> brackets(lanes);
  for (std::size_t j = first; j < std::min(rounded.marks, first + marks_in_task); j += lanes) {
    for (std::size_t lane = 0; lane < lanes; ++lane)
      brackets[lane] = bracket_at(Position<double>{-rounded.turns[map], static_cast<double>(j + lane) / marks});
    kernel.advance(base, brackets);
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const auto& [lower, upper] = brackets[lane];
      const auto mark_below = [&](const Position<double>& at) {
        return at.turns * static_cast<std::int64_t>(rounded.marks) +
               static_cast<std::int64_t>(at.fraction * marks);
      };
      const double scaled = upper.value.fraction * marks;
      const bool on_mark = scaled == static_cast<double>(static_cast<std::int64_t>(scaled));
      rounded.images.lower.value[map * rounded.marks + j + lane] =
          static_cast<std::uint32_t>(mark_below(lower.value));
      rounded.images.upper.value[map * rounded.marks + j + lane] =
          static_cast<std::uint32_t>(mark_below(upper.value) + (on_mark ? 0 : 1));
    }
  }
}

}  // namespace

std::pair<std::size_t, std::size_t> RoundedMaps::noise_marks_of(Round side) const {
  if (!noise_marks) return {0, 1};
  if (side == Round::down) return {0, std::max<std::size_t>(noise_marks->lower.value, 1)};
  return {1, noise_marks->upper.value};
}

std::int64_t RoundedMaps::image(Round side, std::size_t map, std::int64_t mark) const {
  const std::size_t noise = noise_marks && side == Round::up ? noise_marks->upper.value : 0;
  return continued(row(side, map), mark, marks) + turns[map] * static_cast<std::int64_t>(marks) +
         static_cast<std::int64_t>(noise);
}

std::size_t most_marks(std::span<const FibreMap> fibres) {
  std::int64_t turns = 1;
  for (const FibreMap& map : fibres)
    turns = std::max(turns, map.lift_bounds().upper.value - map.lift_bounds().lower.value + 1);
  return std::bit_floor(std::numeric_limits<std::uint32_t>::max() / static_cast<std::size_t>(turns));
}

RoundedMaps round_to_marks(const Noise& noise, std::size_t marks, Job& job) {
  insist(std::has_single_bit(marks) && marks >= lane_group && marks <= most_marks(noise.fibres),
         "the number of marks does not fit");
  RoundedMaps rounded{marks, {}, {}};
  rounded.images.lower.value.resize(noise.maps() * marks);
  rounded.images.upper.value.resize(noise.maps() * marks);
  const auto fibre_of = [&](std::size_t map) { return noise.cells.empty() ? map : 0; };
  for (std::size_t map = 0; map < noise.maps(); ++map)
    rounded.turns.push_back(noise.fibres[fibre_of(map)].lift_bounds().lower.value);
  if (noise.spread) {
    const Range length = noise.spread->enclose(64) * Rational(marks);
    rounded.noise_marks = {
        {static_cast<std::size_t>(to_int64(floor_of(std::max(length.lower.value, Rational(0)))))},
        {static_cast<std::size_t>(to_int64(ceil_of(length.upper.value)))}};
  }
  const std::vector<VectorKernel> kernels(noise.fibres.begin(), noise.fibres.end());
  const std::size_t parts = (marks + marks_in_task - 1) / marks_in_task;
  parallel_for(noise.maps() * parts, [&](std::size_t task) {
    job.poll();
    round_part(noise, kernels[fibre_of(task / parts)], task / parts, task % parts * marks_in_task, rounded);
  });
  const std::size_t steps = noise.maps() * marks;
  job.record(steps, static_cast<double>(steps) * (4 + kernels.front().step_cost(most_lanes) / most_lanes));
  return rounded;
}

}  // namespace rotcert::core
