#include "system/angles.hpp"
#include <cmath>
#include <numbers>
#include "formula/tape_evaluator.hpp"
#include "formula/transform.hpp"

namespace rotcert::core {
namespace {

constexpr int samples_along_x = 256;
constexpr int samples_of_base = 16;

// The sampled angles of a call, in turns: a run along x for each of some base points.
using AngleRuns = std::vector<std::vector<double>>;

// Not an enclosure. The samples only suggest a chart, which is then proved.
Interval<double> sampled_sine(const Interval<double>& turns) {
  const double middle = turns.lower() / 2 + turns.upper() / 2;
  if (!std::isfinite(middle)) return {-1, 1};
  return std::sin(2 * std::numbers::pi * std::remainder(middle, 1.0));
}

AngleRuns sampled_angles(const AngleCall& call, const Support& support) {
  const unsigned variables = call.x.summary().variables | call.y.summary().variables;
  const bool uses_x = call.x.depends_on(Variable::x) || call.y.depends_on(Variable::x);
  TapeEvaluator<double> parts(
      std::array{support.charted(call.y), support.charted(call.x), support.charted(call.reached)},
      sampled_sine);
  std::vector<Interval<double>> point(variable_count, Interval<double>(0));
  AngleRuns runs(variables == 1U << index_of(Variable::x) ? 1 : uses_x ? samples_of_base : samples_along_x);
  for (std::size_t run = 0; run < runs.size(); ++run) {
    for (const auto& [variable, from, to] : support.box()) {
      const double stride = std::sqrt(static_cast<double>(4 * index_of(variable)) + 1.3);
      const double share = std::fmod(static_cast<double>(run + 1) * stride, 1.0);
      point[index_of(variable)] = from.approximate() + share * (to.approximate() - from.approximate());
    }
    parts.set_base(point);
    for (int i = 0; i <= (uses_x ? samples_along_x : 0); ++i) {
      parts.set_x((i + 0.5) / (samples_along_x + 1));
      const auto at = [&](std::size_t part) { return parts.output(part).range.upper(); };
      if (at(2) > 0) runs[run].push_back(std::atan2(at(0), at(1)) / (2 * std::numbers::pi));
    }
  }
  return runs;
}

// The least and the greatest angle.
std::pair<double, double> extent_of(const AngleRuns& runs, double centre = 0) {
  std::pair<double, double> extent{1, -1};
  for (const std::vector<double>& run : runs) {
    for (const double angle : run) {
      const double turned = std::remainder(angle - centre, 1.0);
      extent = {std::min(extent.first, turned), std::max(extent.second, turned)};
    }
  }
  return extent;
}

std::optional<Expr> angle_off_cut(const AngleCall& call, Hypotheses& hypotheses) {
  const Expr& y = call.y;
  const Expr& x = call.x;
  const auto [least, most] = extent_of(sampled_angles(call, hypotheses.support()));
  const auto is = [&](const Expr& subject, Relation relation) {
    return hypotheses.may_rely_on({fn::select(call.reached, subject, 1), relation});
  };
  if (least > -0.25 && most < 0.25 && is(x, Relation::positive)) return fn::atan(y / x);
  if (least > 0 && is(y, Relation::positive)) return fn::pi() / 2 - fn::atan(x / y);
  if (most < 0 && is(-y, Relation::positive)) return -fn::pi() / 2 - fn::atan(x / y);
  if (least >= 0 && is(y, Relation::not_negative)) return fn::pi() * fn::angle(y, x);
  const Expr beside_cut = fn::sqrt(x * x + y * y) + x;
  if (most - least < 0.99 && is(beside_cut, Relation::positive)) return 2 * fn::atan(y / beside_cut);
  return std::nullopt;
}

// The arguments times the conjugate of real + i imaginary.
AngleCall turned_back(const AngleCall& call, const Expr& real, const Expr& imaginary) {
  return {call.y * real - call.x * imaginary, call.x * real + call.y * imaginary, call.reached};
}

AngleCall turned_back(const AngleCall& call, const Expr& turns) {
  return turned_back(call, fn::cosine(turns), fn::sine(turns));
}

// A direction from which the angles keep within a quarter turn, the simpler the better; or else the most
// central.
Rational centre_of(const AngleRuns& runs) {
  constexpr int directions = 64;
  Rational best = 0;
  double least = 1;
  for (int stride = directions; stride > 0 && least > 0.2; stride /= 2) {
    for (int i = 0; i < directions; i += stride) {
      const auto [low, high] = extent_of(runs, static_cast<double>(i) / directions);
      if (std::max(-low, high) < least)
        std::tie(best, least) = std::pair(ratio(i, directions), std::max(-low, high));
    }
  }
  return best;
}

// To the nearest half turn, which is what a projective map has.
Rational winding_of(const AngleRuns& runs) {
  const std::vector<double>& run = *std::ranges::max_element(runs, {}, &std::vector<double>::size);
  double total = 0;
  for (std::size_t i = 1; i < run.size(); ++i) total += std::remainder(run[i] - run[i - 1], 1.0);
  return std::isfinite(total) ? ratio(std::lround(2 * total), 2) : Rational(0);
}

}  // namespace

std::optional<KnownSlope> slope_within(const Expr& angle, const AngleCall& call,
                                       std::span<const KnownSlope> known) {
  auto parts = collect(angle, [](const Atom& atom) { return atom.depends_on(Variable::x); });
  const Monomial plain_x = Expr(Variable::x).terms().front().monomial;
  const Expr steady = parts[plain_x];
  parts.erase(plain_x);
  parts.erase(Monomial());
  if (parts.size() != 1) return std::nullopt;
  const auto& [monomial, factor] = *parts.begin();
  const Expr atom = from_term(1, monomial);
  if (atom.as_atom() == nullptr || !factor.is_constant() || Real(factor).sign().value_or(0) == 0)
    return std::nullopt;
  const Expr turning =
      call.x * derivative(call.y, Variable::x, known) - call.y * derivative(call.x, Variable::x, known);
  return KnownSlope{atom, (turning / (call.x * call.x + call.y * call.y) - steady) / factor};
}

Expr principal_angle(const AngleCall& call, Hypotheses& hypotheses) {
  return angle_off_cut(call, hypotheses).value_or(fn::atan2(call.y, call.x));
}

std::optional<FollowedAngle> followed_angle(const AngleCall& call, Hypotheses& hypotheses) {
  const Support& support = hypotheses.support();
  const Expr wound = winding_of(sampled_angles(call, support)) * Expr(Variable::x);
  const AngleCall unwound = turned_back(call, wound);
  const Expr turns = wound + centre_of(sampled_angles(unwound, support));
  if (const auto rest = angle_off_cut(turned_back(call, turns), hypotheses))
    return FollowedAngle{2 * fn::pi() * turns + *rest};

  // What is left turns with w, and so does its mean over x.
  AngleCall mean{0, 0, 1};
  for (int quarter = 0; quarter < 4; ++quarter) {
    mean.y = mean.y + substitute(unwound.y, Variable::x, ratio(quarter, 4));
    mean.x = mean.x + substitute(unwound.x, Variable::x, ratio(quarter, 4));
  }
  if (call.reached != 1 || mean.x.is_undefined() || mean.y.is_undefined()) return std::nullopt;
  const auto rest = angle_off_cut(turned_back(unwound, mean.x, mean.y), hypotheses);
  // The form for a closed half plane does not show that the mean differs from 0.
  if (!rest || !hypotheses.may_rely_on({mean.x * mean.x + mean.y * mean.y, Relation::positive}))
    return std::nullopt;
  const auto steady = angle_off_cut(mean, hypotheses);
  return FollowedAngle{2 * fn::pi() * wound + steady.value_or(fn::atan2(mean.y, mean.x)) + *rest, !steady};
}

}  // namespace rotcert::core
