#include "system/matrix.hpp"

#include "formula/transform.hpp"
#include "system/cases.hpp"

namespace rotcert::core {
namespace {

constexpr int deepest_cover = 80;
constexpr int most_parts = 1024;

// The half plane q holds the columns whose angle over pi is in ((q - 1)/2, (q + 1)/2). Modulo 4 these are
// a > 0, c > 0, a < 0 and c < 0.
using HalfPlane = std::int64_t;

std::size_t side_of(HalfPlane plane) { return static_cast<std::size_t>((plane % 4 + 4) % 4); }

// A box with its half plane, or its two parts.
struct Cover {
  Box box;
  HalfPlane plane = 0;
  std::size_t axis = 0;
  std::vector<Cover> parts{};

  [[nodiscard]] HalfPlane plane_at_corner() const {
    return parts.empty() ? plane : parts.front().plane_at_corner();
  }

  // That of a part which holds the lowest corner of `other`.
  [[nodiscard]] HalfPlane plane_beside(const Box& other) const {
    if (parts.empty()) return plane;
    return parts[is_surely_less(other[axis].from, parts.back().box[axis].from) ? 0 : 1].plane_beside(other);
  }

  void turn_by(HalfPlane quarters) {
    plane += quarters;
    for (Cover& part : parts) part.turn_by(quarters);
  }
};

class Follower {
 public:
  explicit Follower(const Matrix& matrix)
      : a_(matrix.a), c_(matrix.c), both_(Expr::atom(Op::max, {matrix.a, matrix.c})) {}

  std::optional<Cover> cover(const Box& box, bool at_corner, int depth) {
    if (const auto plane = plane_on(box, at_corner)) return Cover{box, *plane};
    std::vector<std::size_t> axes;
    for (std::size_t axis = 0; axis < box.size(); ++axis) {
      if (is_of_base(box[axis].variable) && both_.depends_on(box[axis].variable)) axes.push_back(axis);
    }
    if (axes.empty() || depth == deepest_cover || ++parts_ > most_parts) return std::nullopt;
    const std::size_t axis = axes[static_cast<std::size_t>(depth) % axes.size()];
    const auto [low, high] = halves_of(box, axis);
    std::optional<Cover> first = cover(low, at_corner, depth + 1);
    std::optional<Cover> second = first ? cover(high, false, depth + 1) : std::nullopt;
    if (!first || !second || !join(*first, *second)) return std::nullopt;
    return Cover{box, 0, axis, {*std::move(first), *std::move(second)}};
  }

  [[nodiscard]] FollowedColumn lift_of(const Cover& cover) const {
    if (cover.parts.empty()) return lift_in(cover.plane);
    const FollowedColumn low = lift_of(cover.parts.front());
    const FollowedColumn high = lift_of(cover.parts.back());
    const Span& span = cover.parts.back().box[cover.axis];
    const Expr is_low = fn::less(Expr(span.variable), span.from.expr());
    return {fn::select(is_low, low.start, high.start),
            fn::select(is_low, low.turns, high.turns),
            {{std::min(low.bounds.lower.value, high.bounds.lower.value)},
             {std::max(low.bounds.upper.value, high.bounds.upper.value)}}};
  }

 private:
  static bool is_positive(const Expr& entry, const Box& box) {
    return holds_by_cases(entry, box,
                          [&](const Case& branch) { return enclosure_on(branch.expr, box).range.lower() > 0; });
  }

  // At the lowest corner it is the one that puts the angle in [-1/2, 3/2).
  [[nodiscard]] std::optional<HalfPlane> plane_on(const Box& box, bool at_corner) const {
    if (is_positive(c_, box)) return 1;
    if (is_positive(a_, box)) return 0;
    if (is_positive(-a_, box)) return 2;
    if (!is_positive(-c_, box)) return std::nullopt;
    if (!at_corner || holds_quickly({a_}, box)) return -1;
    return holds_quickly({-a_, Relation::positive}, box) ? std::optional<HalfPlane>(3) : std::nullopt;
  }

