// Theorem 23.2. Let G_b be the composition of the lifts along the word of b at some level, and h its length. If
// G_b(z_a[j]) >= z_b[j + k(ab)] for each of m marks and each pair ab that occurs, then
//     rho  >=  nu.k / (m nu.h).
// With <= in place of both, that is the upper bound.
#include <algorithm>
#include <numeric>
#include <span>

#include "counting.hpp"
#include "frequencies.hpp"
#include "matrix_lift.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr std::int64_t highest_level = 1 << 16;
constexpr long most_level_bits = 1L << 16;
// The precision of products is doubled until it passes four times the advice by this much.
constexpr long spare_level_bits = 1L << 12;
constexpr long least_step_bits = 62;

std::vector<Rational> lengths_at(const Substitution& substitution, std::int64_t level) {
  std::vector<Rational> lengths(substitution.rules.size(), 1);
  for (std::int64_t i = 0; i < level; ++i) {
    const std::vector<Rational> before = std::exchange(lengths, std::vector<Rational>(lengths.size()));
    for (std::size_t a = 0; a < lengths.size(); ++a) {
      spend(substitution.rules[a].size() * (1 + static_cast<std::uint64_t>(before[a].bits()) / 1024));
      for (const std::size_t b : substitution.rules[a]) lengths[a] = lengths[a] + before[b];
    }
  }
  return lengths;
}

// A k with images[j] >= row[j + k] for all j, or <= on the upper side. If the row is in order, it is the best.
Rational count_onto(std::vector<Rational> images, const std::vector<Rational>& row, Side side) {
  const std::int64_t m = std::ssize(row);
  const Rational turns = (images[0] - row[0]).floor();
  for (Rational& image : images) image = image - turns;
  const auto holds = [&](std::int64_t j, std::int64_t k) {
    spend(work_at(row[0].bits()));
    const std::int64_t within = ((j + k) % m + m) % m;
    const Rational mark = row[static_cast<std::size_t>(within)] + (j + k - within) / m;
    return (images[static_cast<std::size_t>(j)] - mark) * inward(side) >= 0;
  };
  // It ends only when m marks in succession have passed with one k.
  std::int64_t k = inward(side) * m;
  for (std::int64_t j = 0, passed = 0; passed < m;) {
    if (holds(j, k)) {
      ++passed;
      j = (j + 1) % m;
    } else {
      passed = 0;
      k -= inward(side);
    }
  }
  return turns * m + k;
}

// For each pair ab, bounds at one end on G_b at the marks of a.
using PairImages = std::vector<std::vector<Rational>>;

class LevelCheck {
 public:
  LevelCheck(const Field& witness, const System& system, const Substitution& substitution, Goal& goal)
      : system_(system),
        rules_(substitution.rules),
        goal_(goal),
        frequencies_(substitution),
        level_(witness["level"].integer(0, highest_level)),
        lengths_(lengths_at(substitution, level_)) {
    for (const Field& field : witness["marks"].items(rules_.size())) {
      const auto size = marks_.empty() ? std::nullopt : std::optional(marks_[0].lower.size());
      marks_.push_back(read_marks(field, system.parameters, size));
      for (const Side side : both_sides) {
        for (const Expr& mark : marks_.back()[side])
          if (!is_under(interval::abs(enclose(mark, 1)).upper, turns_log2)) field.fail("marks under 2^21");
      }
    }
  }

  // Lemma 5.6.
  void by_products(long advice) {
    for (long bits = advice + crude_bits;; bits *= 2) {
      const std::vector<MatrixLift> lifts = lifts_of_words(bits);
      if (decides(bits, [&](Side side, Side end) { return images_under(lifts, side, end, bits); })) return;
      if (bits > 4 * advice + spare_level_bits) undecided("the counts of the words");
    }
  }

  void by_steps() {
    if (std::ranges::max(lengths_) > most_steps) malformed("a word has more than 2^41 letters");
    std::vector<Interval> lift_bounds;
    double cost = 0;
    for (const Expr& map : system_.maps) {
      lift_bounds.push_back(lift_bounds_of(map, system_));
      cost = std::max(cost, static_cast<double>(Evaluator(map, least_step_bits).cost()));
    }
    std::vector<double> work;
    for (const LetterPair& pair : frequencies_.pairs())
      work.push_back(fmpz_get_d(lengths_[pair.second].numerator()) *
                     static_cast<double>(marks_[0].lower.size()) * cost);
    const auto rows =
        static_cast<double>(std::ranges::count_if(both_sides, [&](Side side) { return goal_.needs(side); }));
    const Stage sides(static_cast<std::size_t>(std::max(rows, 1.0)),
                      rows * std::reduce(work.begin(), work.end()));
    for (const long bits : {least_step_bits, 2 * least_step_bits, 4 * least_step_bits}) {
      const Imaging imaging = [&](Side side, Side end) {
        PairImages images;
        sides.run(0, [&] { images = stepped_images(Stage(work), lift_bounds, side, end, bits); });
        return images;
      };
      if (decides(bits, imaging)) return;
    }
    undecided("the counts of the words");
  }

