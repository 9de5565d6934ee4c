#include "method/words/search/strategy.hpp"
#include "arithmetic/scalar.hpp"
#include "method/words/proof/substitution_proof.hpp"
#include "method/words/proof/words_proof.hpp"

namespace rotcert::core {
namespace {

// In nominal nanoseconds, at the first precision.
constexpr double move_cost = 1e5;
constexpr double free_moves = 200;
// The interval shrinks this much between two enclosures.
constexpr int shrinking = 4;
// An exact value is worth a few more moves than the width needs.
constexpr long bits_past_goal = 6;

template <class Proof>
concept OfWords = std::same_as<Proof, WordsProof> || std::same_as<Proof, SubstitutionProof>;

using MarkPairs = std::vector<Bounds<Rational>>;

std::optional<ProvedEnclosure> proved_with(const WordsProof& proof, const MarkPairs& marks,
                                           const Stage& /*stage*/) {
  return proof.enclosure(marks);
}

std::optional<ProvedEnclosure> proved_with(const SubstitutionProof& proof, const MarkPairs& marks,
                                           const Stage& stage) {
  std::vector<MarkRows> rows;
  for (const auto& [lower, upper] : marks) rows.push_back({{{lower.value}}, {{upper.value}}});
  return proof.enclosure(std::move(rows),
                         std::max(bits_for(stage.width), bits_for(proof.ground_length())) + 2 * bits_past_goal,
                         stage.job);
}

// Doubles the towers' height again and again, and starts afresh with more bits when the products lose them.
template <OfWords Proof>
class GrowingWords final : public Strategy {
 public:
  GrowingWords(const Model& model, std::unique_ptr<Proof> proof) : model_(model), proof_(std::move(proof)) {}

  bool improve(const Stage& stage) override {
    stage.job.set_activity("multiplying matrices along towers");
    for (double moves = std::max(stage.effort / move_cost, free_moves); moves > 0; --moves) {
      stage.job.poll();
      stage.job.record(1, move_cost);
      const bool has_moved = proof_->move();
      const Rational length = proof_->ground_length();
      if (has_moved && length > next_length_) continue;
      next_length_ = length / shrinking;
      const auto marks = marks_round_attractors();
      const auto proved = marks ? proved_with(*proof_, *marks, stage) : std::nullopt;
      // Beside the edge of a gap, a repelling point comes about as near to the marks as the interval is long.
      const bool has_coarse_marks = bits_ < most_bits && margin() > length && !(proved && proved->rho().exact);
      if (!proved || has_coarse_marks || width_of(proved->rho().range) > 4 * length) {
        if (bits_ == most_bits) return false;
        bits_ = with_precision(bits_ + 1, []<Scalar T>(Precision<T>) { return precision_of<T>; });
        proof_ = Proof::of(model_, bits_);
        continue;
      }
      stage.offer(*proved);
      const Rational reached = std::min(length, width_of(proved->rho().range));
      if (proved->rho().exact || !has_moved || reached * power_of_two(bits_past_goal) <= stage.width)
        return false;
    }
    return true;
  }

  [[nodiscard]] std::optional<double> rate() const override { return std::nullopt; }

 private:
  [[nodiscard]] Rational margin() const { return power_of_two(-bits_ / 4); }

  // Just on either side of where each word takes most points. Nothing if that is not known closely.
  [[nodiscard]] std::optional<MarkPairs> marks_round_attractors() const {
    const Rational unit = margin();
    MarkPairs marks;
    for (std::size_t letter = 0; letter < proof_->letters(); ++letter) {
      const auto image = proof_->maps().image(letter, ratio(381, 1024));
      if (!image || width_of(*image) > unit / 4) return std::nullopt;
      const Rational turn = image->lower.value - Rational(floor_of(image->lower.value));
      const Rational mark = Rational(floor_of(turn / unit)) * unit;
      marks.push_back({{mark - unit}, {mark + 2 * unit}});
    }
    return marks;
  }

  const Model& model_;
  std::unique_ptr<Proof> proof_;
  long bits_ = precision_of<Float128>;
  Rational next_length_ = 1;
};

template <OfWords Proof>
std::unique_ptr<Strategy> growing_words(const Model& model) {
  std::unique_ptr<Proof> proof = Proof::of(model, precision_of<Float128>);
  return proof ? std::make_unique<GrowingWords<Proof>>(model, std::move(proof)) : nullptr;
}

}  // namespace

std::unique_ptr<Strategy> words_strategy(const Model& model) {
  return substitution_of(model.base) != nullptr ? growing_words<SubstitutionProof>(model)
                                                : growing_words<WordsProof>(model);
}

}  // namespace rotcert::core
