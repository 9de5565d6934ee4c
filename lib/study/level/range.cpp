#include "study/level/range.hpp"
#include <fmt/core.h>

namespace rotcert::core {
namespace {

constexpr int furthest_range = 1000;
constexpr int range_halvings = 24;

constexpr std::string_view family_conditions =
    "the hypotheses must hold on all of it, the base must not depend on the parameter, and neither a "
    "coefficient "
    "nor the lift may jump with it (--lift continuous avoids the jumps of a mod)";

std::optional<FamilyRange> range_between(Prober& prober, const Real& from, const Real& to) {
  const auto family = prober.family(from, to);
  if (!family) return std::nullopt;
  const Watch watch = prober.job().watch();
  const Trend trend = family->trend();
  const bool is_continuous =
      family->has_continuous_maps() &&
      (trend != Trend::unknown || family->has_bounded_displacement() || family->slope_bound());
  return FamilyRange{from, to, trend, is_continuous};
}

// The furthest point towards `limit` up to which the hypotheses are proved. They tend to end at a simple
// number.
Real furthest_towards(Prober& prober, const Real& centre, const Rational& limit) {
  if (prober.family(centre, limit)) return limit;
  Real reached = centre;
  Rational inner = centre.enclose(64).lower.value;
  Rational outer = limit;
  for (int i = 0; i < range_halvings; ++i) {
    const Rational middle = decimal_near((inner + outer) / 2, abs(outer - inner) / 2);
    const bool holds = prober.family(centre, middle).has_value();
    if (holds) reached = middle;
    (holds ? inner : outer) = middle;
  }
  return reached;
}

}  // namespace

FamilyRange given_range(Prober& prober, const Real& from, const Real& to) {
  if (!is_surely_less(from, to)) throw InputError("between: the first end must be less than the second");
  if (const auto range = range_between(prober, from, to)) return *range;
  // An end may have a more telling error.
  for (const Real& end : {from, to}) prober.problem_at(end);
  throw InputError(fmt::format("between: this range cannot be taken as one family: {}", family_conditions));
}

FamilyRange monotone_range(Prober& prober, const Real& centre) {
  const Rational whole(floor_of(centre.enclose(0).lower.value / furthest_range + ratio(1, 2)) * furthest_range);
  std::optional<FamilyRange> range = range_between(prober, whole - furthest_range, whole + furthest_range);
  if (!range) {
    range = range_between(prober, furthest_towards(prober, centre, whole - furthest_range),
                          furthest_towards(prober, centre, whole + furthest_range));
    if (!range) {
      throw InputError(
          fmt::format("no range round {} can be taken as one family: {}. Give one with --between LO:HI",
                      to_exact_text(centre), family_conditions));
    }
    range->is_cut_short = true;
  }
  if (range->trend == Trend::unknown) {
    throw InputError(
        "the maps are not proved monotone in the parameter, so the value may be taken in many places. Say "
        "where to look, with --between LO:HI");
  }
  return *range;
}

}  // namespace rotcert::core
