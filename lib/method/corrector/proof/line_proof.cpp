#include "method/corrector/proof/line_proof.hpp"
#include <cmath>
#include <mutex>
#include "job/parallel_for.hpp"
#include "method/proof/witness.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t intervals_in_run = most_lanes - 1;
constexpr std::size_t most_runs_in_task = 32;
constexpr Bounds<double> no_gain{{std::numeric_limits<double>::max()}, {std::numeric_limits<double>::lowest()}};

DoubleBall chance_in_doubles(const Real& chance) { return ball_round(chance.to_doubles()); }

}  // namespace

LineProof::LineProof(const Model& model, long bits, Job& job) : model_(&model) {
  std::vector<Expr> lifts;
  for (const FibreMap& map : model.maps) lifts.push_back(map.lift);
  const auto refuse = [] { throw std::logic_error("a corrector needs independent or Markov noise"); };
  model.base.dynamics.match(
      [&](Independent) {
        const NoiseParts& noise = noise_.emplace(model, lifts, bits, job);
        displacement_ = noise.displacement;
        tails_ = {to_double(noise.tails.value, Round::up)};
        State& state = states_.emplace_back(State{{}, {{0, {1, 0}}}});
        for (const auto& [formula, box, chance, map] : noise.parts) {
          state.cells.emplace_back(pieces_.size(), box, chance, &noise.density);
          pieces_.push_back(LiftPiece::pieces_of(formula, box));
          is_continuous_ = is_continuous_ || !box.empty();
        }
      },
      [&](const Markov& chain) {
        displacement_ = displacement_of(model);
        for (const std::vector<Real>& row : *chain.transitions) {
          State& state =
              states_.emplace_back(State{{NoiseCell(pieces_.size(), {}, point_range(1), nullptr)}, {}});
          pieces_.push_back(LiftPiece::pieces_of(lifts[pieces_.size()], {}));
          for (std::size_t next = 0; next < row.size(); ++next) {
            if (row[next] != 0) state.targets.push_back({next, chance_in_doubles(row[next])});
          }
        }
      },
      [&](Cycle) { refuse(); }, [&](const Translation&) { refuse(); }, [&](Expanding) { refuse(); },
      [&](const Substituting&) { refuse(); }, [&](const SkewShift&) { refuse(); });
}

void LineProof::halve(std::size_t cell, std::size_t side) {
  std::vector<NoiseCell>& cells = states_.front().cells;
  const NoiseCell whole = cells.at(cell);
  const Span& span = whole.box.at(side);
  const auto [low, high] = parts_of(whole.box, side, (span.from + span.to) / 2);
  const NoiseParts& noise = noise_.value();
  // Both are made first, so that an interrupt cannot leave half of the cell out.
  NoiseCell first(whole.part, low, noise.parts[whole.part].chance, &noise.density);
  cells.emplace_back(whole.part, high, noise.parts[whole.part].chance, &noise.density);
  cells[cell] = std::move(first);
}

// Lemma 16.3. The square root is correctly rounded.
Upper<double> LineProof::lost_error(double chance, double line_size) const {
  return {displacement_.size.value * (displacement_.is_uniform ? chance : std::sqrt(chance)) +
          2 * chance * line_size};
}

LineProof::Diagnosis::Blame LineProof::add_cell(const NoiseCell& cell, std::size_t state,
                                                std::span<const Line> lines, std::size_t first,
                                                std::span<GainShare> sums) const {
  const Knots& knots = lines[state].knots();
  Diagnosis::Blame blame;
  std::vector<std::optional<GainShare>> shares(sums.size());
  std::array<LiftForm, intervals_in_run> forms;
  for (const LiftPiece& shared : pieces_[cell.part]) {
    const auto [own_first, own_end] = shared.intervals_in(knots);
    const std::size_t end = std::min(own_end, first + sums.size());
    if (std::max(own_first, first) >= end) continue;
    LiftPiece piece = shared;
    for (std::size_t run = std::max(own_first, first); run < end; run += intervals_in_run) {
      const std::size_t count = std::min(intervals_in_run, end - run);
      Watch::spend(count * states_[state].targets.size() / 8);
      piece.find_forms(cell, knots, run, std::span(forms).first(count));
      for (std::size_t i = 0; i < count; ++i) {
        const LiftForm& form = forms.at(i);
        // A jump in x spoils at most two intervals in a row.
        const bool is_rough_in_w = !form.is_linear && !cell.sides.empty() &&
                                   ((i >= 2 && !forms.at(i - 2).is_linear) ||
                                    (i + 2 < count && !forms.at(i + 2).is_linear) || count < 4);
        GainShare share;
        for (const auto& [target, chance] : states_[state].targets)
          share.add(chance, share_of(form, cell, run + i, lines[state], lines[target], is_rough_in_w));
        const double lost =
            share.lost.value > 0 ? lost_error(cell.chance.centre, lines[state].size().value).value : 0;
        if (const double error = cell.chance.centre * share.spread.value + lost; error > blame.error)
          blame = {error, form.is_linear && cell.tau.value < 1 ? std::optional(form.worst_side) : std::nullopt};
        std::optional<GainShare>& kept = shares[run + i - first];
        kept ? kept->include(share) : void(kept = share);
      }
    }
  }
  for (std::size_t i = 0; i < sums.size(); ++i) sums[i].add(cell.chance, shares[i].value());
  return blame;
}

