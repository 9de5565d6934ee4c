#include "method/conjugacy/search/strategy.hpp"
#include <fmt/core.h>
#include "method/conjugacy/search/first_guess.hpp"
#include "method/conjugacy/search/newton.hpp"
#include "method/search/race.hpp"
#include "system/rational_axis.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t first_orbit_steps = 8192;
constexpr double setup_cost = 1e6;
// Each step of an orbit is stored, and read again for the guess.
constexpr double orbit_step_bytes = 200;
constexpr double guess_cost = 40;
// The shares of a stage's effort where the other methods are far from the goal, and where they are not.
constexpr double eager_share = 3;
constexpr double idle_share = 1.0 / 8;
// A candidate that is converging may spend this many stages' effort ahead.
constexpr double newton_overdraft = 16;
// A method that is asked for by name goes before the crude enclosure that backs it up.
constexpr double named_head_start = 2e7;
constexpr int coarsest_lead_bits = 3;
constexpr int finest_lead_bits = 35;

// Longer and longer orbits give a first guess each, which Newton's method then refines.
class Conjugacies final : public Strategy {
 public:
  Conjugacies(const Model& model, std::unique_ptr<ConjugacyProof> proof)
      : model_(model), proof_(std::move(proof)), credit_(proof_ ? named_head_start : 0) {}

  bool improve(const Stage& stage) override {
    const bool is_needed = stage.rival_effort > far_from_goal * stage.effort && !seems_hopeless_;
    const double fading = std::exp2(-std::max(0, attempts_ - 5));
    credit_ += stage.effort * (is_needed ? std::max(eager_share * fading, idle_share) : idle_share);
    for (;;) {
      const double overdraft = newton_ && newton_->is_converging() ? newton_overdraft * stage.effort : 0;
      const double cost = next_cost();
      if (cost > credit_ + std::min(overdraft, stage.rival_effort / 2) || spent_ + cost > stage.most_effort) {
        if (newton_ && spent_ + cost > stage.most_effort) prove_so_far(stage);
        return spent_ + cost <= stage.most_effort;
      }
      const double started = stage.job.effort();
      const Progress progress = advance(stage);
      credit_ -= stage.job.effort() - started;
      spent_ += stage.job.effort() - started;
      if (progress != Progress::going) return false;
    }
  }

  [[nodiscard]] std::optional<double> rate() const override { return std::nullopt; }

  [[nodiscard]] bool is_closing_in() const override { return newton_ && newton_->is_converging(); }

  [[nodiscard]] std::string obstacle() const override { return obstacle_; }

 private:
  enum class Progress { going, ended };

  [[nodiscard]] const CyclicSystem& system() const { return proof_->system(); }
  [[nodiscard]] std::size_t orbit_steps() const { return first_orbit_steps << (2 * attempts_); }

  [[nodiscard]] double next_cost() const {
    if (!floats_) return setup_cost;
    return newton_ ? newton_->cost() : static_cast<double>(orbit_steps()) * (floats_->cost() + guess_cost);
  }

  Progress advance(const Stage& stage) {
    if (!floats_) return set_up(stage.job);
    if (newton_) return refine(stage);
    if (static_cast<double>(orbit_steps()) * orbit_step_bytes > stage.job.memory_limit())
      return Progress::ended;
    start(stage.job);
    return Progress::going;
  }

  Progress set_up(Job& job) {
    job.record(0, setup_cost);
    if (!proof_) {
      auto found = ConjugacyProof::of(model_, job);
      if (const auto* reason = std::get_if<std::string>(&found)) {
        obstacle_ = fmt::format("The conjugacy method does not apply to this system, as {}.", *reason);
        return Progress::ended;
      }
      proof_ = std::move(std::get<0>(found));
    }
    floats_.emplace(system());
    return Progress::going;
  }

  void start(Job& job) {
    const std::size_t steps = orbit_steps();
    job.set_activity(fmt::format("seeking a conjugacy along {:.2g} steps", static_cast<double>(steps)));
    const TrialOrbit orbit(system(), floats_.value(), steps, 0, job);
    ++attempts_;
    job.record(0, static_cast<double>(steps) * guess_cost);
    const bool has_settled = orbit.error * static_cast<double>(steps) < 0.02;
    const auto resonance = has_settled ? resonance_of(orbit, system()) : std::nullopt;
    seems_hopeless_ = orbit.contracts && (!resonance || attempts_ > 3);
    std::optional<Candidate> first;
    lower_graph_.reset();
    upper_guess_.reset();
    if (resonance && system().has_matrices()) first = guess_diagonal(system(), orbit, *resonance);
    if (resonance && !system().has_matrices()) first = guess_graphs(orbit, *resonance, job);
    if (!first && has_settled && !orbit.contracts)
      first = system().has_matrices() ? guess_rotation(system(), orbit) : guess_conjugacy(system(), orbit);
    obstacle_ = orbit.contracts ? "Orbits contract, so there is no conjugacy to a rotation; and no smooth "
                                  "invariant graph was found."
                                : "No conjugacy to a rotation was found; the system may be near a resonance, "
                                  "or have no smooth one.";
    if (first) newton_.emplace(*proof_, *floats_, *std::move(first));
  }

