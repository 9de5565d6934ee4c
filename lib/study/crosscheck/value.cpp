#include "study/crosscheck/value.hpp"

#include <fmt/core.h>

#include "arithmetic/decimal.hpp"
#include "arithmetic/scalar.hpp"
#include "formula/tokens.hpp"
#include "study/envelope/interval.hpp"
#include "system/parameters.hpp"

namespace rotcert::core {
namespace {

constexpr double allowance_without_limit = 6e10;
// Settling the number of correct places may cost this, or as much again as the verdict did.
constexpr double least_extra_effort = 2e7;
constexpr int narrowing = 8;
constexpr long formula_places = 15;

Verdict verdict_on(const Guess& guess, const Value& rho) {
  const Real low = rho.exact.value_or(rho.range.lower.value);
  const Real high = rho.exact.value_or(rho.range.upper.value);
  const Real least = guess.value - guess.tolerance;
  const Real most = guess.value + guess.tolerance;
  if (is_surely_less(high, least) || is_surely_less(most, low)) return Verdict::refuted;
  return is_surely_at_most(least, low) && is_surely_at_most(high, most) ? Verdict::confirmed
                                                                        : Verdict::undecided;
}

// The places to which the value is proved right, and those to which it may be.
Bounds<long> correct_places(const Guess& guess, const Value& rho, long most) {
  const long bits = 4 * most + 32;
  const Range error =
      rho.exact ? (*rho.exact - guess.value).enclose(bits) : rho.range - guess.value.enclose(bits);
  const auto places_within = [&](const Rational& size) {
    if (size <= 0) return most;
    return std::clamp(decimal_exponent(1 / (2 * size)), 0L, most);
  };
  return {{places_within(std::max(error.upper.value, -error.lower.value))},
          {places_within(std::max(error.lower.value, -error.upper.value))}};
}

class Check {
 public:
  Check(const System& system, const Number& value, const CrosscheckOptions& options, Job& job)
      : system_(system), options_(options), job_(job), model_(prove_model(system, job, Folds::allowed)) {
    guess_.value = read_number("value", value, model_.parameters);
    // The minus sign may be a typographic one.
    std::string plain;
    for (const Token& token : tokenize(value.text())) plain += token.text;
    const auto decimal = parse_decimal(plain);
    const Rational last_place = decimal ? decimal->last_place : power_of(10, -formula_places);
    guess_.tolerance = options.tolerance ? read_number("tolerance", *options.tolerance, model_.parameters)
                                         : Real(decimal ? last_place : 0);
    const auto sign = guess_.tolerance.sign();
    if (sign.value_or(-1) < 0) throw InputError("tolerance: it must not be negative");
    guess_.scale = std::max(sign == 0 ? last_place : guess_.tolerance.enclose(most_bits).lower.value,
                            power_of(10, -limits::width_digits));
    typed_places_ = std::clamp(-decimal_exponent(last_place), 0L, limits::width_digits);
    result_.value = value.text();
    result_.tolerance =
        options.tolerance ? options.tolerance->text() : to_width(decimal ? last_place : 0).decimal();
  }

  Crosschecked run() {
    if (model_.fold && !is_noise(model_.base)) return run_on_interval();
    const auto is_decided = [&](const Value& rho) { return verdict_on(guess_, rho) != Verdict::undecided; };
    Rational width = std::min(guess_.scale, ratio(1, 16));
    const std::optional<double> allowance =
        job_.seconds_left() ? std::nullopt : std::optional(allowance_without_limit);
    while (narrow(width, allowance, is_decided) && !is_decided(rho_) &&
           width > power_of(10, -limits::width_digits)) {
      width = width_of(rho_.range) / narrowing;
    }
    result_.verdict = verdict_on(guess_, rho_);
    if (result_.verdict != Verdict::undecided) {
      const auto is_settled = [&](const Value& rho) {
        const Bounds<long> places = correct_places(guess_, rho, typed_places_);
        return places.lower.value == places.upper.value && is_decided(rho);
      };
      const Rational fine = power_of(10, -typed_places_) / 64;
      if (!is_settled(rho_)) narrow(fine, std::max(job_.effort(), least_extra_effort), is_settled);
      result_.certified.stop = Stop::done;
      result_.certified.notes = notes_;
      if (is_loosely_confirmed()) {
        result_.hints.push_back(
            fmt::format("The tolerance is {}, one unit in the last digit typed; for a sharper test type more "
                        "digits, or give a tolerance.",
                        result_.tolerance));
      }
    } else if (result_.certified.stop == Stop::done) {
      result_.certified.stop = Stop::out_of_reach;
      result_.certified.notes.emplace_back(
          "The rotation number is too near the edge of the tolerance, or the tolerance too fine; a time limit "
          "allows more work.");
    }
    result_.correct_places = static_cast<unsigned>(correct_places(guess_, rho_, typed_places_).lower.value);
    if (result_.verdict == Verdict::refuted) result_.hints = hints_for(guess_, model_, options_, job_);
    return result_;
  }

