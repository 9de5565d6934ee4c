#include <cmath>

#include "method/chain/proof/chain_proof.hpp"
#include "method/chain/search/strategies.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t first_grid = 256;
constexpr std::size_t most_entries = std::size_t{1} << 24U;
constexpr std::size_t most_common_marks = 256;

// A periodic orbit of a map of the marks.
struct Loop {
  std::vector<std::int64_t> marks;
  std::int64_t turns = 0;

  [[nodiscard]] Rational rotation() const { return ratio(turns, marks.size()); }
};

// Seeks marks that every map moves on by the same count, whole turns aside. If there are any, the least of
// the maps and the greatest have one rotation number, and their periodic orbits are such marks.
class CommonMarksSearch final : public Strategy {
 public:
  explicit CommonMarksSearch(const Model& model) : model_(model), cell_factor_(cell_growth_of(model).factor) {}

  bool improve(const Stage& stage) override {
    do {
      std::size_t cells = 1;
      while (cell_factor_ > 1 && cells * cells < marks_) cells *= cell_factor_;
      if (model_.maps.size() * cells * marks_ > most_entries || marks_ > most_marks(model_.maps)) return false;
      proof_.emplace(model_, cells, marks_, stage.job);
      find_turns();
      const Loop lower = loop_of(Round::down, Round::down);
      const Loop upper = loop_of(Round::up, Round::up);
      if (lower.rotation() == upper.rotation() && lower.marks.size() <= most_common_marks) {
        CommonMarks marks{{{lower.marks}, {upper.marks}}};
        for (std::size_t state = 0; state < model_.maps.size(); ++state)
          marks.counts.push_back(lower.turns + turns_[state] * std::ssize(lower.marks));
        if (auto proved = proof_->from_common_marks(std::move(marks))) stage.offer(*proved);
        return false;
      }
      if (loop_of(Round::up, Round::down).rotation() < loop_of(Round::down, Round::up).rotation()) return false;
      marks_ *= 4;
    } while (static_cast<double>(turns_.size() * marks_) < stage.effort);
    return true;
  }

  [[nodiscard]] std::optional<double> rate() const override { return std::nullopt; }

 private:
  [[nodiscard]] const RoundedMaps& maps() const { return proof_.value().maps(); }

  // The whole turns by which each map is ahead of the first, where orbits settle.
  void find_turns() {
    const std::size_t count = maps().turns.size();
    const auto size = static_cast<std::int64_t>(marks_);
    turns_.assign(count, 0);
    if (!model_.base.is_finite()) return;
    std::int64_t mark = 0;
    for (std::size_t step = 0; step < 1000; ++step)
      mark = maps().image(Round::down, step * step / 7 % count, mark) % size;
    for (std::size_t map = 0; map < count; ++map) {
      turns_[map] = std::llround(
          static_cast<double>(maps().image(Round::down, map, mark) - maps().image(Round::down, 0, mark)) /
          static_cast<double>(size));
    }
  }

  // Of the least or the greatest of the maps, rounded to one side.
  [[nodiscard]] Loop loop_of(Round side, Round extreme) const {
    const auto size = static_cast<std::int64_t>(marks_);
    const auto next = [&](std::int64_t mark) {
      std::int64_t best = maps().image(side, 0, mark);
      for (std::size_t map = 1; map < turns_.size(); ++map) {
        const std::int64_t image = maps().image(side, map, mark) - turns_[map] * size;
        best = extreme == Round::down ? std::min(best, image) : std::max(best, image);
      }
      return best;
    };
    const auto reduced = [&](std::int64_t mark) { return (mark % size + size) % size; };
    std::vector<bool> seen(marks_);
    std::int64_t start = 0;
    for (; !seen[static_cast<std::size_t>(start)]; start = reduced(next(start)))
      seen[static_cast<std::size_t>(start)] = true;
    Loop loop{{start}};
    std::int64_t mark = next(start);
    for (; reduced(mark) != start; mark = next(mark)) loop.marks.push_back(reduced(mark));
    loop.turns = (mark - start) / size;
    std::ranges::sort(loop.marks);
    return loop;
  }

  const Model& model_;
  std::size_t cell_factor_;
  std::size_t marks_ = first_grid;
  std::optional<ChainProof> proof_;
  std::vector<std::int64_t> turns_;
};

}  // namespace

std::unique_ptr<Strategy> common_marks_strategy(const Model& model) {
  const Base& base = model.base;
  const bool suits = has_noise(base) || is_independent(base) || substitution_of(base) != nullptr ||
                     skew_shift_of(base) != nullptr;
  return suits ? std::make_unique<CommonMarksSearch>(model) : nullptr;
}

}  // namespace rotcert::core
