#include "system/perron.hpp"
#include <cmath>
#include <numeric>
#include "rotcert/error.hpp"

namespace rotcert::core {
namespace {

using FloatRows = std::vector<std::vector<double>>;

// Entry [a][b] counts the letter a in the rule of b.
FloatRows occurrences_in(const Rules& rules) {
  FloatRows counts(rules.size(), std::vector<double>(rules.size()));
  for (std::size_t b = 0; b < rules.size(); ++b) {
    for (const std::size_t a : rules[b]) ++counts[a][b];
  }
  return counts;
}

// After many squarings each column is a multiple of the letters' frequencies.
double float_growth(const Rules& rules) {
  constexpr int squarings = 40;
  const std::size_t size = rules.size();
  FloatRows power = occurrences_in(rules);
  for (int round = 0; round < squarings; ++round) {
    FloatRows square(size, std::vector<double>(size));
    double total = 0;
    for (const std::vector<double>& row : power) total = std::accumulate(row.begin(), row.end(), total);
    for (std::size_t i = 0; i < size * size; ++i) {
      for (std::size_t j = 0; j < size; ++j)
        square[i / size][j] += power[i / size][i % size] / total * power[i % size][j] / total;
    }
    power = std::move(square);
  }
  double before = 0;
  double after = 0;
  for (std::size_t letter = 0; letter < size; ++letter) {
    before += power[letter][0];
    after += power[letter][0] * static_cast<double>(rules[letter].size());
  }
  return after / before;
}

// A root of z^2 = p z + q. The other is smaller in size, so 0 < p < 2 z.
std::optional<Real> exact_growth(double growth) {
  for (long p = 1; static_cast<double>(p) < 2 * growth; ++p) {
    const double q = growth * (growth - static_cast<double>(p));
    const long discriminant = p * p + 4 * std::lround(q);
    if (std::abs(q - std::round(q)) < 1e-13 * growth * growth + 1e-11 && discriminant > 0)
      return Real((Rational(p) + root_of(discriminant)) / 2);
  }
  return std::nullopt;
}

// Up to a factor. For the true root every pivot is positive.
std::optional<std::vector<Real>> letter_weights(const Rules& rules, const Real& growth) {
  const std::size_t size = rules.size();
  std::vector<std::vector<Real>> rows;
  for (const std::vector<double>& counts : occurrences_in(rules)) {
    std::vector<Real>& row = rows.emplace_back();
    for (const double count : counts) row.emplace_back(-static_cast<int>(count));
    row[rows.size() - 1] = row[rows.size() - 1] + growth;
  }
  for (std::size_t pivot = 0; pivot + 1 < size; ++pivot) {
    if (rows[pivot][pivot].sign() != 1) return std::nullopt;
    for (std::size_t i = 0; i + 1 < size; ++i) {
      if (i == pivot || rows[i][pivot] == 0) continue;
      const Real factor = rows[i][pivot] / rows[pivot][pivot];
      for (std::size_t j = pivot; j < size; ++j) rows[i][j] = rows[i][j] - factor * rows[pivot][j];
    }
  }
  std::vector<Real> weights(size, 1);
  for (std::size_t i = 0; i + 1 < size; ++i) weights[i] = -rows[i].back() / rows[i][i];
  return weights;
}

// Each pair arises within a rule, or is the last child of another. So a weight passes from last child to last
// child, shrinking each time, and ends in a cycle, round which it is a geometric series.
void pass_on(std::span<const Substitution::Pair> pairs, std::size_t first, Real weight, const Real& growth,
             std::vector<Real>& weights) {
  std::vector<std::size_t> path{first};
  while (std::ranges::count(path, pairs[path.back()].children.back()) == 0)
    path.push_back(pairs[path.back()].children.back());
  const auto cycle = std::ranges::find(path, pairs[path.back()].children.back());
  for (auto pair = path.begin(); pair != path.end(); ++pair) {
    weight = weight / growth;
    if (pair == cycle) weight = weight / (1 - Real(power(growth.expr(), cycle - path.end())));
    weights[*pair] = weights[*pair] + weight;
  }
}

}  // namespace

std::optional<FrequencyGuess> guess_frequencies(const Rules& rules, std::span<const Substitution::Pair> pairs) {
  const auto growth = exact_growth(float_growth(rules));
  const auto letters = growth && is_surely_less(1, *growth) ? letter_weights(rules, *growth) : std::nullopt;
  if (!growth || !letters) return std::nullopt;
  std::vector<Real> arising(pairs.size());
  for (std::size_t letter = 0; letter < rules.size(); ++letter) {
    const std::span<const std::size_t> children =
        std::ranges::find(pairs, letter, &Substitution::Pair::before)->children;
    for (const std::size_t child : children.first(children.size() - 1))
      arising[child] = arising[child] + (*letters)[letter];
  }
  std::vector<Real> weights(pairs.size());
  for (std::size_t pair = 0; pair < pairs.size(); ++pair) {
    if (arising[pair] != 0) pass_on(pairs, pair, arising[pair], *growth, weights);
  }
  const Real total = sum(weights);
  if (total.sign() != 1) return std::nullopt;
  for (Real& weight : weights) weight = weight / total;
  return FrequencyGuess{*growth, std::move(weights)};
}

}  // namespace rotcert::core
