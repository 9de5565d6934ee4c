#include "arithmetic/scalar.hpp"
#include "method/words/proof/substitution_proof.hpp"
#include "method/words/search/strategy.hpp"

namespace rotcert::core {
namespace {

constexpr int probes = 64;
constexpr std::size_t most_attractors = 32;
constexpr long cluster_gap_bits = 10;
constexpr long frequency_guard_bits = 8;
// Of a stage's effort.
constexpr double locking_share = 0.25;
// Levels may be far apart, so the last is taken even if it costs this many times a stage's effort.
constexpr double longest_stretch = 4;

// Just on either side of each cluster of points, from the widest gap on.
MarkRows rows_round(const std::vector<Range>& images) {
  const Rational gap = power_of_two(-cluster_gap_bits);
  std::vector<Rational> points;
  points.reserve(2 * images.size());
  for (const Range& image : images) points.push_back(image.lower.value - Rational(floor_of(image.lower.value)));
  std::ranges::sort(points);
  for (std::size_t i = 0; i < images.size(); ++i) points.push_back(points[i] + 1);
  std::size_t first = 1;
  for (std::size_t i = 2; i <= images.size(); ++i) {
    if (points[i] - points[i - 1] > points[first] - points[first - 1]) first = i;
  }
  MarkRows rows;
  const Rational unit = gap / 8;
  for (std::size_t i = first; i < first + images.size(); ++i) {
    const Rational mark = Rational(floor_of(points[i] / unit)) * unit - 1;
    if (i == first || points[i] - points[i - 1] > gap) {
      rows.lower.value.push_back(mark - unit);
      rows.upper.value.emplace_back();
    }
    rows.upper.value.back() = mark + 2 * unit;
  }
  return rows;
}

// Follows the words step by step: long ones from 0 for a narrow bound, and shorter ones from their attractors
// for a lock.
class SteppedWords final : public Strategy {
 public:
  explicit SteppedWords(const Model& model)
      : long_(SubstitutionProof::of(model, precision_of<double>)),
        short_(SubstitutionProof::of(model, precision_of<double>)) {}

  bool improve(const Stage& stage) override {
    stage.job.set_activity("stepping through the words of the substitution");
    bool has_moved = false;
    while (next_cost(*short_, probes) <= stage.effort * locking_share && short_->move()) has_moved = true;
    if (const auto lock = has_moved ? round_attractors(stage) : std::nullopt;
        lock && (lock->rho().exact || width_of(lock->rho().range) <= stage.width)) {
      stage.offer(*lock);
      return false;
    }
    has_moved = !std::exchange(has_started_, true);
    while (long_->ground_length() > stage.width * ratio(9, 10)) {
      const bool is_last =
          next_steps(*long_) * to_double(stage.width, Round::up) > static_cast<double>(long_->letters());
      if (next_cost(*long_, 1) > stage.effort * (is_last ? longest_stretch : 1)) break;
      if (!long_->move()) return false;
      has_moved = true;
    }
    // The width may be no better than one word's share, as the brackets part.
    if (!has_moved && next_cost(*long_, 1) <= stage.effort) has_moved = long_->move();
    const std::vector<MarkRows> zeros(long_->letters(), {{{Rational(0)}}, {{Rational(0)}}});
    if (has_moved)
      stage.offer(long_->enclosure(zeros, bits_for(stage.width) + frequency_guard_bits, stage.job).value());
    return true;
  }

  [[nodiscard]] std::optional<double> rate() const override { return 1; }

 private:
  static double next_steps(const SubstitutionProof& proof) {
    Integer steps = 0;
    for (const std::vector<std::size_t>& rule : proof.substitution().rules()) {
      for (const std::size_t part : rule) steps += proof.heights()[part];
    }
    return steps.convert_to<double>();
  }

  static double next_cost(const SubstitutionProof& proof, std::size_t points) {
    return next_steps(proof) * proof.step_cost(points);
  }

  [[nodiscard]] std::optional<ProvedEnclosure> round_attractors(const Stage& stage) const {
    Job& job = stage.job;
    std::vector<Rational> starts;
    starts.reserve(probes);
    for (int i = 0; i < probes; ++i) starts.push_back(ratio(8 * i + 3, 8 * probes));
    std::vector<MarkRows> marks;
    for (std::size_t letter = 0; letter < short_->letters(); ++letter) {
      const std::size_t size =
          marks.emplace_back(rows_round(short_->images(letter, starts, job).value())).lower.value.size();
      if (size > most_attractors || size != marks.front().lower.value.size()) return std::nullopt;
    }
    return short_->enclosure(std::move(marks), bits_for(stage.width) + frequency_guard_bits, job);
  }

  std::unique_ptr<SubstitutionProof> long_;
  std::unique_ptr<SubstitutionProof> short_;
  bool has_started_ = false;
};

}  // namespace

std::unique_ptr<Strategy> stepped_words_strategy(const Model& model) {
  return substitution_of(model.base) != nullptr ? std::make_unique<SteppedWords>(model) : nullptr;
}

}  // namespace rotcert::core
