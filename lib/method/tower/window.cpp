#include "method/tower/window.hpp"

#include <list>

namespace rotcert::core {
namespace {

constexpr std::size_t lanes_in_round = 32;
constexpr std::size_t most_open_cells = 600;
constexpr int most_idle_rounds = 5;
// Doubles tell cells apart down to about this length, and a close-up those this much shorter than its radius.
constexpr long double_bits = 41;
constexpr long close_up_bits = 18;
// Open cells that are fewer than this many lengths apart share a close-up.
constexpr long cluster_lengths = 256;

struct OpenCell {
  std::size_t index;
  Real from;
  Real to;
  Rational length;
};

class Window {
 public:
  Window(const Branches& branches, const Exchange& base, const Flight& flight, const Real& from,
         std::vector<CountedCell>& cells, Job& job)
      : branches_(branches), base_(base), flight_(flight), from_(from), cells_(cells), job_(job) {}

  Refined refine(const WindowGoal& goal) {
    const Rational enough = power_of_two(-goal.bits);
    std::optional<Rational> record;
    int idle_rounds = 0;
    for (;;) {
      Rational loss = 0;
      std::vector<OpenCell> open;
      for (std::size_t i = 0; i < cells_.size(); ++i) {
        if (gap_of(cells_[i].count) <= 0) continue;
        const Real& from = i == 0 ? from_ : cells_[i - 1].to;
        open.push_back({i, from, cells_[i].to, (cells_[i].to - from).enclose(goal.bits + 24).upper.value});
        loss += open.back().length * gap_of(cells_[i].count);
      }
      if (loss <= enough) return Refined::enough;
      if (!record || loss * 4 < *record * 3) {
        record = loss;
        idle_rounds = 0;
      }
      if (++idle_rounds > most_idle_rounds || open.size() > most_open_cells) return Refined::stalled;
      if (effort_ > goal.effort) return Refined::out_of_effort;
      const Rational negligible = enough / (4 * open.size());
      std::erase_if(open, [&](const OpenCell& cell) {
        return cell.length * gap_of(cells_[cell.index].count) < negligible;
      });
      cut(open);
    }
  }

 private:
  void cut(const std::vector<OpenCell>& open) {
    const std::size_t parts = std::max<std::size_t>(2, lanes_in_round / (open.size() * flight_.from->size()));
    std::list<CloseUp> used;
    std::vector<CountTask> tasks;
    for (std::size_t i = 0; i < open.size(); ++i) {
      const OpenCell& cell = open[i];
      const CloseUp* close_up = bits_for(cell.length / parts) > double_bits
                                    ? close_up_for(std::span(open).subspan(i), parts, used)
                                    : nullptr;
      Real from = cell.from;
      for (std::size_t part = 1; part <= parts; ++part) {
        const Real to = part == parts ? cell.to
                                      : dyadic_between(cell.from, cell.to,
                                                       static_cast<double>(part) / static_cast<double>(parts));
        tasks.push_back({flight_, Cell(std::exchange(from, to), to), close_up});
      }
    }
    close_ups_ = std::move(used);
    const std::vector<Count> counts = count_cells(branches_, tasks, job_);
    effort_ += static_cast<double>(flight_.top - flight_.bottom) *
               floor_cost(branches_, tasks.size() * flight_.from->size());

    std::vector<CountedCell> finer;
    const auto append = [&](CountedCell cell) {
      if (!finer.empty() && gap_of(cell.count) == 0 && finer.back().count == cell.count) finer.pop_back();
      finer.push_back(std::move(cell));
    };
    std::size_t next = 0;
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      if (next == open.size() || open[next].index != i) {
        append(std::move(cells_[i]));
        continue;
      }
      for (std::size_t task = next * parts; task < (next + 1) * parts; ++task)
        append({tasks[task].cell.to, counts[task]});
      ++next;
    }
    cells_ = std::move(finer);
  }

  // For the first of `open`: one that is still sharp enough, or a new one that also takes in its neighbours.
  const CloseUp* close_up_for(std::span<const OpenCell> open, std::size_t parts, std::list<CloseUp>& used) {
    const OpenCell& first = open.front();
    const Cell cell(first.from, first.to);
    const auto serves = [&](const CloseUp& close_up) {
      return close_up.radius() * parts <= first.length * power_of_two(close_up_bits) &&
             close_up.surely_holds(cell);
    };
    if (const auto old = std::ranges::find_if(close_ups_, serves); old != close_ups_.end())
      used.splice(used.end(), close_ups_, old);
    if (const auto found = std::ranges::find_if(used, serves); found != used.end()) return &*found;
    const Real limit = first.to + first.length * cluster_lengths;
    const auto last = std::find_if(open.begin(), open.end(),
                                   [&](const OpenCell& other) { return !is_surely_less(other.to, limit); }) -
                      1;
    std::optional<CloseUp> made = CloseUp::of(branches_, base_, flight_, Cell(first.from, last->to), job_);
    if (!made) return nullptr;
    effort_ += static_cast<double>(made->floor() - flight_.bottom) * floor_cost(branches_, 1) * 400 *
               static_cast<double>(flight_.from->size());
    return &used.emplace_back(std::move(*made));
  }

  const Branches& branches_;
  const Exchange& base_;
  const Flight& flight_;
  const Real& from_;
  std::vector<CountedCell>& cells_;
  Job& job_;
  std::list<CloseUp> close_ups_;
  double effort_ = 0;
};

}  // namespace

Refined refine_window(const Branches& branches, const Exchange& base, const Flight& flight, const Real& from,
                      std::vector<CountedCell>& cells, const WindowGoal& goal, Job& job) {
  return Window(branches, base, flight, from, cells, job).refine(goal);
}

}  // namespace rotcert::core
