#include <fmt/core.h>

#include "formula/functions.hpp"
#include "study/crosscheck/value.hpp"

namespace rotcert::core {
namespace {

constexpr double allowance_for_each_lift = 1e9;
// An enclosure that is wider than this fits too much by chance to suggest anything.
constexpr long least_telling_bits = 10;

// The guess would be factor * rho + offset, perhaps up to whole turns.
struct Reading {
  std::string_view words;
  Expr factor;
  int offset = 0;
  bool modulo_one = false;
};

std::vector<Reading> readings() {
  return {{"rho", 1},
          {"rho mod 1", 1, 0, true},
          {"1 - rho", -1, 1},
          {"-rho", -1},
          {"-rho mod 1", -1, 0, true},
          {"2 pi rho (radians)", 2 * fn::pi()},
          {"pi rho (radians of a direction)", fn::pi()},
          {"360 rho (degrees)", 360}};
}

std::optional<std::string_view> first_fit(const Guess& guess, const Range& rho) {
  const long bits = bits_for(guess.scale) + 16;
  const Range claimed{(guess.value - guess.tolerance).enclose(bits).lower,
                      (guess.value + guess.tolerance).enclose(bits).upper};
  for (const Reading& reading : readings()) {
    const Range miss =
        (claimed - point_range(reading.offset)) * (1 / Real(reading.factor).enclose(bits).lower.value) - rho;
    const bool fits = reading.modulo_one ? Rational(ceil_of(miss.lower.value)) <= miss.upper.value
                                         : miss.lower.value <= 0 && miss.upper.value >= 0;
    if (fits) return reading.words;
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::string> hints_for(const Guess& guess, const Model& model, const CrosscheckOptions& options,
                                   Job& job) {
  constexpr std::string_view continuous = " of the continuous lift (--lift continuous), which is the usual one";
  const std::vector<std::pair<Lift, std::string_view>> lifts{
      {options.lift, ""},
      {Lift::continuous(),
       model.kind == Fibre::Kind::given ? " of the lift as typed (--lift given)" : continuous},
      {Lift::standard(),
       " of the standard lift (--lift standard), which binary coding and visit counting measure"},
      {Lift::anchored(0, "-1/2"), " of the lift with F(0) in [-1/2, 1/2) (--lift 0,-1/2)"}};
  const Rational telling = power_of_two(-least_telling_bits);
  const Rational width = std::min(guess.scale / 8, telling);
  std::vector<std::string> hints;
  std::vector<std::vector<Expr>> tried;
  for (const auto& [lift, words] : lifts) {
    try {
      const Watch watch = job.watch();
      const Model ready = ready_for(model, lift);
      std::vector<Expr> maps;
      for (const FibreMap& map : ready.maps) maps.push_back(map.lift - excess_turns(ready, map, lift));
      if (std::ranges::count(tried, maps) != 0) continue;
      tried.push_back(std::move(maps));
      const Problem problem(ready, lift, options.accelerate, width, job);
      const auto fits_nothing = [&](const ProvedEnclosure& proved) {
        return !first_fit(guess, problem.value_of(proved).range);
      };
      const auto outcome =
          try_solve(problem, options.method, {width, allowance_for_each_lift, fits_nothing}, job);
      if (!outcome) break;
      const Range rho = problem.value_of(outcome->best).range;
      const auto fit = width_of(rho) <= telling ? first_fit(guess, rho) : std::nullopt;
      if (!fit || (words.empty() && *fit == "rho")) continue;
      const bool is_ids = *fit == "1 - rho" && has_ids(model, lift, options.accelerate);
      hints.push_back(fmt::format("The value fits {}{}{}.", *fit, words,
                                  is_ids ? ", the integrated density of states" : ""));
    } catch (const InputError&) {
      // A lift that cannot be pinned down suggests nothing.
      continue;
    } catch (const Stopped&) {
      break;
    }
  }
  return hints;
}

}  // namespace rotcert::core
