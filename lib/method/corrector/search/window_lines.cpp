#include <fmt/core.h>
#include <cmath>
#include <numeric>
#include "method/corrector/search/line_searches.hpp"
#include "method/corrector/search/line_values.hpp"
#include "method/corrector/search/window_equation.hpp"
#include "method/corrector/search/window_mesh.hpp"

namespace rotcert::core {
namespace {

// A width is two errors and the margin.
constexpr double errors_in_width = 2.55;
// Each pass aims at this share of the last one's error.
constexpr double aim_share = 0.35;
// The search is given up after so many passes, or so much growth, without a tenth off the width.
constexpr int most_idle_passes = 50;
constexpr double most_idle_growth = 64;
constexpr std::size_t most_noise_cells = 1U << 15U;

// Solves for a line, proves it, and splits the intervals and the cells that add most to the width.
class WindowLines final : public Strategy {
 public:
  WindowLines(LineProof& proof, const LineGoal& goal)
      : proof_(proof),
        first_cells_(cells()),
        scale_bits_(goal.scale_bits),
        goal_(goal.width / errors_in_width) {}

  bool improve(const Stage& stage) override {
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

  [[nodiscard]] std::optional<double> rate() const override { return cells() > 2 * first_cells_ ? 0.8 : 1.6; }

  [[nodiscard]] std::string obstacle() const override { return obstacle_; }

 private:
  [[nodiscard]] std::size_t cells() const { return proof_.states().front().cells.size(); }

  bool pass(const Stage& stage) {
    Job& job = stage.job;
    const Knots knots(mesh_.depths);
    job.set_activity(fmt::format("corrector on {} knots", knots.intervals()));
    // The first line is 0, which is the best one if the average depends on the start.
    std::vector<double> rises;
    if (best_) {
      const WindowEquation equation(proof_, knots, job);
      for (WindowMesh::Side& side : mesh_.sides) {
        side.aim = equation.solve(side.values, mesh_.is_lopsided,
                                  &side == &mesh_.sides.front() ? Round::down : Round::up,
                                  aim_ / 4 / static_cast<double>(mesh_.sides.size()), job);
      }
      rises = equation.rises(mesh_.sides.front().values);
    }
    LineProof::Diagnosis diagnosis;
    const ProvedEnclosure proved = proof_.from(
        mesh_.witness(scale_bits_), {{mesh_.sides.front().aim}, {mesh_.sides.back().aim}}, diagnosis, job);
    const Rational width = width_of(proved.rho().range);
    const bool is_first = !best_;
    if (is_first || width < width_of(best_->rho().range)) stage.offer(*(best_ = proved));
    if (is_first || width <= stage.width) return true;
    const double error = to_double(width, Round::up) / errors_in_width;
    aim_ = std::max(goal_, std::min(aim_, aim_share * error));
    return is_gaining(error) && refine(diagnosis, rises, job);
  }

  bool is_gaining(double error) {
    const auto size = static_cast<double>(mesh_.depths.size() * cells());
    if (error < 0.9 * idle_.error) idle_ = {error, size};
    if (++idle_.passes <= most_idle_passes && size <= most_idle_growth * std::max(idle_.size, 4096.0))
      return true;
    obstacle_ = "Finer broken lines have stopped gaining.";
    return false;
  }

  // The cells that make up most of their error.
  [[nodiscard]] static std::vector<std::size_t> cells_to_halve(const LineProof::Diagnosis& diagnosis,
                                                               double allowed) {
    if (diagnosis.spread <= allowed) return {};
    std::vector<std::size_t> order(diagnosis.cells.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(),
                             [&](std::size_t cell) { return diagnosis.cells[cell].error; });
    double left = 0;
    for (const auto& cell : diagnosis.cells) left += cell.error;
    left *= std::clamp(1.5 * (1 - allowed / diagnosis.spread), 0.3, 0.9);
    std::size_t count = 0;
    for (; count < order.size() && left > 0; ++count) left -= diagnosis.cells[order[count]].error;
    order.resize(count);
    return order;
  }

  bool refine(const LineProof::Diagnosis& diagnosis, std::span<const double> rises, Job& job) {
    std::vector<std::size_t> halved = cells_to_halve(diagnosis, 0.6 * aim_);
    std::erase_if(halved, [&](std::size_t cell) { return proof_.states().front().cells[cell].box.empty(); });
    const std::vector<std::uint8_t> was_lopsided = mesh_.is_lopsided;
    const std::vector<std::uint8_t> times = mesh_.plan(
        diagnosis.errors, rises, std::max(aim_ - std::min(diagnosis.spread, 0.6 * aim_), diagnosis.spread / 3));
    std::size_t size = 0;
    for (const std::uint8_t halvings : times) size += std::size_t{1} << halvings;
    const bool has_changed = !halved.empty() || size > times.size() || was_lopsided != mesh_.is_lopsided;
    if (!has_changed) {
      // What is left of the width may be the gap between two lines, or a solution that has not settled.
      aim_ /= 2;
      return true;
    }
    const double bytes = static_cast<double>(size) *
                         (260 + static_cast<double>(cells() + halved.size()) * WindowEquation::entry_bytes);
    if (bytes > job.memory_limit() || size > most_knots || cells() + halved.size() > most_noise_cells) {
      obstacle_ = limit_on_lines(bytes, job);
      return false;
    }
    mesh_.split(times);
    for (const std::size_t cell : halved)
      proof_.halve(cell, diagnosis.cells[cell].side.value_or(longest_side(cell)));
    job.record(0, 4e4 * static_cast<double>(halved.size()));
    return true;
  }

  // As a share of that side of the cell's part.
  std::size_t longest_side(std::size_t index) {
    const NoiseCell& cell = proof_.states().front().cells[index];
    std::vector<double>& wholes = first_halves_[cell.part];
    for (std::size_t side = wholes.size(); side < cell.sides.size(); ++side)
      wholes.push_back(cell.sides[side].half.centre);
    std::size_t longest = 0;
    for (std::size_t side = 1; side < wholes.size(); ++side) {
      if (cell.sides[side].half.centre * wholes[longest] > cell.sides[longest].half.centre * wholes[side])
        longest = side;
    }
    return longest;
  }

  LineProof& proof_;
  WindowMesh mesh_;
  /// For each part, the half sides of its first cell.
  std::map<std::size_t, std::vector<double>> first_halves_;
  std::size_t first_cells_ = 0;
  int scale_bits_ = 0;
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

std::unique_ptr<Strategy> window_lines(LineProof& proof, const LineGoal& goal) {
  return std::make_unique<WindowLines>(proof, goal);
}

}  // namespace rotcert::core
