// On an interval without knots V(x) is affine. So Lemma 19.1 puts each cell's share of the gain between two
// chords, and the gain lies within the hull of the sums at the two ends. Where that is too wide, the interval
// or the cells are halved.
#include "sweep.hpp"

#include "sharp_gain.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr std::size_t most_sweep_cells = 1U << 21U;
constexpr std::uint64_t most_work_on_interval = std::uint64_t{1} << 33U;
// Neighbours need much the same cells, but those that a moving kink has left behind only cost time.
constexpr std::size_t intervals_between_resets = 16;
constexpr std::uint64_t cell_work = 4;
// Under finitely many maps, an interval that needs more pieces than this is left to Arb.
constexpr std::size_t most_pieces_in_doubles = 24;

enum class Approach { linear, by_range };

struct SweepCell {
  std::size_t part;
  NoiseCells::Cell cell{};
  /// Its share of the gain.
  Bounds<Range> ends{};
  /// These only steer the splitting.
  double error_in_x = 0;
  double error_in_w = 0;
  std::size_t axis = 0;
};

struct SweepSum {
  Bounds<Range> ends;
  double error_in_x = 0;
  double error_in_w = 0;
};

class Sweep {
 public:
  explicit Sweep(GainProblem problem) : problem_(std::move(problem)), height_(problem_.line->height()) {
    for (const NextLine& next : problem_.next) height_ = std::max(height_, next.line->height());
  }

  void run(const std::vector<Ticks>& places) {
    for (std::size_t k = 0; k + 1 < places.size(); ++k) {
      if (k % intervals_between_resets == 0) {
        cells_.clear();
        for (std::size_t part = 0; part < problem_.parts.size(); ++part) cells_.push_back({part});
      }
      if (prove_in_doubles({places[k], places[k + 1]})) continue;
      if (problem_.finite_maps.empty()) fail(Verdict::undecided, ends_.lower);
      if (!sharp_) sharp_.emplace(problem_);
      if (const Verdict verdict = sharp_->prove({places[k], places[k + 1]}); verdict != Verdict::verified)
        fail(verdict, places[k]);
    }
  }

 private:
  bool prove_in_doubles(const Bounds<Ticks>& ends) {
    last_work_ = work_done() + most_work_on_interval;
    open_ = {ends};
    for (std::size_t pieces = 0; !open_.empty(); ++pieces) {
      ends_ = open_.back();
      open_.pop_back();
      if ((pieces == most_pieces_in_doubles && !problem_.finite_maps.empty()) || !prove_or_halve())
        return false;
    }
    return true;
  }

  // Lemma 16.3.
  [[nodiscard]] double price_of_leaving_out(double chance) const {
    return raised(problem_.norm * std::sqrt(chance) + 2 * chance * height_);
  }

  // Returns the mean of the next corrector at the two ends, and adds up the errors that each variable causes.
  Bounds<Range> mean_of_next(const NextLine& next, const NoiseCells::Picture& picture, double& per_blame,
                             SweepCell& cell, std::array<double, most_axes>& errors) const {
    const double weight = next.chance.upper;
    const auto mean = picture.model ? mean_over_cell(*next.line, *picture.model) : std::nullopt;
    if (!mean) {
      const Range values = values_over(*next.line, picture.range);
      per_blame += weight * values.radius() / total_blame(picture);
      return {values, values};
    }
    per_blame += weight * mean->per_error;
    cell.error_in_x += weight * mean->from_chord;
    errors[picture.main_axis] += weight * mean->from_density;
    errors[index_of_greatest(picture.variances)] += weight * mean->from_others;
    return mean->ends;
  }

  static double total_blame(const NoiseCells::Picture& picture) {
    double total = picture.blame_on_x + 0x1p-500;
    for (const double blame : picture.blame) total += blame;
    return total;
  }

  static std::size_t index_of_greatest(const std::array<double, most_axes>& values) {
    return static_cast<std::size_t>(std::ranges::max_element(values) - values.begin());
  }

  void assess(SweepCell& cell, Approach approach = Approach::linear) {
    spend(cell_work * problem_.next.size());
    NoiseCells& part = problem_.parts[cell.part];
    const Range chance = part.chance_of(cell.cell);
    NoiseCells::Picture picture = part.picture({in_turns(ends_.lower), in_turns(ends_.upper)}, cell.cell);
    if (approach == Approach::by_range && picture.model) {
      const LinearModel& model = *picture.model;
      picture.range = within(picture.range, hull(model.ends.lower, model.ends.upper) +
                                                plus_or_minus(raised(model.error + model.reach)));
      picture.model.reset();
    }
    std::array<double, most_axes> errors{};
    double per_blame = 0;
    cell.error_in_x = 0;
    if (picture.range.is_bounded()) {
      Bounds<Range> gain{-here_.lower, -here_.upper};
      for (const NextLine& next : problem_.next) {
        const Bounds<Range> mean = mean_of_next(next, picture, per_blame, cell, errors);
        for (const Side side : both_sides) gain[side] = gain[side] + next.chance * mean[side];
      }
      cell.ends = {chance * gain.lower, chance * gain.upper};
    } else {
      const double price = price_of_leaving_out(chance.upper);
      cell.ends = {plus_or_minus(price), plus_or_minus(price)};
      per_blame = price / chance.upper / total_blame(picture);
    }
    cell.error_in_x = chance.upper * (cell.error_in_x + per_blame * picture.blame_on_x);
    cell.error_in_w = 0;
    for (std::size_t i = 0; i < part.dimension(); ++i)
      cell.error_in_w += chance.upper * (errors[i] += per_blame * picture.blame[i]);
    cell.axis = index_of_greatest(errors);
  }

