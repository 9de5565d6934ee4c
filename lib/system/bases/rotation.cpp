#include <fmt/core.h>

#include "system/kinds.hpp"

namespace rotcert::core {

namespace {

bool is_multiple_of_pi(const Real& value) {
  const auto parts = collect(value.expr(), [](const Atom& atom) { return atom.op == Op::pi; });
  return parts.size() == 1 && parts.begin()->first.size() == 1 && parts.begin()->first.front().power == 1;
}

}  // namespace

Base rotation_base(const Keys& keys) {
  keys.allow({"angle"});
  const Entry& entry = keys.get("angle");
  const std::vector<Entry> angles = entry.items ? Keys::items(entry) : std::vector{entry};
  if (angles.size() > limits::torus_dimensions)
    entry.place.fail(fmt::format("a torus may have at most {} angles", limits::torus_dimensions));
  Base base{Translation{}};
  auto& axes = std::get<Translation>(base.dynamics).axes;
  for (const Entry& typed : angles) {
    const Real value = keys.constant(typed);
    if (is_multiple_of_pi(value)) {
      base.notes = {
          "The angle has a factor pi, but it is taken in turns, not radians, and w runs over [0, 1)."};
    }
    const auto turns = value.floor();
    if (!turns || !(value - Rational(*turns)).sign())
      typed.place.fail("cannot decide whether the angle is a whole number; write it more simply");
    const Real angle = value - Rational(*turns);
    base.box.push_back({base_variable(axes.size()), 0, 1});
    axes.push_back(angle.sign() == 0 ? Exchange({0, 1}, {0}) : Exchange({0, 1 - angle, 1}, {1, 0}));
    base.variables.push_back(entry.items ? fmt::format("w{}", axes.size()) : "w");
  }
  return base;
}

}  // namespace rotcert::core
