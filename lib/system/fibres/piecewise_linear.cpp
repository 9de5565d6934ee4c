#include <fmt/core.h>

#include "formula/functions.hpp"
#include "system/kinds.hpp"

namespace rotcert::core {
namespace {

struct Corner {
  Expr x;
  Expr y;
};

// Rises from 0 to 1 as x goes from `from` to `to`, times their distance.
Expr ramp(const Expr& from, const Expr& to) { return fn::min(fn::max(Expr(Variable::x) - from, 0), to - from); }

}  // namespace

// A sum of ramps. The edge that closes the graph is laid down twice, a turn
// apart, to cover both ends of [0, 1).
Fibre piecewise_linear_fibre(const Keys& keys) {
  keys.allow({"points"});
  const std::vector<Entry>& points = Keys::items(keys.get("points"));
  std::vector<Corner> corners;
  for (const Entry& point : points) {
    const std::vector<Entry>& pair = Keys::items(point, 2);
    corners.push_back({keys.coefficient(pair[0]), keys.coefficient(pair[1])});
  }
  const auto require = [&](std::size_t point, const Expr& subject, Relation relation,
                           const std::string& demand) {
    keys.hypotheses().require({"monotone", Claim{subject, relation}, points[point].place, demand});
  };
  const auto require_rise = [&](std::size_t point, const Expr& rise, const std::string& demand) {
    keys.hypotheses().require({"monotone", Claim{rise}, points[point].place, demand, "", true});
  };
  require(0, corners.front().x, Relation::not_negative, "the first point's x must not be negative");
  require(points.size() - 1, 1 - corners.back().x, Relation::positive, "the last point's x must be below 1");
  for (std::size_t i = 1; i < corners.size(); ++i) {
    require(i, corners[i].x - corners[i - 1].x, Relation::positive,
            fmt::format("x must increase from point {} to point {}", i, i + 1));
    require_rise(i, corners[i].y - corners[i - 1].y,
                 fmt::format("the points must increase, but F(x) falls from point {} to point {}", i, i + 1));
  }
  require_rise(points.size() - 1, corners.front().y + 1 - corners.back().y,
               "the points must increase round the circle, so the last F(x) must be at most the first plus 1");

  const Corner first = corners.front();
  const bool starts_at_zero = first.x.is_zero();
  if (!starts_at_zero) corners.insert(corners.begin(), {corners.back().x - 1, corners.back().y - 1});
  corners.push_back({first.x + 1, first.y + 1});
  std::vector<Expr> parts{corners.front().y};
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const Corner& from = corners[i - 1];
    parts.push_back((corners[i].y - from.y) / (corners[i].x - from.x) * ramp(from.x, corners[i].x));
  }
  return {sum(parts)};
}

}  // namespace rotcert::core
