#include "study/family/prober.hpp"
#include "arithmetic/decimal.hpp"

namespace rotcert::core {
namespace {

// A value that is not exact at this width is not going to be.
constexpr long finest_digits = 40;
constexpr long spare_bits = 72;
// In nominal nanoseconds, for each step of the period.
constexpr double passage_allowance = 5e4;
constexpr double first_allowance = 2e7;

Enclosure printed_apart(const Value& rho, const std::optional<Real>& other, const Rational& width) {
  Enclosure enclosure = printed(rho, width);
  if (!other || leaves_out(enclosure, *other)) return enclosure;
  const Real below = *other - rho.exact.value_or(rho.range.upper.value);
  const Real above = rho.exact.value_or(rho.range.lower.value) - *other;
  if (below.sign() != 1 && above.sign() != 1) return enclosure;
  const Rational gap = (below.sign() == 1 ? below : above).enclose(most_bits - 64).lower.value;
  if (gap <= 0) return enclosure;
  const Range range = rho.exact ? rho.exact->enclose(bits_for(gap) + 16) : rho.range;
  return to_enclosure(range, places_for(std::min(gap, Rational(1))));
}

}  // namespace

bool leaves_out(const Enclosure& enclosure, const Real& value) {
  const Range range = to_range(enclosure);
  return is_surely_less(value, range.lower.value) || is_surely_less(range.upper.value, value);
}

std::vector<double> allowances_for(bool has_width, const Job& job) {
  constexpr int growth = 8;
  std::vector<double> allowances{first_allowance};
  const std::size_t rounds = job.seconds_left() ? 8 : has_width ? 4 : 2;
  while (allowances.size() < rounds) allowances.push_back(allowances.back() * growth);
  return allowances;
}

Rational decimal_near(const Rational& place, const Rational& tolerance) {
  const Rational unit = power_of(10, decimal_exponent(tolerance));
  return Rational(floor_of(place / unit + ratio(1, 2))) * unit;
}

Rational Prober::finest_width() const {
  return std::max(std::min(power_of(10, -finest_digits), width() * power_of(10, -finest_digits / 4)),
                  power_of(10, -limits::width_digits));
}

long Prober::bits() const { return bits_for(width()) + spare_bits; }

Problem Prober::problem_at(const Real& at, const Rational& shift) {
  Problem problem(prove_model(system_.with(variation_.parameter, to_formula(at)), job_), variation_.lift,
                  variation_.accelerate, finest_width(), job_);
  for (FibreMap& map : problem.model.maps) map = map.shifted(shift);
  // A shifted map is no longer the action of its matrix.
  if (shift != 0) problem.model.matrices.clear();
  merge_assumptions(assumptions_, problem.model.assumptions);
  return problem;
}

bool Prober::suits_passages(const Problem& problem, const Real& value, double allowance) const {
  const auto steps = steps_of_period(problem, value);
  return (variation_.method == Method::automatic || variation_.method == Method::orbit) && steps &&
         *steps * passage_allowance <= allowance;
}

Prober::Probe Prober::probe(const Real& at, const Rational& shift, const std::optional<Real>& other,
                            double allowance, const std::optional<Rational>& first_width) {
  const Problem problem = problem_at(at, shift);
  const auto probe_of = [&](const ProvedEnclosure& proved) {
    const Value rho = problem.value_of(proved);
    return Probe{rho, printed_apart(rho, other, finest_width()), proved.witness()};
  };
  if (other && suits_passages(problem, *other, allowance)) {
    for (const long precision : {bits(), 2 * bits()}) {
      if (const auto proved = compare_with_fraction(problem, *other, std::min(precision, most_bits), job_))
        return probe_of(*proved);
    }
  }
  const auto suffices = [&](const ProvedEnclosure& proved) {
    return other && leaves_out(probe_of(proved).enclosure, *other);
  };
  for (Rational aim = std::max(first_width.value_or(0), finest_width());; aim = finest_width()) {
    const Outcome outcome = solve(problem, variation_.method, {aim, allowance, suffices}, job_);
    if (outcome.stop == Stop::interrupted || outcome.stop == Stop::time_limit) throw Stopped{outcome.stop};
    Probe found = probe_of(outcome.best);
    if (aim == finest_width() || found.rho.exact || width_of(found.rho.range) > aim || suffices(outcome.best))
      return found;
  }
}

std::optional<MapFamily> Prober::family(const Real& from, const Real& to) {
  const Watch watch = job_.watch();
  auto found = MapFamily::between(system_, variation_.parameter, from, to, variation_.lift);
  auto* family = std::get_if<MapFamily>(&found);
  if (family == nullptr) return std::nullopt;
  merge_assumptions(assumptions_, family->assumptions());
  return std::move(*family);
}

std::optional<Rational> Prober::shift_for(const MapFamily& family, const Real& from, const Real& to) const {
  const auto slope = job_.watched([&] { return family.slope_bound(); });
  if (!slope) return std::nullopt;
  const Range radius = ((to - from) / 2).enclose(bits_for(finest_width()));
  // The third to spare lets a checker with cruder enclosures confirm the slope.
  const Rational needed = *slope * std::max(radius.upper.value, -radius.lower.value) * ratio(4, 3);
  if (needed > 1 || needed == 0) return std::nullopt;
  return parse_decimal(to_width(needed).decimal())->value;
}

}  // namespace rotcert::core