  [[nodiscard]] SweepSum sum_of_cells() const {
    spend(cells_.size() / 8);
    const Range tails = plus_or_minus(price_of_leaving_out(problem_.tails));
    SweepSum sum{{tails, tails}};
    for (const SweepCell& cell : cells_) {
      for (const Side side : both_sides) sum.ends[side] = sum.ends[side] + cell.ends[side];
      sum.error_in_x += cell.error_in_x;
      sum.error_in_w += cell.error_in_w;
    }
    return sum;
  }

  // The end of the interval at which a threshold is missed by most. Empty only if none is missed.
  [[nodiscard]] std::optional<Side> worst_end(const SweepSum& sum) const {
    std::optional<Side> worst;
    double most = 0;
    for (const auto& [side, enough, hopeless] : problem_.thresholds) {
      for (const Side end : both_sides) {
        const Range& gain = sum.ends[end];
        if (inward(side) * gain[side] >= inward(side) * enough) continue;
        if (inward(side) * gain[opposite(side)] < inward(side) * hopeless &&
            problem_.inside.lower <= ends_[end] && ends_[end] <= problem_.inside.upper)
          fail(Verdict::refuted, ends_[end]);
        const double miss = std::abs(enough - gain[side]);
        if (!worst || miss > most) worst = end;
        most = std::max(most, miss);
      }
    }
    return worst;
  }

  [[noreturn]] static void fail(Verdict verdict, Ticks place) {
    throw Rejection(verdict, "that the corrector's gain is within the bounds claimed, near x = " +
                                 std::to_string(in_turns(place)));
  }

  // Halves each cell that has at least its share of the error. Returns whether there was any.
  bool halve_cells(double error) {
    const std::size_t count = cells_.size();
    for (std::size_t i = 0; i < count && cells_.size() < most_sweep_cells; ++i) {
      if (!(cells_[i].error_in_w * static_cast<double>(count) > 0.75 * error)) continue;
      const auto halves = problem_.parts[cells_[i].part].halves(cells_[i].cell, cells_[i].axis);
      if (!halves) continue;
      cells_[i].cell = (*halves)[0];
      cells_.push_back({cells_[i].part, (*halves)[1]});
      assess(cells_[i]);
      assess(cells_.back());
    }
    return cells_.size() > count;
  }

  // Where V is steep, its range may be better than its chord on the one side that matters.
  bool holds_by_ranges() {
    for (SweepCell& cell : cells_) assess(cell, Approach::by_range);
    return !worst_end(sum_of_cells());
  }

  // Returns false if it can do neither. The cells always fill the parts. The worse half comes first, so that a
  // false claim is refuted soon.
  bool prove_or_halve() {
    for (const Side side : both_sides)
      here_[side] = exactly(in_turns(ends_[side])) + problem_.line->mean_around(ends_[side], 0);
    for (SweepCell& cell : cells_) assess(cell);
    for (;;) {
      const SweepSum sum = sum_of_cells();
      const auto worst = worst_end(sum);
      if (!worst || (!problem_.finite_maps.empty() && holds_by_ranges())) return true;
      if (!(sum.error_in_x + sum.error_in_w > problem_.negligible) || work_done() > last_work_) return false;
      const bool can_halve = ends_.upper - ends_.lower > 1;
      if (sum.error_in_w > (can_halve ? sum.error_in_x : sum.error_in_x / 8)) {
        if (halve_cells(sum.error_in_w)) continue;
        return false;
      }
      if (!can_halve) return false;
      for (const Side kept : {opposite(*worst), *worst}) {
        open_.push_back(ends_);
        open_.back()[opposite(kept)] = (ends_.lower + ends_.upper) / 2;
      }
      return true;
    }
  }

  GainProblem problem_;
  /// At least sup |v| in this state and the next.
  double height_;
  std::vector<SweepCell> cells_;
  std::vector<Bounds<Ticks>> open_;
  /// The interval at hand, and V at its ends.
  Bounds<Ticks> ends_;
  Bounds<Range> here_;
  std::uint64_t last_work_ = 0;
  std::optional<SharpGain> sharp_;
};

}  // namespace

void prove_gain(GainProblem problem, const std::vector<Ticks>& places) {
  Sweep(std::move(problem)).run(places);
}

}  // namespace rotcert::checker
