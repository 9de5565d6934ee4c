#include <fmt/core.h>
#include <cmath>
#include <numeric>
#include "method/corrector/search/line_equation.hpp"
#include "method/corrector/search/line_mesh.hpp"
#include "method/corrector/search/strategies.hpp"

namespace rotcert::core {
namespace {

constexpr long finest_line_bits = 44;
// A width is two errors and the margin.
constexpr double errors_in_width = 2.55;
// Each pass aims at this share of the last one's error, and splits what has this share of its aim.
constexpr double aim_share = 0.35;
constexpr double split_share = 0.8;
// The search is given up after so many passes, or so much growth, without a tenth off the width.
constexpr int most_idle_passes = 50;
constexpr double most_idle_growth = 64;
constexpr std::size_t most_noise_cells = 1U << 15U;

// Solves for a line, proves it, and splits the intervals and the cells that add most to the width.
class LineSearch final : public Strategy {
 public:
  explicit LineSearch(const Model& model) : model_(model) {}

  bool improve(const Stage& stage) override {
    if (!proof_) start(stage);
    bool goes_on = true;
    for (credit_ += stage.effort; goes_on && (credit_ > 0 || !best_);) {
      const double before = stage.job.effort();
      goes_on = pass(stage);
      credit_ -= stage.job.effort() - before;
      if (width_of(best_.value().rho().range) <= stage.width) break;
    }
    stage.offer(best_.value());
    return goes_on;
  }

  [[nodiscard]] std::optional<double> rate() const override {
    if (!proof_ || !proof_->is_continuous()) return 1.3;
    return cells() > 2 * first_cells_ ? 0.8 : 1.6;
  }

  [[nodiscard]] std::string obstacle() const override { return obstacle_; }

 private:
  [[nodiscard]] LineMesh& mesh() { return mesh_.value(); }
  [[nodiscard]] std::size_t cells() const {
    const auto& states = proof_.value().states();
    return states.size() * states.front().cells.size();
  }

  void start(const Stage& stage) {
    const long bits = std::min(bits_for(stage.width), finest_line_bits);
    LineProof& proof = proof_.emplace(model_, bits + 2, stage.job);
    first_cells_ = cells();
    scale_bits_ = static_cast<int>(bits) + 8;
    jump_depth_ = std::clamp(static_cast<int>(bits) + 7, 16, deepest_knot);
    goal_ = std::max(to_double(std::min(stage.width, Rational(1)), Round::down), std::ldexp(1.0, -finest_line_bits)) / errors_in_width;
    for (const LineProof::State& state : proof.states()) {
      for (const NoiseCell& cell : state.cells) {
        for (const LiftPiece& piece : proof.pieces_of(cell)) {
          if (piece.start() > 0 || model_.jumps_at_zero) breaks_.push_back(piece.start());
        }
      }
    }
    std::ranges::sort(breaks_);
    breaks_.erase(std::unique(breaks_.begin(), breaks_.end()), breaks_.end());
    mesh_.emplace(proof.states().size(), breaks_, jump_depth_);
  }

  bool pass(const Stage& stage) {
    Job& job = stage.job;
    const Knots knots(mesh().depths);
    job.set_activity(fmt::format("corrector on {} knots", knots.intervals()));
    // The first line is 0, which is the best one if the average depends on the start.
    if (best_) {
      const LineEquation equation(proof_.value(), knots, job);
      for (LineMesh::Side& side : mesh().sides) side.aim = equation.solve(side.values, LineMesh::offsets_of(side, knots), aim_ / 4, job);
    }
    LineProof::Diagnosis diagnosis;
    const ProvedEnclosure proved =
        proof_.value().from(mesh().witness(scale_bits_), {{mesh().sides.front().aim}, {mesh().sides.back().aim}}, diagnosis, job);
    const Rational width = width_of(proved.rho().range);
    const bool is_first = !best_;
    if (is_first || width < width_of(best_->rho().range)) stage.offer(*(best_ = proved));
    if (is_first || width <= stage.width) return true;
    const double error = to_double(width, Round::up) / errors_in_width;
    aim_ = std::max(goal_, std::min(aim_, aim_share * error));
    return is_gaining(error) && refine(knots, diagnosis, job);
  }

  bool is_gaining(double error) {
    const auto size = static_cast<double>(mesh().depths.size() * cells());
    if (error < 0.9 * idle_.error) idle_ = {error, size};
    if (++idle_.passes <= most_idle_passes && size <= most_idle_growth * std::max(idle_.size, 4096.0)) return true;
    obstacle_ = "Finer broken lines have stopped gaining.";
    return false;
  }

  // The cells that make up most of their error.
  [[nodiscard]] static std::vector<std::size_t> cells_to_halve(const LineProof::Diagnosis& diagnosis, double allowed) {
    if (diagnosis.spread <= allowed) return {};
    std::vector<std::size_t> order(diagnosis.cells.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t cell) { return diagnosis.cells[cell].error; });
    double left = 0;
    for (const auto& cell : diagnosis.cells) left += cell.error;
    left *= std::clamp(1.5 * (1 - allowed / diagnosis.spread), 0.3, 0.9);
    std::size_t count = 0;
    for (; count < order.size() && left > 0; ++count) left -= diagnosis.cells[order[count]].error;
    order.resize(count);
    return order;
  }

