#include "system/default_lift.hpp"

#include "system/mean_turns.hpp"

namespace rotcert::core {
namespace {

Value mean_by_state(const Base& base, std::span<const Rational> turns, long bits) {
  const auto [least, most] = std::ranges::minmax(turns);
  if (least == most) return exactly(least, bits);
  const auto weights = exact_weights_of(base.law);
  if (!weights) return {{{least}, {most}}};
  std::vector<Real> parts;
  for (std::size_t state = 0; state < turns.size(); ++state) parts.push_back((*weights)[state] * turns[state]);
  return exactly(sum(parts), bits + 8);
}

}  // namespace

DefaultLift::DefaultLift(const Model& model, const Lift& asked)
    : model_(model),
      asked_(asked.kind),
      is_chosen_(asked.kind == Lift::Kind::given && model.kind != Fibre::Kind::given &&
                 !model.is_schroedinger) {
  if (is_chosen_) model.kind == Fibre::Kind::unchosen ? study_wrapper() : study_matrix();
}

void DefaultLift::study_wrapper() {
  if (model_.base.is_finite()) {
    for (const FibreMap& map : model_.maps) turns_.emplace_back(whole_excess(model_, map, Lift::standard()));
  } else if (const auto turns =
                 steady_turns(model_.maps.front(), {0, 0}, Support(model_.base.law), holds_quickly)) {
    turns_.emplace_back(*turns);
  }
  jumps_ = turns_.empty() || model_.unwrapping.start_jumps ||
           std::ranges::count(turns_, turns_.front()) != std::ssize(turns_);
}

void DefaultLift::study_matrix() {
  const Support support(model_.base.law);
  const Box& box = support.box();
  if (model_.base.is_finite() || model_.matrices.front().has_continuous_standard_lift(support)) return;
  followed_ = follow_column(model_.matrices.front(), model_.base.law);
  const auto is_always = [&](std::int64_t level) {
    const Expr rest = followed_->turns - Rational(level);
    return holds_quickly({rest}, box) && holds_quickly({-rest}, box);
  };
  // A constant is the one at the lowest corner, where the angle is in [-1/2, 3/2).
  jumps_ = !followed_ || std::ranges::none_of(std::array{-1, 0, 1}, is_always);
}

bool DefaultLift::differs() const {
  if (model_.unwrapping.start_jumps) return false;
  if (model_.kind == Fibre::Kind::unchosen) return jumps_ || (is_chosen_ && turns_.front() != 0);
  return jumps_ && followed_;
}

Value DefaultLift::excess(long bits, const std::function<bool()>& is_late) const {
  if (followed_)
    return mean_turns(followed_->turns, model_.base.law, followed_->bounds, bits, is_late) * Rational(-1);
  // A wrapped formula on a continuous base is left as it is, and is its own continuous lift.
  return model_.base.is_finite() ? mean_by_state(model_.base, turns_, bits) * Rational(-1) : exactly(0, 0);
}

std::vector<std::string> DefaultLift::notes() const {
  std::vector<std::string> notes;
  const bool is_wrapped = model_.kind == Fibre::Kind::unchosen;
  if (is_wrapped && (is_chosen_ || asked_ == Lift::Kind::standard)) {
    notes.emplace_back(
        "The map is taken modulo its period, so it has no lift of its own: the standard lift is used.");
  }
  if (model_.matrices.size() > 1 && !model_.is_schroedinger &&
      (is_chosen_ || asked_ == Lift::Kind::continuous)) {
    notes.emplace_back(
        "On a finite base the value depends on each state's lift, as there is no w to follow continuously. "
        "Each matrix has the standard lift, with F(0) in [0, 1); a whole turn more in one state adds its "
        "share of the time.");
  }
  if (!jumps_) return notes;
  const std::string jumps =
      "The standard lift may jump by whole turns as w varies, and its rotation number counts such jumps. ";
  if (!differs()) {
    notes.push_back(jumps + "So the value depends on that choice. " +
                    std::string(is_wrapped ? no_unwrapped_lift : no_continuous_lift) + ".");
  } else {
    notes.push_back(
        jumps + "The usual value is that of the continuous lift, which " +
        (is_wrapped ? "is the formula inside the wrapper" : "follows the matrix's action as w varies") +
        " and adds no jumps: use --lift continuous.");
  }
  return notes;
}

}  // namespace rotcert::core
