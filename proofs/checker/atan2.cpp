// Lemma 3.4. If u = X + iY is z times a number of the angle -psi, then z has the angle
//     psi + atan(Y / X)  where X > 0,        and        psi + 2 atan(Y / (|u| + X))  where |u| + X > 0.
#include "atan2.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "prover.hpp"
#include "restriction.hpp"

namespace rotcert::checker {
namespace {

constexpr int winding_samples = 256;
constexpr long sample_bits = 62;
constexpr int crossing_lines = 12;
constexpr int crossing_samples = 24;
constexpr int crossing_halvings = 36;
constexpr double vanishing_share = 0x1p-40;

Expr arctangent_of(const Expr& a) { return pi() * (Rational(1, 2) - apply(Op::angle, {1, a})); }

// z times the conjugate of `by`.
PlaneVector turned_back(const PlaneVector& z, const PlaneVector& by) {
  return {z.x * by.x + z.y * by.y, z.y * by.x - z.x * by.y};
}

PlaneVector direction(const Expr& half_turns) { return {cosine(half_turns), apply(Op::sine, {half_turns})}; }

// The angle is offset + factor * atan(above / divisor) where the divisor is positive.
struct Chart {
  Expr offset;
  std::int64_t factor;
  Expr above;
  Expr divisor;
};

Chart half_plane(const Expr& offset, const PlaneVector& u) { return {offset, 1, u.y, u.x}; }
Chart slit_plane(const Expr& offset, const PlaneVector& u) {
  return {offset, 2, u.y, apply(Op::sqrt, {u.x * u.x + u.y * u.y}) + u.x};
}

double rough_value(Evaluator& evaluator) {
  return arf_get_d(evaluator.value().range.lower.raw(), ARF_RND_NEAR);
}

// Only a guess, from some lines through the box: whether the vector crosses the ray that a chart omits. The
// divisor of a slit plane only touches 0 there, so no search could refute that it is positive.
class CrossingSearch {
 public:
  CrossingSearch(const Chart& chart, const Region& region)
      : above_(chart.above, sample_bits),
        divisor_(where_used(region.tests, {chart.divisor, Relation::positive}).subject, sample_bits) {
    for (const Span& span : region.box) axes_.emplace_back(span.variable, hull_of(span, sample_bits));
  }

  bool finds_one() {
    for (int line = 1; line <= (axes_.size() == 1 ? 1 : crossing_lines); ++line) {
      for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
        for (std::size_t other = 0; other < axes_.size(); ++other)
          move_to(other, std::fmod(line * std::sqrt(static_cast<double>(other) + std::numbers::e), 1));
        if (crosses_along(axis)) return true;
      }
    }
    return false;
  }

 private:
  void move_to(std::size_t axis, double share) {
    const auto& [variable, range] = axes_[axis];
    Float point;
    arf_set_d(point.raw(), std::lerp(arf_get_d(range.lower.raw(), ARF_RND_NEAR),
                                     arf_get_d(range.upper.raw(), ARF_RND_NEAR), share));
    above_.set(variable, {point, point});
    divisor_.set(variable, {point, point});
  }

  bool crosses_along(std::size_t axis) {
    const auto value = [&](Evaluator& evaluator, double share) {
      move_to(axis, share);
      return rough_value(evaluator);
    };
    // The samples avoid simple fractions, where a formula may be special.
    const auto sample = [](int i) { return (i + std::numbers::inv_pi) / crossing_samples; };
    for (int i = 0; i + 1 < crossing_samples; ++i) {
      std::array ends{sample(i), sample(i + 1)};
      const double start = value(above_, ends[0]);
      if (!(start * value(above_, ends[1]) < 0)) continue;
      const double small = vanishing_share * std::abs(start);
      for (int halving = 0; halving < crossing_halvings; ++halving) {
        const double middle = std::midpoint(ends[0], ends[1]);
        ends[start * value(above_, middle) > 0 ? 0 : 1] = middle;
      }
      if (std::ranges::all_of(ends, [&](double end) { return std::abs(value(divisor_, end)) < small; }))
        return true;
    }
    return false;
  }

