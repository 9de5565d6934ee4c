// Theorem 16.1 and Lemma 17.3. If the gain is within `error` of g, and |g| <= M where |Im x| <= r, then
//     |rho - g_0|  <=  |g_1| + ... + |g_(K-1)| + 4 M exp(-pi r K) / (1 - exp(-2 pi r)) + error,
// where the g_j are the discrete Fourier coefficients of g on K points.
#if __has_include(<flint/acb_dft.h>)
#include <flint/acb_dft.h>
#else
#include <acb_dft.h>
#endif

#include <algorithm>

#include "gain.hpp"
#include "goal.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr std::size_t most_modes = 1U << 16U;
constexpr std::int64_t most_mode_scale_bits = 1 << 15;
constexpr long most_gain_bits = 1L << 13;
constexpr long largest_corrector_log2 = 64;
constexpr long gain_guard_bits = 72;
constexpr long least_points_log2 = 4;
constexpr long most_points_log2 = 22;
constexpr std::size_t points_in_task = 8;
constexpr double most_gain_work = 1e12;

Modes read_modes(const Field& witness) {
  const long scale_bits = witness["scale_bits"].integer(0, most_mode_scale_bits);
  const Field list = witness["coefficients"];
  if (list.size() > most_modes) list.fail("at most " + std::to_string(most_modes) + " pairs");
  const auto part = [&](const Field& field) {
    const Rational whole = read_decimal(field.text());
    if (!whole.is_integer()) field.fail("a whole number");
    Ball value;
    arb_set_fmpz(value.raw(), whole.numerator());
    arb_mul_2exp_si(value.raw(), value.raw(), -scale_bits);
    if (!Size(value).is_under(largest_corrector_log2)) field.fail("a coefficient under 2^64");
    return value;
  };
  std::vector<Number> coefficients(1);
  for (const Field& pair : list.items(list.size()))
    coefficients.emplace_back(part(pair.items(2)[0]), part(pair.item(1)), crude_bits);
  return Modes(coefficients);
}

std::optional<Centre> read_centre(const Field& field, const System& system) {
  if (field.is_null()) return std::nullopt;
  if (system.actions.empty() || !system.matrices.empty())
    field.fail("null, as the fibre is not 'schroedinger'");
  const std::vector<Expr> parts = field.constants(system.parameters, 2);
  require(check_sign(parts[1], Relation::positive), "the centre lies above the real line");
  return Centre{parts[0], parts[1]};
}

// 2^log2 points, and the last term but one of the inequality.
struct Sampling {
  long log2;
  Size aliasing;
};

// For r = 2^-thinness <= 1/2, exp(-pi r K) <= 2^(-4.5 r K) and 1 / (1 - exp(-2 pi r)) <= 1 / r.
std::optional<Sampling> sampling_for(const Size& bound, long thinness, long error_bits) {
  for (long log2 = least_points_log2; log2 <= most_points_log2; ++log2) {
    const Size aliasing = bound.scaled(2 + thinness - ((9L << log2) >> (thinness + 1)));
    if (aliasing.is_under(-error_bits)) return Sampling{log2, aliasing};
  }
  return std::nullopt;
}

// The witness's own strip suits the bounds of its author, so this looks for the one that needs the fewest
// points.
Sampling best_sampling(const AnalyticGain& gain, long error_bits) {
  std::optional<Sampling> best;
  for (long thinness = 1; thinness < (best ? best->log2 : most_points_log2); ++thinness) {
    const auto next = sampling_for(gain.bound_on(thinness), thinness, error_bits);
    if (next && best && next->log2 > best->log2) break;
    if (next) best = next;
  }
  if (!best) undecided("that the gain is analytic on a strip that is wide enough");
  return *best;
}

std::vector<Ball> values_on_grid(const AnalyticGain& gain, long log2) {
  std::vector<Ball> values(std::size_t{1} << log2);
  const double work = gain.cost * static_cast<double>(values.size());
  if (work > most_gain_work) undecided("with so many modes, nodes and points");
  Stage(values.size() / points_in_task, work).run_in_parallel([&](std::size_t task) {
    const std::size_t first = task * points_in_task;
    gain.sample(std::span(values).subspan(first, points_in_task), static_cast<std::int64_t>(first),
                std::ssize(values));
  });
  return values;
}