  // Turns the second part by whole turns of the column, so that the two agree at its lowest corner.
  bool join(const Cover& first, Cover& second) const {
    const HalfPlane before = first.plane_beside(second.box);
    const HalfPlane after = second.plane_at_corner();
    const HalfPlane step = static_cast<HalfPlane>(side_of(after - before + 1)) - 1;
    Box corner = second.box;
    for (Span& span : corner) {
      if (is_of_base(span.variable)) span.to = span.from;
    }
    if (step > 1 || (step != 0 && !enclosure_on(both_, corner).defined)) return false;
    second.turn_by(before + step - after);
    return true;
  }

  [[nodiscard]] FollowedColumn lift_in(HalfPlane plane) const {
    const std::size_t side = side_of(plane);
    const std::int64_t whole = (plane - static_cast<HalfPlane>(side)) / 2;
    const Expr half = ratio(1, 2);
    const std::array<Expr, 4> starts{half - fn::angle(a_, c_), fn::angle(c_, a_), half + fn::angle(a_, c_),
                                     2 - fn::angle(c_, a_)};
    const std::array<Expr, 4> turns{-fn::less(c_, 0), 0, fn::step(-c_), 1};
    return {starts.at(side) + Rational(whole), turns.at(side) + Rational(whole), {{whole - 1}, {whole + 2}}};
  }

  Expr a_;
  Expr c_;
  /// Defined where both are.
  Expr both_;
  int parts_ = 0;
};

}  // namespace

Expr Matrix::standard_start() const {
  const Expr column = fn::angle(c, a);
  return fn::select(fn::less(0, c), column, fn::select(fn::less(c, 0), 1 - column, 0));
}

bool Matrix::has_continuous_standard_lift(const Support& support) const {
  const auto is_positive = [&](const Expr& entry) {
    return holds_at_every_point({support.charted(entry), Relation::positive}, support.box());
  };
  return c.is_zero() || is_positive(c) || is_positive(-c);
}

// With t = E - V the matrix sends (c, s) = (cos pi x, sin pi x) to (t c - s, bond c). That lies in the upper
// half plane for x < 1/2 and in the lower one after. Here t occurs once, which keeps enclosures tight near a
// pole of V. For t = 0 and bond = 1 it is a quarter turn of the plane, and that form keeps its ties exact.
Expr schroedinger_lift(const Expr& t, const Expr& bond) {
  const Expr x(Variable::x);
  const Expr cosine = fn::cosine(x / 2);
  const Expr turned = fn::angle(bond * cosine, t * cosine - fn::sine(x / 2));
  return t.is_zero() && bond == 1 ? x + ratio(1, 2) : fn::select(fn::less(x, ratio(1, 2)), turned, 2 - turned);
}

std::optional<FollowedColumn> follow_column(const Matrix& matrix, const Law& law, const Box& free) {
  const Support support(law, free);
  Follower follower(matrix);
  if (!has_uniform_values(law, matrix.a) || !has_uniform_values(law, matrix.c)) {
    if (!holds(support.charted({matrix.c, Relation::positive}), support.box())) return std::nullopt;
    return follower.lift_of(Cover{support.box(), 1});
  }
  const auto cover = follower.cover(support.box(), true, 0);
  return cover ? std::optional(follower.lift_of(*cover)) : std::nullopt;
}

// The direction of M v turns with the sign of the cross product of M v and M' v, which is a quadratic form in
// v.
std::array<Claim, 3> turning_claims(const Matrix& matrix, int sign) {
  const auto& [a, b, c, d] = matrix;
  const auto cross = [&](const Expr& above, const Expr& below, const Expr& next_above, const Expr& next_below) {
    return sign * (above * derivative(next_below, Variable::parameter) -
                   below * derivative(next_above, Variable::parameter));
  };
  const Expr first = cross(a, c, a, c);
  const Expr last = cross(b, d, b, d);
  const Expr mixed = cross(a, c, b, d) + cross(b, d, a, c);
  const Expr margin = 4 * first * last - mixed * mixed;
  return {Claim{first}, Claim{last}, Claim{cancels_out(margin) ? Expr(0) : margin}};
}

}  // namespace rotcert::core
