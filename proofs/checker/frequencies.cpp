// Lemma 23.1. With the frequencies f of the letters and lambda = sum of f_a |rule a|, each pair p has
//     lambda nu_p  =  sum of f_a (times p occurs within rule a)  +  sum of nu_q over the q whose last child is
//     p.
// As lambda > 1, that fixes nu.
#include "frequencies.hpp"

#include <algorithm>

#include "complex.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr long guessing_bits = 192;
constexpr int most_squarings = 64;

template <std::copyable Scalar>
using Table = std::vector<std::vector<Scalar>>;

// How often rule a holds the letter b.
Table<std::int64_t> occurrences(const Substitution& substitution) {
  Table<std::int64_t> times;
  for (const std::vector<std::size_t>& word : substitution.rules) {
    times.emplace_back(substitution.rules.size());
    for (const std::size_t letter : word) ++times.back()[letter];
  }
  return times;
}

template <std::copyable Scalar>
Scalar growth_of(const Substitution& substitution, const std::vector<Scalar>& letters) {
  Scalar sum;
  for (std::size_t a = 0; a < letters.size(); ++a) sum = sum + letters[a] * std::ssize(substitution.rules[a]);
  return sum;
}

Table<Ball> squared(const Table<Ball>& m, long bits) {
  Table<Ball> square(m.size(), std::vector<Ball>(m.size()));
  for (std::size_t a = 0; a < m.size(); ++a) {
    spend(m.size() * m.size() * work_at(bits));
    for (std::size_t b = 0; b < m.size(); ++b)
      for (std::size_t c = 0; c < m.size(); ++c)
        arb_addmul(square[a][c].raw(), m[a][b].raw(), m[b][c].raw(), bits);
  }
  return square;
}

// For every N, f_b lies between the least and the greatest share of b in the words of level N.
std::vector<Ball> shares_in(const Table<Ball>& times, long bits) {
  std::vector<Ball> shares(times.size());
  for (std::size_t a = 0; a < times.size(); ++a) {
    Ball length;
    for (const Ball& count : times[a]) arb_add(length.raw(), length.raw(), count.raw(), bits);
    for (std::size_t b = 0; b < times.size(); ++b) {
      Ball share;
      arb_div(share.raw(), times[a][b].raw(), length.raw(), bits);
      arb_union(shares[b].raw(), a == 0 ? share.raw() : shares[b].raw(), share.raw(), bits);
    }
  }
  return shares;
}

std::vector<Number> enclosed_letters(const Substitution& substitution, long bits) {
  // A squaring doubles the relative error.
  const long working_bits = bits + 2L * most_squarings;
  Table<Ball> times;
  for (const std::vector<std::int64_t>& row : occurrences(substitution)) {
    times.emplace_back();
    for (const std::int64_t count : row) arb_set_si(times.back().emplace_back().raw(), count);
  }
  const auto is_narrow = [&](const Ball& share) { return mag_cmp_2exp_si(arb_radref(share.raw()), -bits) < 0; };
  for (int i = 0; i < most_squarings && !std::ranges::all_of(shares_in(times, working_bits), is_narrow); ++i)
    times = squared(times, working_bits);
  std::vector<Number> letters;
  for (const Ball& share : shares_in(times, working_bits)) letters.emplace_back(share, Ball(), working_bits);
  return letters;
}

// Only a guess. The other root of a quadratic is smaller in size, so the sum s of both is under 2 lambda.
std::optional<Expr> guess_growth(const Substitution& substitution) {
  const Ball growth = growth_of(substitution, enclosed_letters(substitution, guessing_bits)).real();
  const Rational rough = to_rational(interval_of(growth, guessing_bits).lower);
  const auto as_whole = [](const Rational& value) -> std::optional<Rational> {
    const Rational whole = (value + Rational(1, 2)).floor();
    return (value - whole) * (value - whole) < Rational(2).power(-guessing_bits) ? std::optional(whole)
                                                                                 : std::nullopt;
  };
  if (const auto whole = as_whole(rough)) return *whole;
  for (std::int64_t s = 1; s < 2 * rough; ++s) {
    const auto product = as_whole(rough * (s - rough));
    if (product && s * s > 4 * *product) return (s + apply(Op::sqrt, {s * s - 4 * *product})) / 2;
  }
  return std::nullopt;
}

// Only a guess, by elimination. For the true growth, each pivot but the last is positive.
std::optional<std::vector<Expr>> guess_letters(const Substitution& substitution) {
  const std::optional<Expr> growth = guess_growth(substitution);
  if (!growth) return std::nullopt;
  const Table<std::int64_t> times = occurrences(substitution);
  const std::size_t n = times.size();
  Table<Expr> rows(n - 1, std::vector<Expr>(n));
  for (std::size_t b = 0; b + 1 < n; ++b)
    for (std::size_t a = 0; a < n; ++a) rows[b][a] = (a == b ? *growth : 0) - times[a][b];
  for (std::size_t b = 0; b + 1 < n; ++b) {
    if (sign_of(rows[b][b]) != 1) return std::nullopt;
    const Expr scale = 1 / rows[b][b];
    for (Expr& entry : rows[b]) entry = entry * scale;
    for (std::size_t other = 0; other + 1 < n; ++other) {
      const Expr multiple = other == b ? 0 : -rows[other][b];
      for (std::size_t a = b; a < n && multiple != 0; ++a) rows[other][a] += multiple * rows[b][a];
    }
  }
  std::vector<Expr> letters;
  Expr total = 1;
  for (const std::vector<Expr>& row : rows) total += letters.emplace_back(-row.back());
  letters.emplace_back(1);
  if (sign_of(total) != 1) return std::nullopt;
  for (Expr& letter : letters) letter = letter / total;
  return letters;
}

}  // namespace

