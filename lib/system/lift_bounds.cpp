#include "system/lift_bounds.hpp"

#include "formula/transform.hpp"
#include "system/cases.hpp"
#include "system/singular.hpp"

namespace rotcert::core {
namespace {

constexpr int most_boxes = 4000;
constexpr int deepest_bound_split = 100;
// A kernel falls back on the bound beside a singular point, so there it is worth narrowing.
constexpr int deepest_narrowing = 32;
constexpr int narrow_enough = 2;

Range hull_of(const std::optional<Range>& a, const Range& b) {
  if (!a) return b;
  return {{std::min(a->lower.value, b.lower.value)}, {std::max(a->upper.value, b.upper.value)}};
}

// Contains `expr` almost everywhere on the box.
std::optional<Range> bound_on(const Expr& expr, const Box& box) {
  std::optional<Range> hull;
  const bool found = holds_by_cases(expr, box, [&](const Case& branch) {
    const Decorated<Float128> plain = enclosure_on(branch.expr, box);
    const auto range = to_range(plain.defined ? plain.range : range_off_ends(branch.expr, box));
    if (!range || std::max(abs(range->lower.value), abs(range->upper.value)) >= limits::turns_per_step)
      return false;
    hull = hull_of(hull, *range);
    return true;
  });
  return found ? hull : std::nullopt;
}

}  // namespace

std::variant<Range, std::vector<Coordinate>> bound_of(const Expr& formula, const Box& box) {
  std::optional<Range> hull;
  std::vector<std::pair<Box, int>> open{{box, 0}};
  for (int boxes = 0; !open.empty(); ++boxes) {
    const auto [part, depth] = std::move(open.back());
    open.pop_back();
    const auto range = bound_on(formula, part);
    const bool is_last = formula.is_constant() || depth >= deepest_bound_split || boxes >= most_boxes;
    if (range && (is_last || width_of(*range) <= narrow_enough || depth >= deepest_narrowing ||
                  boxes >= most_boxes / 16 || is_bounded(enclosure_on(formula, part).range))) {
      hull = hull_of(hull, *range);
    } else if (is_last) {
      std::vector<Coordinate> corner;
      for (const Span& span : part) corner.push_back({span.variable, span.from});
      return corner;
    } else {
      const std::size_t axis = axis_to_split(formula, part, depth);
      auto [left, right] = parts_of(part, axis, split_point_for(formula, part[axis]));
      open.emplace_back(std::move(right), depth + 1);
      open.emplace_back(std::move(left), depth + 1);
    }
  }
  return hull.value();
}

// F_w(0) <= F_w(x) <= F_w(0) + 1 on [0, 1].
std::variant<LiftBounds, std::vector<Coordinate>> lift_bounds_of(const Expr& lift, const Box& box) {
  const auto found = bound_of(substitute(lift, Variable::x, 0), box);
  const auto* start = std::get_if<Range>(&found);
  if (start == nullptr) return std::get<std::vector<Coordinate>>(found);
  return LiftBounds{{to_int64(floor_of(start->lower.value))}, {to_int64(ceil_of(start->upper.value)) + 1}};
}

}  // namespace rotcert::core
