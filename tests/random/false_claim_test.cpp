// False claims with hand-made witnesses. A rejection counts as a test only if the checker verifies a true twin,
// which shows that the witness is well formed and the disguise within its reach.
#include <fmt/core.h>

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <numeric>

#include "checker/check.hpp"
#include "systems.hpp"

namespace rotcert::test {
namespace {

using checker::Verdict;
using Kind = Base::Kind;
using Turns = std::vector<int>;

constexpr std::uint64_t work_limit = 200'000;
constexpr std::string_view mark_at_zero = R"({"lower": ["0"], "upper": ["0"]})";

// Each witness says that the maps take 0 to `turns`.
using Witness = std::string (*)(const Base& base, const Turns& turns);

std::string orbit(const Base& /*base*/, const Turns& turns) {
  return fmt::format(R"({{"kind": "orbit", "lower": {0}, "upper": {0}}})",
                     fmt::format(R"({{"start": "0", "turns": {}, "periods": 1, "bits": 0}})",
                                 std::accumulate(turns.begin(), turns.end(), 0)));
}

std::string marks(const Base& base, const Turns& turns) {
  std::vector<std::string> counts;
  std::vector<std::string> law;
  for (const int count : turns) counts.push_back(std::to_string(count));
  for (const Fraction& chance : base.law) law.push_back(in_quotes(chance.get_str()));
  return fmt::format(R"({{"kind": "marks", "marks": {}, "counts": {}, "law": {}}})", mark_at_zero,
                     list_of(counts),
                     base.kind == Kind::iid || base.kind == Kind::markov ? list_of(law) : "null");
}

std::string chain_with(std::size_t states, int cells, std::string_view window) {
  return fmt::format(
      R"({{"kind": "chain", "marks": 1, "cells": {0}, "window": {1}, "scale_bits": 0, "lower": {2}, "upper": {2}}})",
      cells, window, list_of(std::vector<std::string>(states, "[0]")));
}

std::string chain(const Base& base, const Turns& /*turns*/) {
  if (base.is_finite()) return chain_with(1, 0, "null");
  const bool is_doubling = base.kind == Kind::expanding && base.keys.back().second == in_quotes("2");
  return chain_with(is_doubling ? 2 : 1, 4, "null");
}

std::string chain_with_window(const Base& /*base*/, const Turns& /*turns*/) {
  return chain_with(1, 0, "[1, 1]");
}

std::string direct(const Base& base, const Turns& turns) {
  const std::size_t axes = base.variables.size();
  const std::string count = fmt::format("[{0}, {0}]", turns.front());
  return fmt::format(
      R"({{"kind": "direct", "steps": 1, "grid_bits": 2, "reach": [-9, 9], "axes": {}, "counts": {}}})",
      list_of(std::vector<std::string>(axes, R"([["0", "2"], ["2", "4"]])")),
      list_of(std::vector<std::string>(2 * axes, count)));
}

std::string tower(const Base& base, const Turns& turns) {
  std::vector<std::string> towers;
  towers.reserve(base.piece_ends.size());
  for (const std::string& end : base.piece_ends) {
    towers.push_back(fmt::format(R"({{"height": 1, "laps": 1, "strips": [{{"to": "{0}", "segments": )"
                                 R"([{{"top": 1, "cuts": [], "counts": [[{1}, {1}]]}}]}}]}})",
                                 end, turns.front()));
  }
  return fmt::format(R"({{"kind": "tower", "families": [{{"from": "0", "marks": {}, "towers": {}}}]}})",
                     mark_at_zero, list_of(towers));
}

Witness witness_for(const Base& base, Random& random) {
  switch (base.kind) {
    case Kind::none:
    case Kind::periodic: return orbit;
    case Kind::markov: return marks;
    case Kind::rotation:
    case Kind::exchange: return random.pick({tower, direct});
    case Kind::torus: return direct;
    default: return random.pick({marks, chain});
  }
}

// The claim is `value`, or [value, value + spread] for a whole number.
std::string certificate(const SystemText& system, const std::string& witness, const Fraction& value,
                        int spread = 0) {
  const Fraction lower = whole_part(value);
  const Fraction upper = spread - whole_part(-value);
  return fmt::format(R"({{"format": 1, "system": {}, "lift": "given", "accelerate": 1, "assumptions": [], )"
                     R"("lower": "{}", "upper": "{}", "exact": {}, "witness": {}}})",
                     system.json(), lower.get_str(), upper.get_str(),
                     spread > 0 ? "null" : in_quotes(value.get_str()), witness);
}

checker::Report check(Case& trial, const std::string& text) {
  trial.input = text;
  return checker::check(text, {.work_limit = work_limit});
}

void expect_rejection(Case& trial, const std::string& text, const std::string& fault,
                      const std::string& truth) {
  if (check(trial, text).verdict == Verdict::verified) fail(fault, truth);
}

Outcome by_true_twin(Case& trial, const std::string& text, bool must_be_accepted = true) {
  const checker::Report report = check(trial, text);
  if (report.verdict == Verdict::verified) return Outcome::refused;
  if (report.verdict != Verdict::undecided && must_be_accepted)
    fail("a true certificate is rejected: " + report.text);
  return Outcome::undecided;
}

std::string random_disguise(Random& random) { return random.pick({"{same}", "{same}", "{quotient}"}); }

// What a misreading would find: the turns inside a wrapper, 0 for what is undefined, or a whole turn more or
// less.
std::vector<Turns> decoys_for(const LockedSystem& locked, Random& random) {
  Turns near = locked.turns;
  near[random.below(near.size())] += random.pick({-1, 1});
  return {locked.typed_turns, Turns(near.size()), near};
}

std::string plateau(const std::string& inner, const std::string& to, const std::string& upper_at) {
  const auto side = [&](const std::string& at) {
    return fmt::format(R"({{"at": "{}", "shift": "0", "witness": {}}})", at, inner);
  };
  return fmt::format(R"({{"kind": "plateau", "parameter": "a", "from": "0", "to": "{0}", "beyond": [], )"
                     R"("spans": [{{"to": "{0}", "lower": {1}, "upper": {2}}}]}})",
                     to, side("0"), side(upper_at));
}

}  // namespace

RANDOM_SUITE(false_values, {140, 40, Outcome::refused}) {
  Random& random = trial.random;
  // Noise that is added to a locked map adds between 0 and 1 to its rotation number.
  const int spread = random.one_in(3) ? 1 : 0;
  const Base base = spread > 0 ? base_of(Kind::uniform, random) : random_base(random);
  const bool is_wrapped = base.is_finite() && !random.one_in(3);
  const std::string noise = spread > 0 ? random.pick({" + w", " + 1 - w"}) : "";
  const LockedSystem locked =
      is_wrapped ? wrapped_system(random, base) : locked_system(random, base, random_disguise(random) + noise);
  const Witness witness = spread > 0 ? chain_with_window : witness_for(base, random);
  const auto claiming = [&](const Turns& turns) {
    return certificate(locked.system, witness(base, turns), mean_of(turns, base), spread);
  };
  const Fraction truth = mean_of(locked.turns, base);
  for (const Turns& decoy : decoys_for(locked, random)) {
    if (abs(mean_of(decoy, base) - truth) <= spread) continue;
    expect_rejection(trial, claiming(decoy),
                     fmt::format("a false value is verified{}", spread > 0 ? " under added noise" : ""),
                     fmt::format("it is in [{}, {}]", truth.get_str(), Fraction(truth + spread).get_str()));
  }
  return by_true_twin(trial, claiming(locked.turns), locked.must_be_accepted);
}

RANDOM_SUITE(invalid_systems, {80, 40, Outcome::refused}) {
  Random& random = trial.random;
  const Base base = random_base(random);
  const Witness witness = witness_for(base, random);
  const auto claim_about = [&](const LockedSystem& locked) {
    return certificate(locked.system, witness(base, locked.turns), mean_of(locked.turns, base));
  };
  const std::string flaw = base.generator(random).write(
      random.pick({" + {flaw}", " + {flaw}", " + {flaw} + {cusp@x}", " + {fall} + {cusp@x}"}));
  const std::string disguise = random_disguise(random);
  Random twin = random;
  expect_rejection(trial, claim_about(locked_system(random, base, disguise, flaw)),
                   "an invalid system is verified", flaw);
  return by_true_twin(trial, claim_about(locked_system(twin, base, disguise)));
}

// Somewhere in [0, 1] the parameter adds a whole turn to every map, so there is no plateau.
RANDOM_SUITE(false_plateaus, {80, 30, Outcome::refused}) {
  Random& random = trial.random;
  const Base base = random_base(random);
  const Witness witness = witness_for(base, random);
  const auto claim_about = [&](LockedSystem locked, const std::string& upper_at) {
    locked.system.parameters = {{"a", in_quotes("0")}};
    return certificate(locked.system, plateau(witness(base, locked.turns), "1", upper_at),
                       mean_of(locked.turns, base));
  };
  Generator generator = base.generator(random);
  const std::string rise = generator.write(random.pick({" + {rise}", " - {rise}"}));
  const std::string zero = generator.write(random.pick({" + {zero@a}", " + {cusp@a}"}));
  const std::string upper_at = random.pick({"0", "0", "1"});
  const std::string disguise = random_disguise(random);
  Random twin = random;
  expect_rejection(trial, claim_about(locked_system(random, base, disguise, rise + zero), upper_at),
                   "a false plateau is verified", rise);
  return by_true_twin(trial, claim_about(locked_system(twin, base, disguise, zero), upper_at));
}

}  // namespace rotcert::test
