#include "study/orbit/point_maps.hpp"

#include <set>

#include "formula/evaluate.hpp"
#include "formula/pieces.hpp"
#include "formula/transform.hpp"
#include "system/lift.hpp"

namespace rotcert::core {
namespace {

// For each variable. An orbit knows its point to about 2^-80.
constexpr int deepest_split = 70;
constexpr std::size_t most_cells = std::size_t{1} << 19U;

// The switches in w alone that the lift has at some x. They are given as floors and steps, whose enclosure is
// one number where they keep to one branch.
std::vector<Expr> base_switches_of(const Expr& lift) {
  std::set<Expr, FormOrder> switches;
  const auto gather = [&](const Atom& atom) {
    if (is_switch(atom.op) && !atom.is_constant() && !atom.depends_on(Variable::x))
      switches.insert(level_of(atom));
    return false;
  };
  for (const Piece& piece : split_at_affine_jumps(lift, Variable::x, 0, 1)) {
    any_atom(piece.expr, gather);
    if (has_switch_in(lift, Variable::x)) any_atom(substitute(lift, Variable::x, piece.from.expr()), gather);
  }
  return {switches.begin(), switches.end()};
}

}  // namespace

PointMaps::PointMaps(const Description& description, const Model& model, Box box)
    : description_(description), model_(model), regular_maps_(model.maps), whole_{std::move(box), {}, {}} {
  if (model.fold) throw HypothesisError(*model.fold);
  if (model.base.is_finite()) return;
  if (FibreMap& map = regular_maps_.front(); !map.bounds) {
    const auto found = lift_bounds_of(map.lift, whole_.box);
    const auto* bounds = std::get_if<LiftBounds>(&found);
    bounds != nullptr ? void(map.bounds = *bounds) : regular_maps_.clear();
  }
  whole_.conditions = model.open_conditions;
  whole_.switches = base_switches_of(model.maps.front().lift);
  settle(whole_);
}

// If the open conditions hold at every point of a cell, and no coefficient jumps in it, then F_w(x) is
// continuous in w there. Its bounds and its monotonicity then pass from almost every w to every w.
void PointMaps::settle(Cell& cell) {
  std::erase_if(cell.conditions, [&](const Claim& claim) {
    const Box box = claim.subject.depends_on(Variable::x) ? with_x(cell.box) : cell.box;
    if (claim.relation == Relation::not_negative && enclosure_on(claim.subject, box).continuous) return true;
    return holds_at_every_point(claim, box);
  });
  std::erase_if(cell.switches, [&](const Expr& level) {
    const Decorated<Float128> levels = enclosure_on(level, cell.box);
    return singleton(levels.range) || levels.nowhere_defined;
  });
}

bool PointMaps::is_regular_on(Cell& cell, std::span<const Interval<Float128>> point, int depth) {
  if (cell.conditions.empty() && cell.switches.empty()) return true;
  if (cell.parts.empty()) {
    const Expr& open = cell.switches.empty() ? cell.conditions.front().subject : cell.switches.front();
    std::vector<std::size_t> axes;
    for (std::size_t axis = 0; axis < cell.box.size(); ++axis) {
      if (open.depends_on(cell.box[axis].variable)) axes.push_back(axis);
    }
    if (depth >= deepest_split * static_cast<int>(axes.size()) || cells_ >= most_cells) return false;
    cell.axis = axes[static_cast<std::size_t>(depth) % axes.size()];
    const auto [low, high] = halves_of(cell.box, cell.axis);
    cell.middle = Evaluate<Float128>::constant(high[cell.axis].from.expr());
    std::vector<Cell> parts{{low, cell.conditions, cell.switches}, {high, cell.conditions, cell.switches}};
    for (Cell& part : parts) settle(part);
    cell.parts = std::move(parts);
    cells_ += 2;
  }
  const Interval<Float128>& side = point[cell.axis];
  return (side.lower() > cell.middle.upper() || is_regular_on(cell.parts.front(), point, depth + 1)) &&
         (side.upper() < cell.middle.lower() || is_regular_on(cell.parts.back(), point, depth + 1));
}

bool PointMaps::is_regular(const ExactOrbit& orbit) {
  if (cells_ >= most_cells) {
    whole_.parts.clear();
    cells_ = 0;
  }
  return !regular_maps_.empty() && is_regular_on(whole_, orbit.point().rough(), 0);
}

const FibreMap* PointMaps::at(const ExactOrbit& orbit) {
  if (model_.base.is_finite()) return &model_.maps[orbit.map()];
  if (model_.maps.front().lift.depends_on_x_alone() && is_regular(orbit)) return &regular_maps_.front();
  const auto point = orbit.point().exact();
  if (!point) return nullptr;
  Expr key;
  for (std::size_t axis = 0; axis < point->size(); ++axis)
    key = key + (*point)[axis].expr() * Expr(base_variable(axis));
  if (const auto found = known_.find(key); found != known_.end()) return &found->second;
  constexpr std::size_t most_known = 4096;
  if (known_.size() >= most_known) known_.clear();
  return &known_.emplace(key, map_at(description_, model_, *point)).first->second;
}

std::optional<Real> PointMaps::image(const ExactOrbit& orbit, const Real& x) {
  const FibreMap* map = at(orbit);
  return map != nullptr ? short_image(map->lift, x) : std::nullopt;
}

}  // namespace rotcert::core
