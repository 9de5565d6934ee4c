#include "method/orbit/orbit.hpp"

#include <fmt/core.h>

#include "formula/pieces.hpp"
#include "method/orbit/locking.hpp"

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
  Fractions(std::span<const FibreMap> cycle, bool may_jump)
      : cycle_(cycle), may_jump_(may_jump), orbits_(Orbits::at(cycle, precision_of<double>)) {}

  bool improve(const Stage& stage) override {
    stage.job.set_activity(fmt::format("one orbit at {} bits", orbits_->bits()));
    const std::uint64_t room = limits::orbit_steps / cycle_.size() - orbits_->periods();
    const double periods = std::clamp(stage.effort / orbits_->period_cost(1), 1.0, static_cast<double>(room));
    const Bounds<Return> along = orbits_->extend(static_cast<std::uint64_t>(periods), stage.job);
    if (!best_) best_ = along;
    keep(along.lower.value, Round::down);
    keep(along.upper.value, Round::up);
    stage.offer(between_fractions(*best_, cycle_.size()));
    seek_lock(std::max(stage.effort, free_lock_effort), stage.job);
    if (may_jump_) seek_lock_on_jump(std::max(stage.effort, free_lock_effort), stage.job);
    stage.offer(between_fractions(*best_, cycle_.size()));

    // The two sides have drifted so far apart that they, and not the length of the orbit, set the width.
    const Rational drift = width_of(orbits_->position()) / orbits_->periods();
    if (is_stuck(along) && 4 * drift > *last_width_) {
      if (orbits_->bits() == most_bits) return false;
      orbits_ = Orbits::at(cycle_, orbits_->bits() + 1);
      last_width_.reset();
      return true;
    }
    return static_cast<std::uint64_t>(periods) < room;
  }

  [[nodiscard]] std::optional<double> rate() const override { return 2; }

  [[nodiscard]] std::string obstacle() const override {
    return orbits_->bits() > precision_of<double>
               ? "The orbit needs multiprecision, which is some hundreds of times slower than doubles."
               : "";
  }

 private:
  void keep(const Return& found, Round side) {
    if (side == Round::down && found.fraction() > best_->lower.value.fraction()) best_->lower.value = found;
    if (side == Round::up && found.fraction() < best_->upper.value.fraction()) best_->upper.value = found;
  }

  // Whether this stage has failed to halve the width along the orbit.
  bool is_stuck(const Bounds<Return>& along) {
    const Rational width = along.upper.value.fraction() - along.lower.value.fraction();
    const std::optional<Rational> before = std::exchange(last_width_, width);
    return before && 2 * width > *before;
  }

  // A locked value is the simplest fraction in a narrow enough enclosure.
  void seek_lock(double effort, Job& job) {
    const Rational fraction = simplest_between(best_->lower.value.fraction(), best_->upper.value.fraction());
    const auto is_open = [&](Round side) {
      return (side == Round::down ? best_->lower.value : best_->upper.value).fraction() != fraction;
    };
    const double periods = to_double(Rational(denominator(fraction)), Round::up);
    // The best fractions of an orbit that is not locked have long periods.
    if (periods * 8 > static_cast<double>(orbits_->periods()) && periods > 64) return;
    const Rational end = orbits_->position().lower.value;
    const Rational last_point = end - Rational(floor_of(end));
    const auto is_locked = [&] { return !is_open(Round::down) && !is_open(Round::up); };
    // Returns false if that would cost too much.
    const auto search = [&](Orbits& orbits) {
      if (periods * static_cast<double>(orbits_searched(orbits.bits())) * orbits.period_cost(16) / 16 > effort)
        return false;
      for (const Round side : {Round::down, Round::up}) {
        if (const auto found =
                is_open(side) ? find_return(orbits, last_point, fraction, side, job) : std::nullopt) {
          keep(*found, side);
        }
      }
      return true;
    };
    search(*orbits_);
    if (is_locked() || periods * static_cast<double>(cycle_.size()) * exact_step_cost > effort) return;
    const auto [tried, is_new] = tried_.try_emplace(fraction, orbits_->bits());
    if (is_new) {
      if (const auto found = find_exact_return(cycle_, last_point, fraction, job)) best_ = {{*found}, {*found}};
      return;
    }
    // A fraction that outlasts a whole stage may be at the very edge of its tongue.
    if (tried->second == most_bits) return;
    const std::unique_ptr<Orbits> finer = Orbits::at(cycle_, tried->second + 1);
    if (search(*finer)) tried->second = finer->bits();
  }

  // Only while the enclosure is far wider than the length of the orbit explains.
  void seek_lock_on_jump(double effort, Job& job) {
    const Rational width = best_->upper.value.fraction() - best_->lower.value.fraction();
    if (width * orbits_->periods() <= 2) return;
    const auto steps = static_cast<std::uint64_t>(std::min(effort / exact_step_cost, most_exact_steps));
    if (const auto found = find_return_through_jump(cycle_, steps, job)) best_ = {{*found}, {*found}};
  }

  std::span<const FibreMap> cycle_;
  bool may_jump_;
  std::unique_ptr<Orbits> orbits_;
  std::optional<Bounds<Return>> best_;
  std::optional<Rational> last_width_;
  /// The fractions that exact arithmetic has failed on, each with the highest precision that has failed too.
  std::map<Rational, long> tried_;
};

}  // namespace

std::unique_ptr<Strategy> orbit_strategy(const Model& model) {
  const auto has_switch = [](const FibreMap& map) { return has_switch_in(map.lift, Variable::x); };
  const bool may_jump =
      model.matrices.empty() && (model.jumps_at_zero || std::ranges::any_of(model.maps, has_switch));
  if (std::holds_alternative<Cycle>(model.base.dynamics))
    return std::make_unique<Fractions>(model.maps, may_jump);
  const Expr& first = model.maps.front().lift;
  const bool unforced = first.depends_on_x_alone() &&
                        std::ranges::all_of(model.maps, [&](const FibreMap& map) { return map.lift == first; });
  return unforced ? std::make_unique<Fractions>(std::span(model.maps).first(1), may_jump) : nullptr;
}

}  // namespace rotcert::core