  // Finds how far the lift can be moved both ways and stay locked, and takes the graphs of half that.
  std::optional<Candidate> guess_graphs(const TrialOrbit& orbit, const Resonance& resonance, Job& job) {
    const auto shifted = [&](double lead) {
      return TrialOrbit(system(), floats_.value(), orbit.moves.size(), lead, job);
    };
    const auto stays_locked = [&](int bits) {
      const double lead = std::ldexp(1, -bits);
      return std::ranges::all_of(std::array{lead, -lead}, [&](double shift) {
        return std::abs(shifted(shift).rho - orbit.rho) < lead / 1000;
      });
    };
    int locked = finest_lead_bits;
    for (int unlocked = coarsest_lead_bits; locked - unlocked > 2;) {
      const int middle = (locked + unlocked) / 2;
      (stays_locked(middle) ? locked : unlocked) = middle;
    }
    if (locked == finest_lead_bits) return std::nullopt;
    const double lead = std::ldexp(0.5, -locked);
    upper_guess_ = guess_graph(system(), shifted(-lead), resonance, -lead);
    return upper_guess_ ? guess_graph(system(), shifted(lead), resonance, lead) : std::nullopt;
  }

  // The level that the proof's bound on the residual must reach.
  [[nodiscard]] double aim_for(const Rational& width) const {
    const Candidate& candidate = newton_->candidate();
    if (candidate.lead != 0) return std::log2(std::abs(candidate.lead) / 2);
    if (!candidate.constant) return log2_of(width / 3);
    return candidate.constant->match<double>(
        [&](const ScaledRotation& rotation) { return log2_of(width * rotation.modulus / 2); },
        [](const Diagonal& diagonal) {
          return log2_of(std::min(diagonal.smaller / 2, (diagonal.larger - diagonal.smaller) / 4));
        });
  }

  Progress refine(const Stage& stage) {
    Newton& newton = newton_.value();
    stage.job.set_activity(
        fmt::format("refining a conjugacy on {} sheets", newton.candidate().series.sheets.size()));
    const double aim = aim_for(stage.width);
    const bool fits = newton.bytes() <= stage.job.memory_limit();
    const Newton::State state =
        fits && std::isfinite(aim) ? newton.step(aim, prover(stage), stage.job) : Newton::State::failed;
    if (state == Newton::State::running) {
      if (newton.is_due_for_proof(aim)) prove_so_far(stage);
      if (newton.is_converging()) {
        obstacle_ = fmt::format(
            "A conjugacy is converging, and its next step has {:.2g} points. A resonance, a high harmonic "
            "or a pole near the real line makes that number large.",
            newton.points());
      }
      return Progress::going;
    }
    if (state == Newton::State::done && upper_guess_) {
      newton_.emplace(*proof_, floats_.value(), *std::exchange(upper_guess_, std::nullopt));
      return Progress::going;
    }
    if (state == Newton::State::done) return Progress::ended;
    prove_so_far(stage);
    const bool was_converging = newton.is_converging();
    newton_.reset();
    if (!fits) obstacle_ = "A finer grid for the conjugacy would be over the memory limit.";
    return !fits && was_converging ? Progress::ended : Progress::going;
  }

  void prove_so_far(const Stage& stage) {
    if (newton_.value().candidate().lead == 0)
      newton_->prove_so_far(log2_of(stage.best_width) - 2, prover(stage), stage.job);
  }

  Newton::Prove prover(const Stage& stage) {
    return [this, &stage](const Candidate& candidate, Samples& samples) {
      if (candidate.lead > 0) {
        lower_graph_ = candidate.series;
        return proof_->is_graph(candidate.frame, candidate.series, Round::down, &samples, stage.job);
      }
      if (candidate.lead < 0 &&
          !proof_->is_graph(candidate.frame, candidate.series, Round::up, &samples, stage.job))
        return false;
      const std::optional<ProvedEnclosure> proved = prove(candidate, samples, stage);
      if (!proved) return false;
      stage.offer(*proved);
      // The jumps of a matrix's standard lift may be what limits the width.
      return proved->rho().exact || proved->sources().truncation <=
                                        stage.width - std::min(proved->sources().quadrature, stage.width / 2);
    };
  }

  std::optional<ProvedEnclosure> prove(const Candidate& candidate, Samples& samples, const Stage& stage) {
    Job& job = stage.job;
    if (candidate.lead != 0)
      return proof_->from_graphs(candidate.frame, {{lower_graph_.value()}, {candidate.series}}, job);
    if (!candidate.constant) return proof_->from_conjugacy(candidate.frame, candidate.series, &samples, job);
    const Rational width = ratio(1, 2 * candidate.series.sheets.size());
    if (!coarse_ || width_of(coarse_->rho().range) > width)
      coarse_ =
          race_to(model_, system().angles.empty() && !system().axes.of_states ? Method::orbit : Method::direct,
                  {width}, job)
              .best;
    return proof_->from_reduction(candidate.frame, candidate.series, *candidate.constant, *coarse_,
                                  bits_for(stage.width) + 4, &samples, job);
  }

  const Model& model_;
  std::unique_ptr<ConjugacyProof> proof_;
  double credit_;
  std::optional<FloatCyclicSystem> floats_;
  std::optional<Newton> newton_;
  /// The lower graph is refined first.
  std::optional<Series> lower_graph_;
  std::optional<Candidate> upper_guess_;
  std::optional<ProvedEnclosure> coarse_;
  int attempts_ = 0;
  bool seems_hopeless_ = false;
  double spent_ = 0;
  std::string obstacle_;
};

}  // namespace

std::unique_ptr<Strategy> conjugacy_strategy(const Model& model) {
  const bool may_suit =
      takes_states_in_turn(model.base) || is_unforced(model) || !rotation_angles_of(model.base).empty();
  return may_suit ? std::make_unique<Conjugacies>(model, nullptr) : nullptr;
}

std::unique_ptr<Strategy> named_conjugacy_strategy(const Model& model, Job& job) {
  auto found = ConjugacyProof::of(model, job);
  if (const auto* reason = std::get_if<std::string>(&found))
    throw InputError(fmt::format("the method 'conjugacy' does not apply to this system, as {}", *reason));
  return std::make_unique<Conjugacies>(model, std::move(std::get<0>(found)));
}

}  // namespace rotcert::core
