#include <fmt/core.h>

#include "system/kinds.hpp"

namespace rotcert::core {

namespace {

bool is_multiple_of_pi(const Real& value) {
  const auto parts = collect(value.expr(), [](const Atom& atom) { return atom.op == Op::pi; });
  return parts.size() == 1 && parts.begin()->first.size() == 1 && parts.begin()->first.front().power == 1;
}

// In [0, 1).
Real read_angle(const Keys& keys, const Entry& typed, std::vector<std::string>& notes) {
  const Real value = keys.constant(typed);
  if (is_multiple_of_pi(value))
    notes = {"The angle has a factor pi, but it is taken in turns, not radians, and w runs over [0, 1)."};
  const auto turns = value.floor();
  if (!turns || !(value - Rational(*turns)).sign())
    typed.place.fail("cannot decide whether the angle is a whole number; write it more simply");
  return value - Rational(*turns);
}

}  // namespace

Base rotation_base(const Keys& keys) {
  keys.allow({"angle"});
  const Entry& entry = keys.get("angle");
  const std::vector<Entry> angles = entry.items ? Keys::items(entry) : std::vector{entry};
  if (angles.size() > limits::torus_dimensions)
    entry.place.fail(fmt::format("a torus may have at most {} angles", limits::torus_dimensions));
  std::vector<Exchange> axes;
  std::vector<std::string> variables;
  std::vector<std::string> notes;
  for (const Entry& typed : angles) {
    const Real angle = read_angle(keys, typed, notes);
    axes.push_back(angle.sign() == 0 ? Exchange({0, 1}, {0}) : Exchange({0, 1 - angle, 1}, {1, 0}));
    variables.push_back(entry.items ? fmt::format("w{}", axes.size()) : "w");
  }
  return {Translation{std::move(axes)}, lebesgue(angles.size()), std::move(variables), std::move(notes)};
}

Base skew_shift_base(const Keys& keys) {
  keys.allow({"angle"});
  std::vector<std::string> notes;
  const Real angle = read_angle(keys, keys.get("angle"), notes);
  return {SkewShift{angle}, lebesgue(2), {"w1", "w2"}, std::move(notes)};
}

}  // namespace rotcert::core
