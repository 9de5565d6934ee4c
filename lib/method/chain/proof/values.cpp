#include <bit>

#include "method/chain/proof/chain_proof.hpp"
#include "method/proof/witness.hpp"

namespace rotcert::core {
namespace {

constexpr int chance_bits = 62;
constexpr std::size_t marks_in_sum = 8192;

Rational to_rational(Wide value) {
  const auto low = static_cast<std::uint64_t>(value);
  return Rational((Integer(static_cast<std::int64_t>(value >> 64)) * (Integer(1) << 64)) + low);
}

// One side's values, continued round the circle.
class Values {
 public:
  Values(std::span<const std::int64_t> values, std::size_t marks, int scale_bits)
      : values_(values),
        marks_(marks),
        mark_bits_(std::countr_zero(marks)),
        turn_(std::int64_t{1} << scale_bits) {}

  [[nodiscard]] std::int64_t at(std::size_t state, std::size_t mark) const {
    return values_[state * marks_ + (mark & (marks_ - 1))] +
           static_cast<std::int64_t>(mark >> mark_bits_) * turn_;
  }
  [[nodiscard]] std::int64_t turn() const { return turn_; }

  void check(std::size_t states, std::int64_t most_turns) const {
    const Wide room = (Wide{1} << chain_value_bits) - Wide{most_turns} * turn_;
    bool sound = values_.size() == states * marks_ && std::ranges::all_of(values_, [&](std::int64_t value) {
                   return -room < value && value < room;
                 });
    for (std::size_t state = 0; sound && state < states; ++state) {
      for (std::size_t j = 0; j < marks_; ++j) sound = sound && at(state, j) <= at(state, j + 1);
    }
    insist(sound, "a chain's values are too large or not in order");
  }

  // For the single state: the mean of `size` values from `first` marks past each mark, rounded to that side.
  [[nodiscard]] std::vector<std::int64_t> noise_means(std::size_t first, std::size_t size, Round side) const {
    // Those marks are some whole turns, each N turn_ more than the one before, and then a part of one.
    const std::size_t laps = size / marks_;
    Wide total = Wide{turn_} * marks_ * (laps * (laps - 1) / 2);
    for (std::size_t i = 0; i < marks_; ++i)
      total += Wide{at(0, first + i)} * laps + (i < size % marks_ ? at(0, first + laps * marks_ + i) : 0);
    std::vector<std::int64_t> means(marks_);
    for (std::size_t j = 0; j < marks_; ++j) {
      // Division truncates, so it is off by less than one.
      means[j] = static_cast<std::int64_t>(total / static_cast<Wide>(size)) + (side == Round::down ? -1 : 1);
      total += at(0, j + first + size) - at(0, j + first);
    }
    return means;
  }

 private:
  std::span<const std::int64_t> values_;
  std::size_t marks_;
  int mark_bits_;
  std::int64_t turn_;
};

// The least (or greatest) expected gain of V in one step. The chances are rounded down; what they leave over
// could go to any edge, and no gain is larger in size than `largest`.
Rational extreme_gain(const Noise& noise, const RoundedMaps& maps, const Values& before, const Values& after,
                      Round side, Job& job) {
  const int sign = side == Round::down ? 1 : -1;
  const std::size_t parts = (maps.marks + marks_in_sum - 1) / marks_in_sum;
  std::vector<Wide> least(noise.edges.size() * parts);
  std::vector<std::vector<std::int64_t>> weights(noise.edges.size());
  parallel_for(noise.edges.size(), [&](std::size_t state) {
    weights[state] = of_chances(noise.edges[state], [](const Real& chance) {
      return std::max<std::int64_t>(
          0, to_int64(floor_of(chance.enclose(chance_bits).lower.value * power_of_two(chance_bits))));
    });
  });
  parallel_for(least.size(), [&](std::size_t task) {
    const std::size_t state = task / parts;
    const std::size_t first = task % parts * marks_in_sum;
    std::vector<Wide> gains(std::min(marks_in_sum, maps.marks));
    Wide left_over = Wide{1} << chance_bits;
    std::int64_t largest = 0;
    for (std::size_t e = 0; e < noise.edges[state].size(); ++e) {
      job.poll();
      const Edge& edge = noise.edges[state][e];
      const std::int64_t weight = weights[state][e];
      const std::span<const std::uint32_t> images = maps.row(side, edge.map).subspan(first);
      if ((left_over -= weight) < 0) throw InputError("the probabilities sum to more than 1");
      for (std::size_t i = 0; i < gains.size(); ++i) {
        const std::int64_t gain = after.at(edge.target, images[i]) + maps.turns[edge.map] * after.turn() -
                                  before.at(state, first + i);
        gains[i] += Wide{weight} * (sign * gain);
        largest = std::max(largest, std::abs(gain));
      }
    }
    least[task] = std::ranges::min(gains) - left_over * largest;
  });
  return sign * to_rational(std::ranges::min(least)) / before.turn() * power_of_two(-chance_bits);
}

Rational bound_on(const Noise& noise, const RoundedMaps& maps, const ChainValues& given, Round side, Job& job) {
  const Values values(side == Round::down ? given.sides.lower.value : given.sides.upper.value, maps.marks,
                      given.scale_bits);
  std::int64_t most_turns = 0;
  for (const FibreMap& map : noise.fibres)
    most_turns = std::max(
        {most_turns, std::abs(map.lift_bounds().lower.value), std::abs(map.lift_bounds().upper.value)});
  values.check(noise.edges.size(), 4 * most_turns + 4);
  if (!maps.noise_marks) return extreme_gain(noise, maps, values, values, side, job);
  const auto [first, size] = maps.noise_marks_of(side);
  const std::vector<std::int64_t> means = values.noise_means(first, size, side);
  return extreme_gain(noise, maps, values, Values(means, maps.marks, given.scale_bits), side, job);
}

}  // namespace

ProvedEnclosure ChainProof::from_values(ChainValues values, Job& job) const {
  insist(!noise_.edges.empty(), "the chances of the cells are not known");
  insist(values.scale_bits >= 0 && values.scale_bits <= chain_value_bits, "a chain's scale is out of range");
  // The margin lets a checker with other roundings confirm the bound.
  const Rational margin = power_of_two(-values.scale_bits);
  const Range range{{bound_on(noise_, maps_, values, Round::down, job) - margin},
                    {bound_on(noise_, maps_, values, Round::up, job) + margin}};
  return {*model_,
          Method::chain,
          {range},
          {},
          witness_of(ChainWitness{maps_.marks, noise_.cells.size(), maps_.noise_marks, std::move(values)})};
}

}  // namespace rotcert::core
