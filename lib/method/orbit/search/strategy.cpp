#include "method/orbit/search/strategy.hpp"

#include <fmt/core.h>

#include "arithmetic/scalar.hpp"
#include "formula/pieces.hpp"
#include "method/orbit/search/locking.hpp"

namespace rotcert::core {
namespace {

// Of a step in exact arithmetic, in nominal nanoseconds.
constexpr double exact_step_cost = 8000;
// Short periods are always tried for a lock, as an exact value is worth more than a quick one.
constexpr double free_lock_effort = 2e6;
constexpr double most_exact_steps = 1e5;

// One long orbit, whose best fractions are tried for a lock after each stage.
class Fractions final : public Strategy {
 public:
  Fractions(std::unique_ptr<OrbitProof> proof, bool may_jump) : proof_(std::move(proof)), may_jump_(may_jump) {}

  bool improve(const Stage& stage) override {
    stage.job.set_activity(fmt::format("one orbit at {} bits", orbit().bits()));
    const std::uint64_t room = proof_->periods_left();
    const double periods = std::clamp(stage.effort / orbit().period_cost(1), 1.0, static_cast<double>(room));
    const Range along = proof_->extend_long_orbit(static_cast<std::uint64_t>(periods), stage.job);
    stage.offer(proof_->enclosure());
    seek_lock(std::max(stage.effort, free_lock_effort), stage.job);
    if (may_jump_) seek_lock_on_jump(std::max(stage.effort, free_lock_effort), stage.job);
    stage.offer(proof_->enclosure());

    // The two sides have drifted so far apart that they, and not the length of the orbit, set the width.
    const Rational drift = width_of(orbit().position()) / orbit().periods();
    if (is_stuck(width_of(along)) && 4 * drift > width_of(along)) {
      if (orbit().bits() == most_bits) return false;
      proof_->restart_long_orbit(orbit().bits() + 1);
      last_width_.reset();
      return true;
    }
    return static_cast<std::uint64_t>(periods) < room;
  }

  [[nodiscard]] std::optional<double> rate() const override { return 2; }

  [[nodiscard]] std::string obstacle() const override {
    return orbit().bits() > precision_of<double>
               ? "The orbit needs multiprecision, which is some hundreds of times slower than doubles."
               : "";
  }

 private:
  [[nodiscard]] const BracketOrbits& orbit() const { return proof_->long_orbit(); }

  // Whether this stage has failed to halve the width along the orbit.
  bool is_stuck(const Rational& width) {
    const std::optional<Rational> before = std::exchange(last_width_, width);
    return before && 2 * width > *before;
  }

  // A locked value is the simplest fraction in a narrow enough enclosure.
  void seek_lock(double effort, Job& job) {
    const Range known = proof_->fractions();
    const Rational fraction = simplest_between(known.lower.value, known.upper.value);
    const double periods = to_double(Rational(denominator(fraction)), Round::up);
    // The best fractions of an orbit that is not locked have long periods.
    if (periods * 8 > static_cast<double>(orbit().periods()) && periods > 64) return;
    const Rational end = orbit().position().lower.value;
    const Rational last_point = end - Rational(floor_of(end));
    // Returns false if that would cost too much.
    const auto search = [&](const BracketOrbits& orbits) {
      const long bits = orbits.bits();
      if (periods * static_cast<double>(orbits_searched(bits)) * orbits.period_cost(16) / 16 > effort)
        return false;
      if (proof_->fractions().lower.value != fraction)
        seek_return(*proof_, bits, last_point, fraction, Round::down, job);
      if (proof_->fractions().upper.value != fraction)
        seek_return(*proof_, bits, last_point, fraction, Round::up, job);
      return true;
    };
    search(orbit());
    if (width_of(proof_->fractions()) == 0 ||
        periods * static_cast<double>(proof_->cycle().size()) * exact_step_cost > effort) {
      return;
    }
    const auto [tried, is_new] = tried_.try_emplace(fraction, orbit().bits());
    if (is_new) return seek_periodic_point(*proof_, last_point, fraction, job);
    // A fraction that outlasts a whole stage may be at the very edge of its tongue.
    if (tried->second == most_bits) return;
    const BracketOrbits& finer = proof_->orbits_at(tried->second + 1);
    if (search(finer)) tried->second = finer.bits();
  }

  // Only while the enclosure is far wider than the length of the orbit explains.
  void seek_lock_on_jump(double effort, Job& job) {
    if (width_of(proof_->fractions()) * orbit().periods() <= 2) return;
    const auto steps = static_cast<std::uint64_t>(std::min(effort / exact_step_cost, most_exact_steps));
    seek_return_through_jump(*proof_, steps, job);
  }

  std::unique_ptr<OrbitProof> proof_;
  bool may_jump_;
  std::optional<Rational> last_width_;
  /// The fractions that exact arithmetic has failed on, each with the highest precision that has failed too.
  std::map<Rational, long> tried_;
};

}  // namespace

std::unique_ptr<Strategy> orbit_strategy(const Model& model) {
  const auto has_switch = [](const FibreMap& map) { return has_switch_in(map.lift, Variable::x); };
  const bool may_jump =
      model.matrices.empty() && (model.jumps_at_zero || std::ranges::any_of(model.maps, has_switch));
  std::unique_ptr<OrbitProof> proof = OrbitProof::of(model);
  return proof ? std::make_unique<Fractions>(std::move(proof), may_jump) : nullptr;
}

}  // namespace rotcert::core
