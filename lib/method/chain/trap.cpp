#include <cmath>

#include "method/chain/chain.hpp"
#include "method/chain/trap_proof.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t first_trap_marks = 256;
constexpr std::size_t most_entries = std::size_t{1} << 24U;
constexpr std::size_t most_trap_marks = 256;

// A periodic orbit of a map of the marks.
struct Loop {
  std::vector<std::int64_t> marks;
  std::int64_t turns = 0;

  [[nodiscard]] Rational rotation() const { return ratio(turns, marks.size()); }
};

// Search: marks that every map moves on by the same count, whole turns aside. If there are any, the least of
// the maps and the greatest have one rotation number, and their periodic orbits are such marks.
class Traps final : public Strategy {
 public:
  explicit Traps(const Model& model) : model_(model) {}

  bool improve(const Stage& stage) override {
    do {
      std::size_t cells = 1;
      while (cell_factor(model_) > 1 && cells * cells < marks_) cells *= cell_factor(model_);
      const Noise noise = noise_of(model_, cells);
      if (noise.maps() * marks_ > most_entries || marks_ > most_marks(noise)) return false;
      maps_ = round_to_marks(noise, marks_, stage.job);
      find_turns();
      const Loop lower = loop_of(Round::down, Round::down);
      const Loop upper = loop_of(Round::up, Round::up);
      if (lower.rotation() == upper.rotation() && lower.marks.size() <= most_trap_marks) {
        TrapWitness witness;
        witness.marks = {{lower.marks}, {upper.marks}};
        for (std::size_t state = 0; state < std::max<std::size_t>(model_.base.states.size(), 1); ++state) {
          witness.counts.push_back(lower.turns + turns_[state] * std::ssize(lower.marks));
        }
        if (auto attempt = prove_trap(model_.base, maps_, std::move(witness))) stage.offer(std::move(*attempt));
        return false;
      }
      if (loop_of(Round::up, Round::down).rotation() < loop_of(Round::down, Round::up).rotation()) return false;
      marks_ *= 4;
    } while (static_cast<double>(maps_.turns.size() * marks_) * 10 < stage.effort);
    return true;
  }

  [[nodiscard]] std::optional<double> rate() const override { return std::nullopt; }

 private:
  // The whole turns by which each map is ahead of the first, where orbits settle.
  void find_turns() {
    const std::size_t maps = maps_.turns.size();
    const auto size = static_cast<std::int64_t>(marks_);
    turns_.assign(maps, 0);
    if (!model_.base.is_finite()) return;
    std::int64_t mark = 0;
    for (std::size_t step = 0; step < 1000; ++step)
      mark = image_of(maps_, Round::down, step * step / 7 % maps, mark) % size;
    for (std::size_t map = 0; map < maps; ++map) {
      turns_[map] = std::llround(
          static_cast<double>(image_of(maps_, Round::down, map, mark) - image_of(maps_, Round::down, 0, mark)) /
          static_cast<double>(size));
    }
  }

  // Of the least or the greatest of the maps, rounded to one side.
  [[nodiscard]] Loop loop_of(Round side, Round extreme) const {
    const auto size = static_cast<std::int64_t>(marks_);
    const auto next = [&](std::int64_t mark) {
      std::int64_t best = image_of(maps_, side, 0, mark);
      for (std::size_t map = 1; map < turns_.size(); ++map) {
        const std::int64_t image = image_of(maps_, side, map, mark) - turns_[map] * size;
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
  std::size_t marks_ = first_trap_marks;
  RoundedMaps maps_;
  std::vector<std::int64_t> turns_;
};

}  // namespace

std::unique_ptr<Strategy> trap_strategy(const Model& model) {
  return is_random(model.base) ? std::make_unique<Traps>(model) : nullptr;
}

}  // namespace rotcert::core