  // Beside a jump, each line is given the slack that its side lacks.
  void leave_slack(const Knots& knots, std::size_t interval, const LineProof::Diagnosis& diagnosis, double allowed) {
    std::vector<LineMesh::Side>& sides = mesh().sides;
    if (sides.size() == 1) sides.push_back(sides.front());
    const auto add = [&](LineMesh::Side& side, double offset) {
      for (const std::size_t knot : {interval, (interval + 1) % knots.intervals()})
        side.offsets[knots[knot]] = std::clamp(side.offsets[knots[knot]] + offset, -4.0, 4.0);
    };
    if (diagnosis.below[interval] > allowed) add(sides.front(), -1.1 * diagnosis.below[interval]);
    if (diagnosis.above[interval] > allowed) add(sides.back(), 1.1 * diagnosis.above[interval]);
  }

  bool refine(const Knots& knots, const LineProof::Diagnosis& diagnosis, Job& job) {
    LineProof& proof = proof_.value();
    std::vector<std::size_t> halved = cells_to_halve(diagnosis, 0.6 * aim_);
    std::erase_if(halved, [&](std::size_t cell) { return proof.states().front().cells[cell].box.empty(); });
    const double allowed = split_share * (aim_ - std::min(diagnosis.spread, 0.6 * aim_));
    std::vector<std::uint8_t> times(knots.intervals());
    std::size_t size = 0;
    bool has_changed = !halved.empty();
    for (std::size_t k = 0; k < times.size(); size += std::size_t{1} << times[k++]) {
      const double error = std::max(diagnosis.below[k], diagnosis.above[k]);
      if (error <= allowed) continue;
      const auto next_break = std::ranges::lower_bound(breaks_, knots[k] - 1);
      const bool is_at_break = (next_break != breaks_.end() && *next_break <= knots[k + 1]) || (k + 1 == times.size() && model_.jumps_at_zero);
      if (knots.depth(k) >= jump_depth_ && (is_at_break || diagnosis.is_rough[k] != 0)) {
        leave_slack(knots, k, diagnosis, allowed);
        has_changed = true;
      } else if (knots.depth(k) < deepest_knot) {
        times[k] = static_cast<std::uint8_t>(std::min(error > 12 * allowed ? 2 : 1, deepest_knot - knots.depth(k)));
        has_changed = true;
      }
    }
    if (!has_changed) {
      // What is left of the width may be the gap between two lines, or a solution that has not settled.
      aim_ /= 2;
      return true;
    }
    const auto lines = static_cast<double>(mesh().sides.size() * proof.states().size());
    const double bytes = static_cast<double>(size) * (48 + 56 * lines + (proof.is_continuous() ? 100 : 0) +
                                                      static_cast<double>(cells() + halved.size()) * LineEquation::entry_memory(proof.is_continuous()));
    if (bytes > job.memory_limit() || size > most_knots || cells() + halved.size() > most_noise_cells) {
      obstacle_ = bytes > job.memory_limit()
                      ? fmt::format("A finer broken line would need {:.2g} GB, which is over the memory limit.", bytes / 1e9)
                      : "The broken line has as many knots or cells as it may have.";
      return false;
    }
    mesh().split(times);
    for (const std::size_t cell : halved) proof.halve(cell, diagnosis.cells[cell].side.value_or(longest_side(cell)));
    job.record(0, 4e4 * static_cast<double>(halved.size()));
    return true;
  }

  // As a share of that side of the cell's part.
  std::size_t longest_side(std::size_t index) {
    const NoiseCell& cell = proof_.value().states().front().cells[index];
    std::vector<double>& wholes = first_halves_[cell.part];
    for (std::size_t side = wholes.size(); side < cell.sides.size(); ++side) wholes.push_back(cell.sides[side].half.centre);
    std::size_t longest = 0;
    for (std::size_t side = 1; side < wholes.size(); ++side) {
      if (cell.sides[side].half.centre * wholes[longest] > cell.sides[longest].half.centre * wholes[side]) longest = side;
    }
    return longest;
  }

  const Model& model_;
  std::optional<LineProof> proof_;
  std::optional<LineMesh> mesh_;
  std::vector<std::int64_t> breaks_;
  /// For each part, the half sides of its first cell.
  std::map<std::size_t, std::vector<double>> first_halves_;
  std::size_t first_cells_ = 0;
  int scale_bits_ = 0;
  int jump_depth_ = 0;
  /// The errors that would be small enough, in the end and in the next pass.
  double goal_ = 0;
  double aim_ = 0.1;
  double credit_ = 0;
  /// Since the width last fell by a tenth.
  struct {
    double error = std::numeric_limits<double>::infinity();
    double size = 0;
    int passes = 0;
  } idle_;
  std::optional<ProvedEnclosure> best_;
  std::string obstacle_;
};

}  // namespace

std::unique_ptr<Strategy> line_strategy(const Model& model) {
  return is_noise(model.base) ? std::make_unique<LineSearch>(model) : nullptr;
}

}  // namespace rotcert::core