// g_0, widened by the sizes of the other coefficients.
Ball range_of_interpolant(const std::vector<Ball>& values, long log2, long bits) {
  spend(values.size() * static_cast<std::uint64_t>(log2) * work_at(bits));
  std::vector<Complex> sums(values.size());
  for (std::size_t k = 0; k < sums.size(); ++k) acb_set_arb(sums[k].raw(), values[k].raw());
  acb_dft_rad2_inplace(sums[0].raw(), static_cast<int>(log2), bits);
  Ball range;
  acb_get_real(range.raw(), sums[0].raw());
  for (std::size_t j = 1; j < sums.size(); ++j) arb_add_error_mag(range.raw(), Size(sums[j]).raw());
  arb_mul_2exp_si(range.raw(), range.raw(), -log2);
  return range;
}

Bounds<Expr> ends_of(Ball ball, const Size& margin, long bits) {
  arb_add_error_mag(ball.raw(), (margin + Size(1).scaled(-bits)).raw());
  const Interval range = interval_of(ball, bits);
  return {to_rational(range.lower), to_rational(range.upper)};
}

// Whether the sum of the sizes of the coefficients misses the claim by far more than the errors could explain.
bool is_out_of_reach(Ball range, const Size& error, long bits, Goal& goal) {
  mag_sub_lower(arb_radref(range.raw()), arb_radref(range.raw()), error.scaled(6).raw());
  const auto [lower, upper] = ends_of(range, 0, bits);
  const Expr room = to_rational(error.exactly());
  return goal.judge({lower + room, upper - room}) == Verdict::refuted;
}

// Refuted only if the gain at a point of the grid is outside the claim. Empty if more accuracy may decide.
std::optional<Verdict> judge_gain(const AnalyticGain& gain, Accuracy accuracy, Goal& goal) {
  const long bits = accuracy.bits;
  const auto [log2, aliasing] = best_sampling(gain, accuracy.error_bits);
  const std::vector<Ball> values = values_on_grid(gain, log2);
  const Ball range = range_of_interpolant(values, log2, bits);
  if (goal.judge(ends_of(range, aliasing + gain.error, bits)) == Verdict::verified) return Verdict::verified;
  const auto [least, greatest] = std::ranges::minmax_element(values, [](const Ball& a, const Ball& b) {
    return arf_cmp(arb_midref(a.raw()), arb_midref(b.raw())) < 0;
  });
  const Bounds<Expr> at_best{ends_of(*least, gain.error, bits).upper,
                             ends_of(*greatest, gain.error, bits).lower};
  if (goal.judge(at_best) == Verdict::refuted) return Verdict::refuted;
  const Size error = aliasing + gain.error + Size(1).scaled(-accuracy.error_bits);
  return is_out_of_reach(range, error, bits, goal) ? std::optional(Verdict::undecided) : std::nullopt;
}

}  // namespace

void check_fourier(const Field& witness, const System& system, Goal& goal) {
  if (!is_independent(system.base)) malformed("a Fourier corrector needs an iid base");
  const Draws draws = draws_of(system.base).at(0);
  const Modes f = read_modes(witness);
  const std::optional<Centre> centre = read_centre(witness["centre"], system);
  std::optional<Verdict> verdict;
  for (const long extra : {7, 14, 42}) {
    const long error_bits = std::min(goal.deciding_bits(), most_gain_bits) + extra;
    const Accuracy accuracy{error_bits, error_bits + extra + gain_guard_bits};
    verdict = judge_gain(
        centre ? centred_gain(system, draws, f, *centre, accuracy) : circle_gain(system, draws, f, accuracy),
        accuracy, goal);
    if (verdict) break;
  }
  require(verdict.value_or(Verdict::undecided), "the corrector's gain is within the bounds claimed");
}

}  // namespace rotcert::checker
