#include "study/plateau/prober.hpp"

#include "arithmetic/decimal.hpp"
#include "study/family.hpp"

namespace rotcert::core {
namespace {

// A value that is not exact at this width is not going to be.
constexpr long finest_digits = 40;

}  // namespace

bool leaves_out(const Enclosure& enclosure, const Real& value) {
  const Range range = to_range(enclosure);
  return is_surely_less(value, range.lower.value) || is_surely_less(range.upper.value, value);
}

Prober::Probe Prober::probe(const Real& at, const Rational& shift, const std::optional<Real>& other,
                            double allowance) {
  const Rational width = power_of(10, -finest_digits);
  Problem problem(prove_model(system_.with(options_.parameter, to_formula(at)), job_), options_.lift,
                  options_.accelerate, width, job_);
  for (FibreMap& map : problem.model.maps) map = map.shifted(shift);
  // A shifted map is no longer the action of its matrix.
  if (shift != 0) problem.model.matrices.clear();
  merge_assumptions(assumptions_, problem.model.assumptions);
  const auto suffices = [&](const ProvedEnclosure& proved) {
    return other && leaves_out(printed(problem.value_of(proved), width), *other);
  };
  const Outcome outcome = solve(problem, options_.method, {width, allowance, suffices}, job_);
  if (outcome.stop == Stop::interrupted || outcome.stop == Stop::time_limit) throw Stopped{outcome.stop};
  const Value rho = problem.value_of(outcome.best);
  return {rho, printed(rho, width), outcome.best.witness()};
}

bool Prober::is_open(const Real& from, const Real& to) const {
  const Watch watch = job_.watch();
  return std::holds_alternative<MapFamily>(
      MapFamily::between(system_, options_.parameter, from, to, options_.lift));
}

// A monotone family lies between its ends (Theorem 10.1). Any other lies within slope * half the span of its
// middle (Theorem 10.2).
std::optional<SpanProof> Prober::bridge(const SideProof& start, const SideProof& end, const Real& value,
                                        double allowance) {
  const Watch watch = job_.watch();
  const auto found = MapFamily::between(system_, options_.parameter, start.at, end.at, options_.lift);
  const auto* family = std::get_if<MapFamily>(&found);
  if (family == nullptr) return std::nullopt;
  merge_assumptions(assumptions_, family->assumptions());
  const bool forwards = is_surely_less(start.at, end.at);
  SpanProof span{forwards ? start.at : end.at, forwards ? end.at : start.at, {{start}, {end}}};
  const Trend trend = family->trend();
  if (trend == Trend::falling) span.sides = {{end}, {start}};
  if (trend != Trend::unknown) return span;

  const auto slope = family->slope_bound();
  if (!slope) return std::nullopt;
  const Real middle = (start.at + end.at) / 2;
  // The third to spare lets a checker with cruder enclosures confirm the slope.
  const Rational needed = *slope * (span.to - middle).enclose(4 * finest_digits).upper.value * ratio(4, 3);
  if (needed > 1 || needed == 0) return std::nullopt;
  const Rational shift = parse_decimal(to_width(needed).decimal())->value;
  const Probe below = probe(middle, -shift, value, allowance);
  if (below.rho.exact != value) return std::nullopt;
  const Probe above = probe(middle, shift, value, allowance);
  if (above.rho.exact != value) return std::nullopt;
  span.sides = {{{middle, -shift, below.witness}}, {{middle, shift, above.witness}}};
  return span;
}

}  // namespace rotcert::core
