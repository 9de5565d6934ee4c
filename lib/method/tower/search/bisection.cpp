#include "method/tower/search/bisection.hpp"

#include <list>

namespace rotcert::core {
namespace {

constexpr std::size_t lanes_in_round = 32;
constexpr std::size_t most_open_cells = 600;
constexpr int most_idle_rounds = 5;
// Doubles tell cells apart down to about this length, and a linear enclosure those this much shorter than its
// radius.
constexpr long double_bits = 41;
constexpr long linear_bits = 18;
// Open cells that are fewer than this many lengths apart share a linear enclosure.
constexpr long cluster_lengths = 256;

struct OpenCell {
  std::size_t index;
  Real from;
  Real to;
  Rational length;
};

class Bisection {
 public:
  Bisection(const Branches& branches, TowerProof& proof, SegmentIndex at, Job& job)
      : branches_(branches), proof_(proof), at_(at), floors_(proof.floors_of(at)), job_(job) {}

  Refined refine(const BisectionGoal& goal) {
    const Rational enough = power_of_two(-goal.bits);
    std::optional<Rational> record;
    int idle_rounds = 0;
    for (;;) {
      const std::vector<CountedCell>& cells = proof_[at_].cells;
      Rational loss = 0;
      std::vector<OpenCell> open;
      for (std::size_t i = 0; i < cells.size(); ++i) {
        if (gap_of(cells[i].count()) <= 0) continue;
        const Real& from = i == 0 ? proof_[at_.strip].from : cells[i - 1].to();
        open.push_back({i, from, cells[i].to(), (cells[i].to() - from).enclose(goal.bits + 24).upper.value});
        loss += open.back().length * gap_of(cells[i].count());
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
        return cell.length * gap_of(cells[cell.index].count()) < negligible;
      });
      split(open);
    }
  }

 private:
  void split(const std::vector<OpenCell>& open) {
    const std::size_t parts = std::max<std::size_t>(2, lanes_in_round / (open.size() * floors_.from->size()));
    std::list<LinearEnclosure> used;
    std::vector<CellSplit> splits;
    for (std::size_t i = 0; i < open.size(); ++i) {
      const OpenCell& cell = open[i];
      CellSplit& next = splits.emplace_back(CellSplit{cell.index});
      if (bits_for(cell.length / parts) > double_bits)
        next.linear = linear_enclosure_for(std::span(open).subspan(i), parts, used);
      for (std::size_t part = 1; part < parts; ++part) {
        next.points.emplace_back(
            dyadic_between(cell.from, cell.to, static_cast<double>(part) / static_cast<double>(parts)));
      }
    }
    linear_enclosures_ = std::move(used);
    proof_.split_cells(branches_, at_, splits, job_);
    effort_ += static_cast<double>(floors_.top - floors_.bottom) *
               floor_cost(branches_, open.size() * parts * floors_.from->size());
  }

  // For the first of `open`: one that is still sharp enough, or a new one that also takes in its neighbours.
  const LinearEnclosure* linear_enclosure_for(std::span<const OpenCell> open, std::size_t parts,
                                              std::list<LinearEnclosure>& used) {
    const OpenCell& first = open.front();
    const Cell cell(first.from, first.to);
    const auto serves = [&](const LinearEnclosure& linear) {
      return linear.radius() * parts <= first.length * power_of_two(linear_bits) && linear.surely_holds(cell);
    };
    if (const auto old = std::ranges::find_if(linear_enclosures_, serves); old != linear_enclosures_.end())
      used.splice(used.end(), linear_enclosures_, old);
    if (const auto found = std::ranges::find_if(used, serves); found != used.end()) return &*found;
    const Real limit = first.to + first.length * cluster_lengths;
    const auto last = std::find_if(open.begin(), open.end(),
                                   [&](const OpenCell& other) { return !is_surely_less(other.to, limit); }) -
                      1;
    std::optional<LinearEnclosure> made =
        LinearEnclosure::of(branches_, floors_, Cell(first.from, last->to), job_);
    if (!made) return nullptr;
    effort_ += static_cast<double>(made->floor() - floors_.bottom) * floor_cost(branches_, 1) * 400 *
               static_cast<double>(floors_.from->size());
    return &used.emplace_back(*made);
  }

  const Branches& branches_;
  TowerProof& proof_;
  SegmentIndex at_;
  MarkedFloors floors_;
  Job& job_;
  std::list<LinearEnclosure> linear_enclosures_;
  double effort_ = 0;
};

}  // namespace

Refined bisect_open_cells(const Branches& branches, TowerProof& proof, SegmentIndex at,
                          const BisectionGoal& goal, Job& job) {
  return Bisection(branches, proof, at, job).refine(goal);
}

}  // namespace rotcert::core
