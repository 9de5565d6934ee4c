#include "method/conjugacy/proof/cyclic_system.hpp"
#include <fmt/core.h>
#include "formula/transform.hpp"
#include "system/rational_axis.hpp"

namespace rotcert::core {
namespace {

constexpr long state_jump_bits = 64;

bool has_jump_or_kink(const Atom& atom) {
  switch (atom.op) {
    case Op::abs:
    case Op::min:
    case Op::max:
    case Op::floor:
    case Op::frac:
    case Op::step:
    case Op::select: return !atom.is_constant();
    case Op::variable:
    case Op::pi:
    case Op::root:
    case Op::group:
    case Op::sqrt:
    case Op::exp:
    case Op::log:
    case Op::power:
    case Op::sine:
    case Op::angle: break;
  }
  return false;
}

bool uses(const CyclicSystem& system, Variable variable) {
  for (std::size_t state = 0; state < system.states(); ++state) {
    const auto has_it = [&](const Expr& formula) { return formula.depends_on(variable); };
    if (has_it(system.maps[state].lift) && variable != Variable::x) return true;
    if (std::ranges::any_of(system.formulas(state), has_it)) return true;
  }
  return false;
}

void read_rotation(const Model& model, std::span<const Real> angles, CyclicSystem& system) {
  for (std::size_t axis = 0; axis < angles.size() && !system.axes.of_states; ++axis) {
    const auto rational = RationalAxis::of(model, axis, state_jump_bits);
    auto orbit = rational ? rational->maps_from(0, ratio(1, rational->period())) : std::nullopt;
    if (!orbit) continue;
    system.axes.of_states = axis;
    system.maps = std::move(orbit->maps);
    system.matrices = std::move(orbit->matrices);
  }
  for (std::size_t axis = 0; axis < angles.size(); ++axis) {
    if (!uses(system, base_variable(axis))) continue;
    system.axes.kept.push_back(axis);
    system.angles.push_back(angles[axis]);
  }
}

// The identity of Lemma 13.2.
std::optional<std::string> obstacle_in(const Expr& formula, const CyclicSystem& system, const Base& base) {
  if (any_atom(formula, has_jump_or_kink)) return "its formula has a jump, a kink or a choice";
  const auto is_periodic = [&](Variable variable) {
    return cancels_out(substitute(formula, variable, Expr(variable) + 1) - formula);
  };
  if (!is_periodic(Variable::x)) return "F(x) - x is not periodic in x by its form";
  for (const std::size_t axis : system.axes.kept) {
    if (!is_periodic(base_variable(axis)))
      return fmt::format("its formula does not have period 1 in {} by its form", base.variables[axis]);
  }
  return std::nullopt;
}

}  // namespace

Box CyclicSystem::box() const {
  Box spans;
  for (const std::size_t axis : axes.kept) spans.push_back({base_variable(axis), 0, 1});
  return spans;
}

std::vector<Expr> CyclicSystem::formulas(std::size_t state) const {
  if (!has_matrices()) return {maps[state].lift - Expr(Variable::x)};
  const std::array<Expr, 4> entries = matrices[state].entries();
  return {entries.begin(), entries.end()};
}

std::vector<Real> CyclicSystem::steps(const Frame& frame) const {
  std::vector<Real> all;
  for (std::size_t i = 0; i < angles.size(); ++i) all.push_back(angles[i] * ratio(1, frame.cover[i]));
  if (frame.step) all.emplace_back(*frame.step);
  return all;
}

Real CyclicSystem::drift(const Frame& frame, std::size_t sheets) const {
  std::vector<Real> parts = steps(frame);
  for (std::size_t i = 0; i < angles.size(); ++i) parts[i] = parts[i] * Rational(frame.slopes[i]);
  return sum(parts) + ratio(frame.turns, sheets);
}

std::variant<CyclicSystem, std::string> cyclic_system_of(const Model& model) {
  CyclicSystem system{{}, {}, model.maps, model.matrices, model.kind == Fibre::Kind::standard};
  if (const std::vector<Real> angles = rotation_angles_of(model.base); !angles.empty()) {
    read_rotation(model, angles, system);
  } else if (!takes_states_in_turn(model.base)) {
    const auto is_constant = [](const Expr& entry) { return entry.is_constant(); };
    if (!is_unforced(model) || (system.has_matrices() && !std::ranges::all_of(system.formulas(0), is_constant)))
      return "its base is not a rotation, a periodic sequence or absent";
    system.maps.resize(1);
    system.matrices.resize(std::min<std::size_t>(system.matrices.size(), 1));
  }
  if (system.angles.size() > most_angles) return fmt::format("it depends on more than {} angles", most_angles);
  if (system.has_matrices() && system.axes.of_states && !system.angles.empty() && !system.has_standard_lift)
    return "the continuous lift of its matrix is not followed across the states of a rational angle";
  for (std::size_t state = 0; state < system.states(); ++state) {
    for (const Expr& formula : system.formulas(state)) {
      if (auto obstacle = obstacle_in(formula, system, model.base)) return *std::move(obstacle);
    }
  }
  return system;
}

}  // namespace rotcert::core
