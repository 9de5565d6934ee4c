#include "system/default_lift.hpp"

#include "system/mean_turns.hpp"
#include "system/stationary.hpp"

namespace rotcert::core {
namespace {

// On a finite base, the turns by which each wrapped formula exceeds its standard lift.
std::vector<Rational> turns_by_state(const Model& model) {
  std::vector<Rational> turns;
  for (const FibreMap& map : model.maps) turns.emplace_back(whole_excess(model, map, Lift::standard()));
  return turns;
}

Value mean_by_state(const Base& base, std::span<const Rational> turns, long bits) {
  const auto [least, most] = std::ranges::minmax(turns);
  if (least == most) return exactly(least, bits);
  const auto law = exact_law_of(base);
  if (!law) return {{{least}, {most}}};
  std::vector<Real> parts;
  for (std::size_t state = 0; state < turns.size(); ++state) parts.push_back((*law)[state] * turns[state]);
  return exactly(sum(parts), bits + 8);
}

// The standard lift of a matrix jumps only where the first column crosses the horizontal.
bool stays_off_horizontal(const Matrix& matrix, const Box& box) {
  return matrix.c.is_zero() || holds({matrix.c, Relation::positive}, box) ||
         holds({-matrix.c, Relation::positive}, box);
}

}  // namespace

bool is_left_to_us(const Model& model, const Lift& asked) {
  return asked.kind == Lift::Kind::given && model.kind != Fibre::Kind::given && !model.is_schroedinger;
}

bool default_lift_jumps(const Model& model, const Lift& asked) {
  if (!is_left_to_us(model, asked)) return false;
  const Box& box = model.base.box;
  if (model.kind == Fibre::Kind::unchosen) {
    if (!model.base.is_finite()) return !steady_turns(model.maps.front(), {0, 0}, box);
    const std::vector<Rational> turns = turns_by_state(model);
    return std::ranges::count(turns, turns.front()) != std::ssize(turns);
  }
  if (model.base.is_finite() || stays_off_horizontal(model.matrices.front(), box)) return false;
  const auto followed = follow_column(model.matrices.front(), box);
  return !followed || !mean_turns(followed->turns, box, followed->bounds, 0, [] { return false; }).is_constant;
}

std::optional<Value> excess_over_continuous(const Model& model, const Lift& asked, long bits,
                                            const std::function<bool()>& is_late) {
  if (!is_left_to_us(model, asked)) return std::nullopt;
  std::optional<Value> gain;
  if (model.kind == Fibre::Kind::unchosen) {
    if (model.base.is_finite()) {
      gain = mean_by_state(model.base, turns_by_state(model), bits);
    } else if (const auto turns = steady_turns(model.maps.front(), {0, 0}, model.base.box)) {
      gain = exactly(Rational(*turns), bits);
    } else {
      gain = mean_excess(model, Lift::standard(), bits, is_late);
    }
    if (gain->exact == Real(0) && !default_lift_jumps(model, asked)) return std::nullopt;
  } else if (default_lift_jumps(model, asked)) {
    if (const auto followed = follow_column(model.matrices.front(), model.base.box))
      gain = mean_turns(followed->turns, model.base.box, followed->bounds, bits, is_late).mean;
  }
  return gain ? std::optional(*gain * Rational(-1)) : std::nullopt;
}

std::vector<std::string> notes_on_lift(const Model& model, const Lift& asked) {
  std::vector<std::string> notes;
  const bool is_wrapped = model.kind == Fibre::Kind::unchosen;
  if (is_wrapped && (asked.kind == Lift::Kind::given || asked.kind == Lift::Kind::standard)) {
    notes.emplace_back(
        "The map is taken modulo its period, so it has no lift of its own: the standard lift is used.");
  }
  const bool is_matrix = !model.matrices.empty() && !model.is_schroedinger;
  if (is_matrix && model.maps.size() > 1 &&
      (asked.kind == Lift::Kind::given || asked.kind == Lift::Kind::continuous)) {
    notes.emplace_back(
        "On a finite base the value depends on each state's lift, as there is no w to follow continuously. "
        "Each "
        "matrix has the standard lift, with F(0) in [0, 1); a whole turn more in one state adds its share of "
        "the "
        "time.");
  }
  if (default_lift_jumps(model, asked)) notes.push_back(note_on_jumps(model));
  return notes;
}

std::string note_on_jumps(const Model& model) {
  const std::string jumps =
      "The standard lift jumps by whole turns as w varies, and its rotation number counts those jumps. ";
  if (model.kind == Fibre::Kind::unchosen) {
    return jumps +
           "The usual one is that of the continuous lift, the formula inside the wrapper, which adds no "
           "jumps: use --lift continuous.";
  }
  if (follow_column(model.matrices.front(), model.base.box)) {
    return jumps +
           "The usual one is that of the continuous lift, which follows the matrix's action as w varies and "
           "adds no jumps: use --lift continuous.";
  }
  return "The standard lift may jump by whole turns as w varies, and the value depends on that choice. No "
         "continuous "
         "lift is found, as the matrix's first column seems to jump or to pass through 0.";
}

}  // namespace rotcert::core