 private:
  // The verdict is about the averages of all orbits at once, so a value inside a long interval stays undecided.
  Crosschecked run_on_interval() {
    const auto allowance = job_.seconds_left() ? std::nullopt : std::optional(allowance_without_limit / 4);
    RotationInterval interval;
    Range inside;
    const auto is_inside = [&] {
      return width_of(inside) > 0 && verdict_on(guess_, {inside}) == Verdict::undecided &&
             (is_surely_less(inside.lower.value, guess_.value - guess_.tolerance) ||
              is_surely_less(guess_.value + guess_.tolerance, inside.upper.value));
    };
    for (const Rational& width :
         {std::max(guess_.scale, ratio(1, 1000)) / narrowing, guess_.scale / narrowing / narrowing}) {
      try {
        interval = interval_of(system_, model_, {{}, options_.method, options_.lift, options_.accelerate},
                               width, allowance, job_);
      } catch (const Stopped&) {
        if (!job_.has_result()) throw;
        break;
      }
      const Range least = to_range(interval.least.enclosure);
      const Range greatest = to_range(interval.greatest.enclosure);
      rho_ = {{least.lower, greatest.upper}};
      if (interval.least.exact && interval.least.exact == interval.greatest.exact)
        rho_.exact = constant_of(*interval.least.exact, model_.parameters);
      inside = {{least.upper.value}, {greatest.lower.value}};
      result_.verdict = verdict_on(guess_, rho_);
      const bool is_final = (interval.least.exact && interval.greatest.exact) || interval.stop != Stop::done;
      if (result_.verdict != Verdict::undecided || is_inside() || is_final) break;
    }
    Certified& certified = result_.certified;
    certified.enclosure = {interval.least.enclosure.lower, interval.greatest.enclosure.upper};
    if (rho_.exact) certified.exact = interval.least.exact;
    certified.monotone = false;
    certified.method = interval.method;
    certified.lift = interval.lift;
    certified.accelerate = interval.accelerate;
    certified.assumptions = interval.assumptions;
    certified.seconds = job_.seconds();
    certified.notes = interval.notes;
    certified.notes.emplace_back(
        "The maps are not proved monotone, so the value is compared with their rotation interval. That holds "
        "the "
        "average of every orbit, or on a base that is not ergodic only the mean of those averages over the "
        "base.");
    if (result_.verdict == Verdict::undecided && width_of(inside) > 0)
      certified.notes.emplace_back(
          "The interval is more than a point and the value is not proved outside it, so it may depend on the "
          "start.");
    if (result_.verdict == Verdict::undecided)
      certified.stop = interval.stop == Stop::done ? Stop::out_of_reach : interval.stop;
    result_.correct_places = static_cast<unsigned>(correct_places(guess_, rho_, typed_places_).lower.value);
    return result_;
  }

  // A program that prints 0 or 0.5 means a lock, which so wide a tolerance does not test.
  [[nodiscard]] bool is_loosely_confirmed() const {
    return result_.verdict == Verdict::confirmed && !options_.tolerance && typed_places_ < 2 &&
           rho_.exact != guess_.value;
  }

  // Keeps the better enclosure, and returns whether a narrower one may be had.
  bool narrow(const Rational& width, std::optional<double> allowance,
              const std::function<bool(const Value&)>& suffices) {
    std::optional<Problem> posed;
    try {
      posed = Problem::explained(model_, options_.lift, options_.accelerate, width, job_);
    } catch (const Stopped&) {
      if (!job_.has_result()) throw;
      return false;
    }
    const Problem& problem = *posed;
    notes_ = problem.notes;
    // The verdict rests on the enclosure as it is printed.
    const auto shown = [&](const ProvedEnclosure& proved) {
      const Value value = problem.value_of(proved);
      return Value{to_range(printed(value, width)), value.exact};
    };
    const auto outcome = try_solve(
        problem, options_.method,
        {width, allowance, [&](const ProvedEnclosure& proved) { return suffices(shown(proved)); }}, job_);
    if (!outcome) return false;
    const Value rho = shown(outcome->best);
    const bool keeps_verdict =
        result_.verdict == Verdict::undecided || verdict_on(guess_, rho) == result_.verdict;
    if (!result_.certified.proof ||
        (keeps_verdict && (rho.exact || width_of(rho.range) < width_of(rho_.range)))) {
      rho_ = rho;
      result_.certified = certified_from(system_, problem, *outcome, width, job_);
    }
    return outcome->stop == Stop::done && !rho.exact && width_of(rho.range) <= width;
  }

  const System& system_;
  const CrosscheckOptions& options_;
  Job& job_;
  Model model_;
  Guess guess_;
  long typed_places_ = 0;
  Value rho_;
  std::vector<std::string> notes_;
  Crosschecked result_;
};

}  // namespace
}  // namespace rotcert::core

namespace rotcert {

Crosschecked crosscheck(const System& system, const Number& value, const CrosscheckOptions& options) {
  core::Job job(options.control);
  Crosschecked result;
  job.run([&] { result = core::Check(system, value, options, job).run(); });
  return result;
}

}  // namespace rotcert
