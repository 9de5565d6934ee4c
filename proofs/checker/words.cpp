// Theorem 5.5. Let one tower family partition the base, with the ground floors B_a and the return map R, and
// let the lifts up the tower of b compose to G_b. Then
//     sum of |R(B_a) and B_b| floor(G_b(z_a) - z_b)  <=  rho
// for any marks z. With the ceiling, the sum is at least rho.
#include "counting.hpp"
#include "induction.hpp"
#include "matrix_lift.hpp"
#include "pieces.hpp"

namespace rotcert::checker {
namespace {

constexpr std::size_t most_letters = 64;
constexpr std::int64_t most_moves = 1'000'000;
constexpr long most_advised_bits = 1L << 16;
// The precision is doubled until it passes four times the advice by this much.
constexpr long bits_beyond_advice = 1L << 12;

// The map at almost every w of a letter is the lift of the matrix that takes 0 to `start`.
struct Letter {
  Matrix matrix;
  Expr start;
};

std::vector<Letter> letters_of(const System& system, const std::vector<Expr>& ends) {
  const Matrix& m = system.actions.front();
  const Expr start = lift_at(system.maps.front(), 0);
  std::vector<Letter> letters;
  for (std::size_t i = 1; i < ends.size(); ++i) {
    const auto value = [&](const Expr& formula) {
      const std::optional<Expr> there = constant_along(formula, {first_axis, ends[i - 1], ends[i]});
      if (!there || !there->is_constant()) undecided("that the matrix and F(0) are constant on each letter");
      return *there;
    };
    letters.push_back({{value(m.a), value(m.b), value(m.c), value(m.d)}, value(start)});
  }
  return letters;
}

std::vector<MatrixLift> lifts_up_towers(const std::vector<Letter>& letters, const Induction& induction,
                                        long bits) {
  std::vector<MatrixLift> lifts;
  lifts.reserve(letters.size());
  for (const auto& [matrix, start] : letters) lifts.emplace_back(matrix, start, bits);
  for (const auto& [letter, other, is_before, times] : induction.stackings()) {
    const MatrixLift copies = lifts[other].repeated(times);
    lifts[letter] = is_before ? copies.then(lifts[letter]) : lifts[letter].then(copies);
  }
  return lifts;
}

// Contains one side's sum with the best counts. So its end on that side is a bound on rho.
Bounds<Expr> sum_of_counts(const std::vector<Overlap>& overlaps, const std::vector<MatrixLift>& lifts,
                           const std::vector<Expr>& marks, Side side, long bits) {
  Bounds<Expr> sum;
  for (const auto& [from, to, length] : overlaps) {
    Ball gain = lifts[to](ball_of(marks[from], bits));
    arb_sub(gain.raw(), gain.raw(), ball_of(marks[to], bits).raw(), bits);
    const Interval range = interval_of(gain, bits);
    const Interval count = side == Side::lower ? interval::floor(range)
                                               : interval::negative(interval::floor(interval::negative(range)));
    for (const Side end : both_sides) sum[end] += length * to_rational(count[end]);
  }
  return sum;
}

}  // namespace

void check_words(const Field& witness, const System& system, Goal& goal) {
  const Translation* translation = lebesgue_translation(system.base);
  if (translation == nullptr || translation->axes.size() != 1)
    malformed("words need a rotation with one angle, or an exchange");
  if (system.actions.empty() || system.shift != 0) malformed("words need maps that are the action of a matrix");
  if (witness["ends"].size() > most_letters + 1) witness["ends"].fail("the ends of at most 64 letters");
  const std::vector<Expr> ends = witness["ends"].constants(system.parameters);
  const std::int64_t moves = witness["moves"].integer(0, most_moves);
  const long advice = witness["bits"].integer(0, most_advised_bits);
  Induction induction(translation->axes[0], ends);
  const std::vector<Letter> letters = letters_of(system, ends);
  const Marks marks = read_marks(witness["marks"], system.parameters, letters.size());
  for (std::int64_t i = 0; i < moves; ++i) induction.move();
  const std::vector<Overlap> overlaps = induction.overlaps();

  for (long bits = advice + crude_bits;; bits *= 2) {
    const std::vector<MatrixLift> lifts = lifts_up_towers(letters, induction, bits);
    Bounds<Expr> proved;
    Bounds<Expr> at_best;
    for (const Side side : both_sides) {
      const Bounds<Expr> sum = sum_of_counts(overlaps, lifts, marks[side], side, bits);
      proved[side] = sum[side];
      at_best[side] = sum[opposite(side)];
    }
    if (goal.judge(proved) == Verdict::verified) return;
    goal.follow_from(at_best);
    if (bits > 4 * advice + bits_beyond_advice) undecided("the counts of the words");
  }
}

}  // namespace rotcert::checker