// See "The arithmetic" in section 19 of the manual.
Bounds<double> LineProof::gain_of(std::size_t state, std::span<const Line> lines,
                                  const Bounds<std::optional<double>>& aims, Diagnosis& diagnosis) const {
  const std::size_t intervals = lines[state].knots().intervals();
  const std::size_t task_size =
      intervals_in_run * std::clamp<std::size_t>(intervals / intervals_in_run / 8, 1, most_runs_in_task);
  const std::vector<NoiseCell>& cells = states_[state].cells;
  const double roundings = static_cast<double>(cells.size() + states_[state].targets.size() + 32) * 0x1p-52;
  const double raised = 1 + 0x1p-40 + roundings;
  double line_size = 0;
  for (const Line& line : lines) line_size = std::max(line_size, line.size().value);
  Bounds<double> gain = no_gain;
  std::mutex merging;
  parallel_for((intervals + task_size - 1) / task_size, [&](std::size_t task) {
    const std::size_t first = task * task_size;
    std::vector<GainShare> sums(std::min(task_size, intervals - first));
    std::vector<Diagnosis::Blame> blames;
    blames.reserve(cells.size());
    for (const NoiseCell& cell : cells) blames.push_back(add_cell(cell, state, lines, first, sums));
    const std::scoped_lock lock(merging);
    for (std::size_t i = 0; i < sums.size(); ++i) {
      const GainShare& sum = sums[i];
      const double spread = sum.spread.value + lost_error(sum.lost.value + tails_.value, line_size).value;
      const double common = spread + roundings * (sum.size.value + 1);
      insist(std::isfinite(sum.start + sum.end + sum.least.value + sum.most.value + sum.below.value +
                           sum.above.value + sum.tilt + common),
             "a gain is not a number");
      const Bounds<double> range = sum.range();
      const double least = range.lower.value;
      const double most = range.upper.value;
      gain.lower.value = std::min(gain.lower.value, least - common * raised);
      gain.upper.value = std::max(gain.upper.value, most + common * raised);
      if (!is_continuous_) continue;
      diagnosis.spread = std::max(diagnosis.spread, spread);
      float& error = diagnosis.errors[first + i];
      for (const double miss :
           {aims.lower.value.value_or(least) - least, most - aims.upper.value.value_or(most)})
        error = std::max(error, static_cast<float>(std::min(miss, 1e30)));
    }
    for (std::size_t cell = 0; cell < diagnosis.cells.size(); ++cell) {
      // Ties are broken by the side, so that the threads' order does not matter.
      Diagnosis::Blame& kept = diagnosis.cells[cell];
      if (std::pair(blames[cell].error, blames[cell].side) > std::pair(kept.error, kept.side))
        kept = blames[cell];
    }
  });
  return gain;
}

ProvedEnclosure LineProof::from(LineWitness witness, const Bounds<double>& aims, Diagnosis& diagnosis,
                                Job& job) const {
  insist(witness.depths.size() == states_.size(), "there are not knots for each state");
  const std::vector<Knots> knots(witness.depths.begin(), witness.depths.end());
  diagnosis = {};
  if (is_continuous_)
    diagnosis = {std::vector<float>(knots.front().intervals()), 0,
                 std::vector<Diagnosis::Blame>(states_.front().cells.size())};
  const auto gain_with = [&](const LineValues& values, const Bounds<std::optional<double>>& own_aims) {
    insist(values.size() == states_.size(), "there is not one line for each state");
    std::vector<Line> lines;
    for (std::size_t state = 0; state < states_.size(); ++state)
      lines.emplace_back(knots[state], values[state], witness.scale_bits, is_continuous_);
    Bounds<double> gain = no_gain;
    for (std::size_t state = 0; state < states_.size(); ++state) {
      const std::size_t forms = knots[state].intervals() * states_[state].cells.size();
      job.record(forms, static_cast<double>(forms) * (30 + static_cast<double>(states_[state].targets.size()) *
                                                               (is_continuous_ ? 120 : 60)));
      const Bounds<double> own = gain_of(state, lines, own_aims, diagnosis);
      gain = {{std::min(gain.lower.value, own.lower.value)}, {std::max(gain.upper.value, own.upper.value)}};
    }
    return gain;
  };
  const bool is_shared = witness.upper.empty();
  Bounds<double> gain = gain_with(
      witness.lower, {{aims.lower.value}, {is_shared ? std::optional(aims.upper.value) : std::nullopt}});
  if (!is_shared) gain.upper = gain_with(witness.upper, {{}, {aims.upper.value}}).upper;
  const Range range = with_margin({{Rational(gain.lower.value)}, {Rational(gain.upper.value)}});
  const Rational quadrature = std::min(Rational(diagnosis.spread) * ratio(5, 2), width_of(range));
  return {*model_,
          Method::corrector,
          {range},
          {width_of(range) - quadrature, quadrature},
          witness_of(std::move(witness))};
}

}  // namespace rotcert::core
