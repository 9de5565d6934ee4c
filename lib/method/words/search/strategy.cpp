#include "method/words/search/strategy.hpp"
#include "arithmetic/scalar.hpp"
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

// Doubles the towers' height again and again, and starts afresh with more bits when the products lose them.
class GrowingWords final : public Strategy {
 public:
  GrowingWords(const Model& model, std::unique_ptr<WordsProof> proof)
      : model_(model), proof_(std::move(proof)) {}

  bool improve(const Stage& stage) override {
    stage.job.set_activity("multiplying matrices along towers");
    for (double moves = std::max(stage.effort / move_cost, free_moves); moves > 0; --moves) {
      stage.job.poll();
      stage.job.record(1, move_cost);
      const bool has_moved = proof_->move();
      const Rational length = proof_->return_map().length().enclose(bits_).upper.value;
      if (has_moved && length > next_length_) continue;
      next_length_ = length / shrinking;
      const auto marks = marks_round_attractors();
      const auto proved = marks ? proof_->enclosure(*marks) : std::nullopt;
      // Beside the edge of a gap, a repelling point comes about as near to the marks as the interval is long.
      const bool has_coarse_marks = bits_ < most_bits && margin() > length && !(proved && proved->rho().exact);
      if (!proved || has_coarse_marks || width_of(proved->rho().range) > 4 * length) {
        if (bits_ == most_bits) return false;
        bits_ = with_precision(bits_ + 1, []<Scalar T>(Precision<T>) { return precision_of<T>; });
        proof_ = WordsProof::of(model_, bits_);
        continue;
      }
      stage.offer(*proved);
      if (proved->rho().exact || !has_moved || length * power_of_two(bits_past_goal) <= stage.width)
        return false;
    }
    return true;
  }

  [[nodiscard]] std::optional<double> rate() const override { return std::nullopt; }

 private:
  [[nodiscard]] Rational margin() const { return power_of_two(-bits_ / 4); }

  // Just on either side of where each word takes most points. Nothing if that is not known closely.
  [[nodiscard]] std::optional<std::vector<Bounds<Rational>>> marks_round_attractors() const {
    const Rational unit = margin();
    std::vector<Bounds<Rational>> marks;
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
  std::unique_ptr<WordsProof> proof_;
  long bits_ = precision_of<Float128>;
  Rational next_length_ = 1;
};

}  // namespace

std::unique_ptr<Strategy> words_strategy(const Model& model) {
  std::unique_ptr<WordsProof> proof = WordsProof::of(model, precision_of<Float128>);
  return proof ? std::make_unique<GrowingWords>(model, std::move(proof)) : nullptr;
}

}  // namespace rotcert::core
