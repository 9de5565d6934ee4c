#include "system/substitution.hpp"
#include <map>
#include <numeric>
#include "job/watch.hpp"
#include "system/perron.hpp"

namespace rotcert::core {
namespace {

// The sums grow with each round, so this bounds the work as well.
constexpr long most_sum_bits = 200'000;

std::vector<Substitution::Pair> pairs_of(const Rules& rules) {
  std::vector<Substitution::Pair> pairs;
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> numbers;
  const auto number_of = [&](std::size_t before, std::size_t after) {
    const auto [found, is_new] = numbers.try_emplace({before, after}, pairs.size());
    if (is_new) pairs.push_back({before, after});
    return found->second;
  };
  Rules within(rules.size());
  for (std::size_t letter = 0; letter < rules.size(); ++letter) {
    for (std::size_t i = 1; i < rules[letter].size(); ++i)
      within[letter].push_back(number_of(rules[letter][i - 1], rules[letter][i]));
  }
  for (std::size_t done = 0; done < pairs.size();) {
    std::vector<std::size_t> children = within[pairs[done].before];
    children.push_back(number_of(rules[pairs[done].before].back(), rules[pairs[done].after].front()));
    pairs[done++].children = std::move(children);
  }
  return pairs;
}

Range extremes_of(std::span<const Integer> k, std::span<const Integer> h) {
  Range extremes = point_range(ratio(k[0], h[0]));
  for (std::size_t pair = 1; pair < k.size(); ++pair) {
    const Rational own = ratio(k[pair], h[pair]);
    extremes = {{std::min(extremes.lower.value, own)}, {std::max(extremes.upper.value, own)}};
  }
  return extremes;
}

}  // namespace

Substitution::Substitution(std::vector<std::string> letters, Rules rules)
    : letters_(std::move(letters)), rules_(std::move(rules)), pairs_(pairs_of(rules_)) {
  if (auto guess = guess_frequencies(rules_, pairs_); guess && are_frequencies(guess->weights, guess->growth))
    frequencies_ = std::move(guess->weights);
}

bool Substitution::are_frequencies(std::span<const Real> weights, const Real& growth) const {
  std::vector<std::vector<Real>> shares(pairs_.size());
  for (std::size_t pair = 0; pair < pairs_.size(); ++pair) {
    for (const std::size_t child : pairs_[pair].children) shares[child].push_back(weights[pair]);
  }
  for (std::size_t pair = 0; pair < pairs_.size(); ++pair) {
    if (weights[pair].sign() != 1 || sum(shares[pair]) != growth * weights[pair]) return false;
  }
  return sum(weights) == 1;
}

std::optional<std::vector<Real>> Substitution::letter_frequencies() const {
  if (!frequencies_) return std::nullopt;
  std::vector<Real> totals(rules_.size());
  for (std::size_t pair = 0; pair < pairs_.size(); ++pair)
    totals[pairs_[pair].before] = totals[pairs_[pair].before] + (*frequencies_)[pair];
  return totals;
}

Value Substitution::frequency_of(std::size_t letter, long bits) const {
  std::vector<Integer> marked;
  for (const Pair& pair : pairs_) marked.emplace_back(pair.before == letter ? 1 : 0);
  return ratio_of_means(std::move(marked), std::vector<Integer>(pairs_.size(), 1), bits);
}

Value Substitution::ratio_of_means(std::vector<Integer> k, std::vector<Integer> h, long bits) const {
  if (frequencies_) {
    const auto mean = [&](std::span<const Integer> function) {
      std::vector<Real> parts;
      for (std::size_t pair = 0; pair < pairs_.size(); ++pair)
        parts.push_back((*frequencies_)[pair] * Rational(function[pair]));
      return sum(parts);
    };
    return exactly(mean(k) / mean(h), bits);
  }
  const auto summed = [&](std::span<const Integer> function) {
    std::vector<Integer> sums(pairs_.size());
    for (std::size_t pair = 0; pair < pairs_.size(); ++pair) {
      Watch::spend(1 + pairs_[pair].children.size() / 16);
      for (const std::size_t child : pairs_[pair].children) sums[pair] += function[child];
    }
    return sums;
  };
  for (long rounds = 4;; rounds *= 2) {
    const Range extremes = extremes_of(k, h);
    if (width_of(extremes) <= power_of_two(-bits) || bit_size(Rational(h[0])) > most_sum_bits) {
      // Short ends, which also leave a checker some room.
      const Rational unit = power_of_two(-bits);
      return {{{Rational(floor_of(extremes.lower.value / unit) - 1) * unit},
               {Rational(ceil_of(extremes.upper.value / unit) + 1) * unit}}};
    }
    for (long round = 0; round < rounds; ++round) std::tie(k, h) = std::pair(summed(k), summed(h));
  }
}

}  // namespace rotcert::core
