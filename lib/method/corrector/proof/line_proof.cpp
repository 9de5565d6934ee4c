#include "method/corrector/proof/line_proof.hpp"
#include <cmath>
#include <mutex>
#include "job/parallel_for.hpp"
#include "method/proof/witness.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t intervals_in_run = most_lanes - 1;
constexpr std::size_t most_runs_in_task = 32;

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
        for (const auto& [formula, box, chance] : noise.parts) {
          state.cells.emplace_back(pieces_.size(), box, chance, &noise.density);
          pieces_.push_back(LiftPiece::pieces_of(formula, box));
          is_continuous_ = is_continuous_ || !box.empty();
        }
      },
      [&](const Markov& chain) {
        displacement_ = displacement_of(model);
        for (const std::vector<Real>& row : *chain.transitions) {
          State& state = states_.emplace_back(State{{NoiseCell(pieces_.size(), {}, point_range(1), nullptr)}, {}});
          pieces_.push_back(LiftPiece::pieces_of(lifts[pieces_.size()], {}));
          for (std::size_t next = 0; next < row.size(); ++next) {
            if (row[next] != 0) state.targets.push_back({next, chance_in_doubles(row[next])});
          }
        }
      },
      [&](Cycle) { refuse(); }, [&](const Translation&) { refuse(); }, [&](Expanding) { refuse(); });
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
  return {displacement_.size.value * (displacement_.is_uniform ? chance : std::sqrt(chance)) + 2 * chance * line_size};
}

LineProof::Diagnosis::Blame LineProof::add_cell(const NoiseCell& cell, std::size_t state, const Knots& knots, std::span<const Line> lines,
                                                std::size_t first, std::span<GainShare> sums, std::span<std::uint8_t> is_rough) const {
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
                                   ((i >= 2 && !forms.at(i - 2).is_linear) || (i + 2 < count && !forms.at(i + 2).is_linear) || count < 4);
        GainShare share;
        for (const auto& [target, chance] : states_[state].targets)
          share.add(chance, share_of(form, cell, knots, run + i, lines[state], lines[target], is_rough_in_w));
        if (!form.is_linear && !is_rough_in_w) is_rough[run + i - first] = 1;
        const double lost = share.lost.value > 0 ? lost_error(cell.chance.centre, lines[state].size().value).value : 0;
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
Bounds<double> LineProof::gain_of(const Knots& knots, std::span<const Line> lines, const Bounds<std::optional<double>>& aims,
                                  Diagnosis& diagnosis) const {
  const std::size_t runs = (knots.intervals() + intervals_in_run - 1) / intervals_in_run;
  const std::size_t task_size = intervals_in_run * std::clamp<std::size_t>(runs / 8, 1, most_runs_in_task);
  double line_size = 0;
  for (const Line& line : lines) line_size = std::max(line_size, line.size().value);
  Bounds<double> gain{{std::numeric_limits<double>::max()}, {std::numeric_limits<double>::lowest()}};
  std::mutex merging;
  parallel_for((knots.intervals() + task_size - 1) / task_size, [&](std::size_t task) {
    const std::size_t first = task * task_size;
    const std::size_t count = std::min(task_size, knots.intervals() - first);
    for (std::size_t state = 0; state < states_.size(); ++state) {
      const auto& [cells, targets] = states_[state];
      std::vector<GainShare> sums(count);
      std::vector<Diagnosis::Blame> blames;
      for (const NoiseCell& cell : cells)
        blames.push_back(add_cell(cell, state, knots, lines, first, sums, std::span(diagnosis.is_rough).subspan(first, count)));
      const double roundings = static_cast<double>(cells.size() + targets.size() + 16) * 0x1p-52;
      const double raised = 1 + 0x1p-40 + roundings;
      const std::scoped_lock lock(merging);
      for (std::size_t i = 0; i < count; ++i) {
        const GainShare& sum = sums[i];
        const double spread = sum.spread.value + lost_error(sum.lost.value + tails_.value, line_size).value;
        const double common = spread + roundings * (sum.size.value + 1);
        const auto [least, most] = std::minmax(sum.start, sum.end);
        insist(std::isfinite(least + most + common + sum.below.value + sum.above.value), "a gain is not a number");
        gain.lower.value = std::min(gain.lower.value, least - (sum.below.value + common) * raised);
        gain.upper.value = std::max(gain.upper.value, most + (sum.above.value + common) * raised);
        diagnosis.spread = std::max(diagnosis.spread, spread);
        const auto raise = [](float& kept, double error) { kept = std::max(kept, static_cast<float>(std::min(error, 1e30))); };
        if (aims.lower.value) raise(diagnosis.below[first + i], *aims.lower.value - least + sum.below.value);
        if (aims.upper.value) raise(diagnosis.above[first + i], most + sum.above.value - *aims.upper.value);
      }
      for (std::size_t cell = 0; state == 0 && cell < cells.size(); ++cell) {
        // Ties are broken by the side, so that the threads' order does not matter.
        Diagnosis::Blame& kept = diagnosis.cells[cell];
        if (std::pair(blames[cell].error, blames[cell].side) > std::pair(kept.error, kept.side)) kept = blames[cell];
      }
    }
  });
  return gain;
}

ProvedEnclosure LineProof::from(LineWitness witness, const Bounds<double>& aims, Diagnosis& diagnosis, Job& job) const {
  const Knots knots(witness.depths);
  const std::size_t size = knots.intervals();
  diagnosis = {std::vector<float>(size), std::vector<float>(size), std::vector<std::uint8_t>(size), 0,
               std::vector<Diagnosis::Blame>(states_.front().cells.size())};
  const auto gain_with = [&](const LineValues& values, const Bounds<std::optional<double>>& own_aims) {
    insist(values.size() == states_.size(), "there is not one line for each state");
    std::vector<Line> lines;
    for (const std::vector<std::int64_t>& row : values) lines.emplace_back(knots, row, witness.scale_bits, is_continuous_);
    for (const auto& [cells, targets] : states_) {
      const double shares = static_cast<double>(size * cells.size()) * (static_cast<double>(targets.size()) + 0.5);
      job.record(size * cells.size(), shares * (is_continuous_ ? 120 : 50));
    }
    return gain_of(knots, lines, own_aims, diagnosis);
  };
  const bool is_shared = witness.upper.empty();
  Bounds<double> gain = gain_with(witness.lower, {{aims.lower.value}, {is_shared ? std::optional(aims.upper.value) : std::nullopt}});
  if (!is_shared) gain.upper = gain_with(witness.upper, {{}, {aims.upper.value}}).upper;
  const Range range = with_margin({{Rational(gain.lower.value)}, {Rational(gain.upper.value)}});
  const Rational quadrature = std::min(Rational(diagnosis.spread) * ratio(5, 2), width_of(range));
  return {*model_, Method::corrector, {range}, {width_of(range) - quadrature, quadrature}, witness_of(std::move(witness))};
}

}  // namespace rotcert::core