  Evaluator above_;
  Evaluator divisor_;
  std::vector<std::pair<Variable, Interval>> axes_;
};

// Every chart gets a little work before any gets more.
std::optional<SmoothAngle> in_some_chart(std::vector<Chart> charts, const Region& region) {
  // A chart that ends just at x = 1 would give the map a pole there.
  std::erase_if(charts, [](const Chart& chart) { return seems_special_at(chart.divisor, fibre_variable, 1); });
  for (const Effort effort : {Effort::minimal, Effort::brief}) {
    for (Chart& chart : std::exchange(charts, {})) {
      if (effort == Effort::minimal && CrossingSearch(chart, region).finds_one()) continue;
      const Verdict verdict =
          prove(where_used(region.tests, {chart.divisor, Relation::positive}), region.box, effort);
      // A branch that is never taken proves anything of its divisor.
      if (chart.divisor.is_constant() && sign_of(chart.divisor) != 1) continue;
      if (verdict == Verdict::verified)
        return SmoothAngle{chart.offset + chart.factor * arctangent_of(chart.above / chart.divisor),
                           chart.divisor};
      if (verdict == Verdict::undecided) charts.push_back(std::move(chart));
    }
  }
  return std::nullopt;
}

// Only a guess, from one w: the angle is about pi (half_turns * x + phase).
struct Drift {
  std::int64_t half_turns = 0;
  Rational phase;
};

Drift guess_drift(const PlaneVector& z, const Box& box) {
  std::array parts{Evaluator(z.x, sample_bits), Evaluator(z.y, sample_bits)};
  for (const Span& span : sample_box(box))
    for (Evaluator& part : parts) part.set(span.variable, hull_of(span, sample_bits));
  std::vector<double> angles;
  for (int i = 0; i <= winding_samples; ++i) {
    for (Evaluator& part : parts) part.set(fibre_variable, interval::of({i, winding_samples}, sample_bits));
    const double angle = std::atan2(rough_value(parts[1]), rough_value(parts[0])) / std::numbers::pi;
    angles.push_back(angles.empty() ? angle : angles.back() + std::remainder(angle - angles.back(), 2));
  }
  const std::int64_t half_turns = std::llround(angles.back() - angles.front());
  for (std::size_t i = 0; i < angles.size(); ++i)
    angles[i] -= static_cast<double>(half_turns) * static_cast<double>(i) / winding_samples;
  const auto [least, greatest] = std::ranges::minmax(angles);
  // Twelfths of a turn keep the sine and the cosine exact.
  return {half_turns, Rational(std::llround(3 * (least + greatest)), 6)};
}

// The sum of u at four places, which follows u as w varies.
PlaneVector typical_value(const PlaneVector& u) {
  PlaneVector sum;
  for (std::int64_t j = 0; j < 4; ++j) {
    const Rational place(j, 4);
    sum = {sum.x + substitute(u.x, fibre_variable, place), sum.y + substitute(u.y, fibre_variable, place)};
  }
  return sum;
}

}  // namespace

Expr atan2_with_cut(const PlaneVector& z) {
  return pi() * choose(
                    apply(Op::step, {z.y}),
                    [&] {
                      return apply(Op::angle, {z.y, z.x});
                    },
                    [&] {
                      return -apply(Op::angle, {-z.y, z.x});
                    });
}

// Each chart gives a value in (-pi, pi), so it is atan2 itself.
std::optional<SmoothAngle> atan2_off_its_cut(const PlaneVector& z, const Region& region) {
  return in_some_chart({half_plane(0, z), half_plane(pi() / 2, {z.y, -z.x}), half_plane(-pi() / 2, {-z.y, z.x}),
                        slit_plane(0, z)},
                       region);
}

std::optional<Expr> followed_angle(const PlaneVector& z, const Region& region) {
  const auto [half_turns, phase] = guess_drift(z, region.box);
  const Expr drift = half_turns * Expr::variable(fibre_variable);
  const PlaneVector steady = turned_back(z, direction(drift + phase));
  const Expr offset = pi() * (drift + phase);
  if (const auto angle = in_some_chart({half_plane(offset, steady), slit_plane(offset, steady)}, region))
    return angle->value;
  // Within a branch, z need not be defined at the places of the sum.
  if (!region.tests.empty()) return std::nullopt;
  const PlaneVector level = turned_back(z, direction(drift));
  const PlaneVector guide = typical_value(level);
  if (guide.x.is_constant() && guide.y.is_constant() && sign_of(guide.x * guide.x + guide.y * guide.y) != 1)
    return std::nullopt;
  // Where a chart holds, the product is not 0, and so nor is the guide.
  const PlaneVector guided = turned_back(level, guide);
  const auto rest = in_some_chart({half_plane(pi() * drift, guided), slit_plane(pi() * drift, guided)}, region);
  if (!rest) return std::nullopt;
  const auto smooth = atan2_off_its_cut(guide, region);
  return rest->value + (smooth ? smooth->value : atan2_with_cut(guide));
}

}  // namespace rotcert::checker