 private:
  using Imaging = std::function<PairImages(Side side, Side end)>;

  // Whether the claim is proved. Throws a Rejection if the other ends of the images would not prove it either.
  bool decides(long bits, const Imaging& images) {
    return std::ranges::all_of(both_sides, [&](Side side) {
      if (is_proved_[side] || !goal_.needs(side)) return true;
      is_proved_[side] = goal_.judge(side, sum_of(images(side, side), side, side, bits)) == Verdict::verified;
      if (is_proved_[side]) return true;
      require(goal_.judge(side, sum_of(images(side, opposite(side)), side, opposite(side), bits)),
              "the witness's sum gives the " + name_of(side) + " bound claimed");
      return false;
    });
  }

  // With end = side this is a bound on rho: the marks that are to be reached are rounded the other way.
  [[nodiscard]] Expr sum_of(const PairImages& images, Side side, Side end, long bits) const {
    std::vector<Expr> counts;
    std::vector<Rational> heights;
    for (const LetterPair& pair : frequencies_.pairs()) {
      const std::size_t b = pair.second;
      std::vector<Rational> row;
      for (const Expr& mark : marks_[b][side])
        row.push_back(mark.as_rational() ? mark.rational_part()
                                         : to_rational(enclose(mark, bits)[opposite(end)]));
      counts.emplace_back(count_onto(images[counts.size()], row, side));
      // Both letters of a pair have the same law. With the second, a count that is a multiple of h shows.
      heights.push_back(lengths_[b] * std::ssize(row));
    }
    return frequencies_.ratio(counts, heights, std::max(bits, goal_.bits()) + crude_bits)[end];
  }

  // The word of a at one level is that of its rule, with each letter replaced by its word at the level before.
  [[nodiscard]] std::vector<MatrixLift> lifts_of_words(long bits) const {
    std::vector<MatrixLift> lifts;
    for (std::size_t a = 0; a < rules_.size(); ++a)
      lifts.emplace_back(system_.actions.at(a), lift_at(system_.maps[a], 0), bits);
    for (std::int64_t i = 0; i < level_; ++i) {
      const std::vector<MatrixLift> before = std::exchange(lifts, {});
      for (const std::vector<std::size_t>& word : rules_) lifts.push_back(product(before, word));
    }
    return lifts;
  }

  // By halves, as each composition may lose a few bits.
  static MatrixLift product(const std::vector<MatrixLift>& lifts, std::span<const std::size_t> word) {
    if (std::ranges::count(word, word[0]) == std::ssize(word)) return lifts[word[0]].repeated(std::ssize(word));
    return product(lifts, word.first(word.size() / 2)).then(product(lifts, word.subspan(word.size() / 2)));
  }

  [[nodiscard]] PairImages images_under(const std::vector<MatrixLift>& lifts, Side side, Side end,
                                        long bits) const {
    PairImages images;
    for (const auto& [a, b] : frequencies_.pairs()) {
      images.emplace_back();
      for (const Expr& mark : marks_[a][side])
        images.back().push_back(to_rational(interval_of(lifts[b](ball_of(mark, bits)), bits)[end]));
    }
    return images;
  }

  void for_each_letter(std::size_t letter, std::int64_t level,
                       const std::function<void(std::size_t)>& visit) const {
    if (level == 0) return visit(letter);
    for (const std::size_t next : rules_[letter]) for_each_letter(next, level - 1, visit);
  }

  [[nodiscard]] PairImages stepped_images(const Stage& pairs, const std::vector<Interval>& lift_bounds,
                                          Side side, Side end, long bits) const {
    PairImages images(frequencies_.pairs().size());
    pairs.run_in_parallel([&](std::size_t p) {
      const LetterPair pair = frequencies_.pairs()[p];
      std::vector<Evaluator> maps;
      for (const Expr& map : system_.maps) maps.emplace_back(map, bits);
      std::vector<OrbitBound> orbits;
      for (const Expr& mark : marks_[pair.first][side]) orbits.emplace_back(mark, end, bits);
      for_each_letter(pair.second, level_, [&](std::size_t letter) {
        for (OrbitBound& orbit : orbits)
          if (!orbit.advance(maps[letter], lift_bounds[letter])) undecided("the orbit of a mark along a word");
      });
      for (const OrbitBound& orbit : orbits) images[p].push_back(orbit.value());
    });
    return images;
  }

  const System& system_;
  const std::vector<std::vector<std::size_t>>& rules_;
  Goal& goal_;
  Frequencies frequencies_;
  std::int64_t level_;
  std::vector<Rational> lengths_;
  std::vector<Marks> marks_;
  Bounds<bool> is_proved_;
};

}  // namespace

void check_substitution(const Field& witness, const System& system, Goal& goal) {
  const Substitution* substitution = substitution_of(system.base);
  if (substitution == nullptr) malformed("this kind of witness needs a substitution base");
  const long advice = witness["bits"].integer(0, most_level_bits);
  LevelCheck check(witness, system, *substitution, goal);
  !system.actions.empty() && system.shift == 0 ? check.by_products(advice) : check.by_steps();
}

}  // namespace rotcert::checker
