// Lemma 2.1 and Theorem 6.4. If every map of state s takes each of m marks on by at least k[s] places,
//     rho  >=  sum of law[s] k[s] / m.
// With "at most", that is the upper bound.
#include "counting.hpp"
#include "frequencies.hpp"

namespace rotcert::checker {
namespace {

using Chances = const std::vector<Expr>*;

// The chances of the state after this one. Null unless the base is a finite chain.
Chances chances_after(std::size_t state, const Base& base) {
  return base.dynamics.match(
      [](const Cycle&) -> Chances { return nullptr; }, [](const Translation&) -> Chances { return nullptr; },
      [&](const Independent&) {
        return base.law.match(
            [](const FiniteLaw& finite) { return finite.weights ? &*finite.weights : nullptr; },
            [](const ProductLaw&) -> Chances { return nullptr; });
      },
      [&](const Markov& markov) { return &markov.transitions[state]; },
      [](const Expanding&) -> Chances { return nullptr; },
      [](const Substitution&) -> Chances { return nullptr; },
      [](const SkewShift&) -> Chances { return nullptr; });
}

}  // namespace

std::vector<Expr> read_stationary_law(const Field& field, const System& system) {
  if (const Substitution* substitution = substitution_of(system.base)) {
    std::vector<Expr> law = field.constants(system.parameters, system.maps.size());
    require(check_letter_frequencies(*substitution, law), "the law is that of the letters");
    return law;
  }
  std::vector<Chances> rows;
  for (std::size_t state = 0; state < system.maps.size(); ++state) {
    rows.push_back(chances_after(state, system.base));
    if (rows.back() == nullptr) field.fail("null, as the base is not a finite chain");
  }
  std::vector<Expr> law = field.constants(system.parameters, system.maps.size());
  Expr total;
  for (std::size_t next = 0; next < law.size(); ++next) {
    Expr inflow;
    for (std::size_t state = 0; state < law.size(); ++state) inflow += law[state] * (*rows[state])[next];
    require(check_equal(inflow, law[next]), "the law is stationary");
    total += law[next];
  }
  require(check_equal(total, 1), "the law sums to 1");
  return law;
}

void check_marks(const Field& witness, const System& system, Goal& goal) {
  const Marks marks = read_marks(witness["marks"], system.parameters);
  std::vector<std::int64_t> counts;
  for (const Field& count : witness["counts"].items(system.maps.size()))
    counts.push_back(count.integer(-largest_count, largest_count));
  const Field law = witness["law"];
  const std::vector<Expr> weights = law.is_null() ? std::vector<Expr>{1} : read_stationary_law(law, system);
  Expr mean;
  for (std::size_t state = 0; state < weights.size(); ++state)
    mean += weights[state] * Rational(counts[state], marks.lower.size());
  goal.follow_from({mean, mean});
  const Box support = support_of(system.base.law);
  for (std::size_t state = 0; state < counts.size(); ++state) {
    if (law.is_null() && counts[state] != counts[0]) law.fail("a list, as the counts differ");
    for (const Side side : both_sides) {
      if (!goal.needs(side)) continue;
      require(prove_one_step(system.maps[state], support, marks, marks, side, counts[state]),
              "the " + name_of(side) + " marks move by the count " + std::to_string(counts[state]));
    }
  }
}

}  // namespace rotcert::checker