// A primitive matrix has just one positive eigenvector with the sum 1 (Perron and Frobenius).
Verdict check_letter_frequencies(const Substitution& substitution, const std::vector<Expr>& law) {
  const Table<std::int64_t> times = occurrences(substitution);
  const Expr growth = growth_of(substitution, law);
  Verdict verdict = Verdict::verified;
  Expr total;
  for (std::size_t b = 0; b < law.size(); ++b) {
    Expr inflow;
    for (std::size_t a = 0; a < law.size(); ++a) inflow += law[a] * times[a][b];
    verdict = both(verdict, both(check_sign(law[b], Relation::positive), check_equal(inflow, growth * law[b])));
    total += law[b];
  }
  return both(verdict, check_equal(total, 1));
}

Frequencies::Frequencies(const Substitution& substitution) : substitution_(substitution) {
  const auto place_of = [&](const LetterPair& pair) {
    const auto [entry, is_new] = places_.emplace(pair, pairs_.size());
    if (is_new) pairs_.push_back(pair);
    return entry->second;
  };
  const auto& rules = substitution.rules;
  for (const std::vector<std::size_t>& word : rules)
    for (std::size_t i = 1; i < word.size(); ++i) place_of({word[i - 1], word[i]});
  while (last_child_.size() < pairs_.size()) {
    const auto [a, b] = pairs_[last_child_.size()];
    last_child_.push_back(place_of({rules[a].back(), rules[b].front()}));
  }
  const auto letters = guess_letters(substitution);
  if (letters && check_letter_frequencies(substitution, *letters) == Verdict::verified)
    exact_ = of_pairs(*letters);
}

// The last children form trees that lead into cycles. A pair is solved once all that lead to it are; on a
// cycle, the first is the sum of a geometric series.
template <std::copyable Scalar>
std::vector<Scalar> Frequencies::of_pairs(const std::vector<Scalar>& letters) const {
  const Scalar shrink = 1 / growth_of(substitution_, letters);
  std::vector<Scalar> inflow(pairs_.size());
  for (std::size_t a = 0; a < letters.size(); ++a) {
    const std::vector<std::size_t>& word = substitution_.rules[a];
    for (std::size_t i = 1; i < word.size(); ++i) {
      Scalar& sum = inflow[places_.at({word[i - 1], word[i]})];
      sum = sum + letters[a];
    }
  }
  std::vector<Scalar> nu(pairs_.size());
  std::vector<std::size_t> parents_left(pairs_.size());
  std::vector<bool> is_solved(pairs_.size());
  for (const std::size_t child : last_child_) ++parents_left[child];
  const auto solve_onward = [&](std::size_t p) {
    for (; !is_solved[p] && parents_left[p] == 0; p = last_child_[p]) {
      is_solved[p] = true;
      nu[p] = inflow[p] * shrink;
      inflow[last_child_[p]] = inflow[last_child_[p]] + nu[p];
      --parents_left[last_child_[p]];
    }
  };
  for (std::size_t p = 0; p < nu.size(); ++p) solve_onward(p);
  for (std::size_t p = 0; p < nu.size(); ++p) {
    if (is_solved[p]) continue;
    // The parent of p on its cycle has carried + kept * (its own nu).
    Scalar carried = inflow[p] * shrink;
    Scalar kept = shrink;
    for (std::size_t q = last_child_[p]; q != p; q = last_child_[q]) {
      carried = (carried + inflow[q]) * shrink;
      kept = kept * shrink;
    }
    inflow[p] = inflow[p] + carried / (1 - kept);
    parents_left[p] = 0;
    solve_onward(p);
  }
  return nu;
}

Bounds<Expr> Frequencies::ratio(const std::vector<Expr>& k, const std::vector<Rational>& h, long bits) const {
  std::size_t alike = 1;
  while (alike < k.size() && is_zero(k[alike] * h[0] - k[0] * h[alike])) ++alike;
  if (alike == k.size()) return {k[0] / h[0], k[0] / h[0]};
  if (exact_) {
    Expr above;
    Expr below;
    for (std::size_t p = 0; p < k.size(); ++p) {
      above += (*exact_)[p] * k[p];
      below += (*exact_)[p] * h[p];
    }
    const Expr value = above / below;
    return {value, value};
  }
  const std::vector<Number> nu = of_pairs(enclosed_letters(substitution_, bits));
  Number above;
  Number below;
  for (std::size_t p = 0; p < k.size(); ++p) {
    above = above + nu[p] * Number(k[p], bits);
    below = below + nu[p] * Number(h[p], bits);
  }
  const Interval range = interval_of((above / below).real(), bits);
  return {to_rational(range.lower), to_rational(range.upper)};
}

}  // namespace rotcert::checker
