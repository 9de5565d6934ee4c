// Steps 3 and 4 of "Jumps by whole turns". Whatever is done here, F - g is whole and F(0) = g(0). If F is
// monotone and not constant on the circle, it is the only such lift (Lemma 3.3).
#include "whole_turns.hpp"

#include <algorithm>

#include "restriction.hpp"

namespace rotcert::checker {
namespace {

constexpr std::int64_t jump_cells = 64;

bool is_proved(const Inequality& claim, const Box& box) {
  return prove(claim, box, Effort::brief) == Verdict::verified;
}

// Only a guess, which is then proved.
std::optional<Rational> nearest_whole(const Expr& value, const Box& box) {
  const Float sample = interval::floor(range_over(value + Rational(1, 2), sample_box(box))).upper;
  return is_under(sample, 2 * turns_log2) ? std::optional(to_rational(sample)) : std::nullopt;
}

// The n with n <= jump < n + 1 throughout the box.
std::optional<Rational> turns_below(const Expr& jump, const Box& box) {
  const auto nearest = nearest_whole(jump, box);
  if (!nearest) return std::nullopt;
  for (const Rational& n : {*nearest, *nearest - 1})
    if (is_proved({jump - n}, box) && is_proved({n + 1 - jump, Relation::positive}, box)) return n;
  return std::nullopt;
}

// The jump itself if that is one whole number. If it may stay, 0 if it is almost nowhere a whole number other
// than 0.
std::optional<Rational> turns_if_whole(const Expr& jump, bool may_stay, const Box& box) {
  auto n = nearest_whole(jump, box);
  if (n && is_proved({jump - *n}, box) && is_proved({*n - jump}, box)) return n;
  if (!may_stay) return std::nullopt;
  const bool stays = is_proved({1 - apply(Op::abs, {jump}), Relation::positive}, box) ||
                     is_proved({apply(Op::abs, {apply(Op::sine, {jump})}), Relation::positive}, box);
  return stays ? std::optional<Rational>(0) : std::nullopt;
}

// The terms with a switch vary by less than 1 on each of some cells that overlap. So no jump is a whole turn.
bool has_only_small_jumps(const Piece& piece, const Box& box) {
  Expr jumping;
  for (const auto& [monomial, coefficient] : piece.expr.terms())
    if (const Expr term(coefficient, monomial); term.has_switch_in(fibre_variable)) jumping += term;
  const Expr length = (piece.span.to - piece.span.from) / jump_cells;
  for (std::int64_t i = 0; i + 2 <= jump_cells; ++i) {
    const Span cell{fibre_variable, piece.span.from + i * length, piece.span.from + (i + 2) * length};
    if (!is_under(interval::width(range_over(jumping, joined(box, cell))), 0)) return false;
  }
  return true;
}

// Step 3. The jump to the value at a place, and the jump on from it, count separately.
class Mending {
 public:
  Mending(const Congruent& congruent, const System& system)
      : box_(system.box), is_monotone_(system.is_monotone()), is_as_typed_(!congruent.may_differ) {
    const Expr& map = congruent.value;
    for (Piece& piece : split_at_jumps(map, whole_fibre())) {
      if (piece.expr.has_switch_in(fibre_variable)) piece.expr = resolve(piece.expr, joined(box_, piece.span));
      pieces_.push_back(std::move(piece));
    }
    if (!map.has_switch_in(fibre_variable)) return;
    for (const Piece& piece : pieces_) {
      mend(map, piece, Side::lower);
      if (piece.span.to != 1) mend(map, piece, Side::upper);
    }
  }

  /// A whole number at each x, and 0 at x = 0.
  [[nodiscard]] const Expr& added() const { return added_; }

  /// Whether each jump of the result is known to be in [0, 1), so that no other mending could be monotone.
  [[nodiscard]] bool leaves_no_choice() const { return are_jumps_decided_ && !hides_jumps(); }

  /// Whether it may jump at a place that is not known.
  [[nodiscard]] bool hides_jumps() const {
    return std::ranges::any_of(pieces_,
                               [](const Piece& piece) { return piece.expr.has_switch_in(fibre_variable); });
  }

  /// For maps that may fold: whether no whole jump is left. After steps 1 and 2 no jump at all may be, as
  /// a term that they took out could have cancelled it.
  [[nodiscard]] bool is_complete() const {
    return are_jumps_decided_ && std::ranges::all_of(pieces_, [&](const Piece& piece) {
             return !piece.expr.has_switch_in(fibre_variable) ||
                    (is_as_typed_ && has_only_small_jumps(piece, box_));
           });
  }

  /// True only if the map is not constant on the circle: it rises where it is continuous, or makes a jump that
  /// is not whole. Its domain in x must be proved.
  [[nodiscard]] bool is_not_constant() const {
    const auto rises = [&](const Piece& piece) {
      const auto from = limit(piece, Side::lower);
      const auto to = limit(piece, Side::upper);
      return !piece.expr.has_switch_in(fibre_variable) && from && to &&
             is_proved({*to - *from, Relation::positive}, box_);
    };
    return std::ranges::any_of(pieces_, rises) || std::ranges::any_of(jumps_left_, [&](const Expr& jump) {
             return is_proved({jump, Relation::positive}, box_);
           });
  }

 private:
  [[nodiscard]] std::optional<Expr> limit(const Piece& piece, Side side) const {
    return limit_at(piece.expr, fibre_variable, piece.span.end(side), box_);
  }

  void mend(const Expr& map, const Piece& piece, Side side) {
    const Expr& place = piece.span.end(side);
    const auto inside = limit(piece, side);
    const Expr jump = inside ? inward(side) * (*inside - lift_at(map, place)) : 0;
    const auto turns = is_monotone_ ? turns_below(jump, box_) : turns_if_whole(jump, is_as_typed_, box_);
    are_jumps_decided_ = are_jumps_decided_ && inside && turns;
    if (!turns) return;
    if (is_monotone_) jumps_left_.push_back(jump - *turns);
    const Expr x = Expr::variable(fibre_variable);
    added_ += (side == Side::lower ? less(place, x) : 1 - less(x, place)) * (0 - *turns);
  }

  const Box& box_;
  bool is_monotone_;
  bool is_as_typed_;
  std::vector<Piece> pieces_;
  Expr added_;
  /// Each is in [0, 1).
  std::vector<Expr> jumps_left_;
  bool are_jumps_decided_ = true;
};

// F - g is whole, so the two have one slope wherever both have any. That of a followed angle is far shorter as
// typed, (X dY - Y dX) / (X^2 + Y^2), than in its chart.
std::optional<Expr> slope_as_typed(const Expr& typed) {
  bool has_angle = false;
  std::ignore = rewrite(typed, only(fibre_variable), [&](const Atom& atom, const std::vector<Expr>&) {
    has_angle = has_angle || atom->op == Op::angle;
    return std::optional<Expr>();
  });
  return has_angle ? std::optional(derivative(typed, fibre_variable)) : std::nullopt;
}

// Step 4. The gap is a whole number, so it is n wherever |gap - n| < 1.
Expr gap_at_zero(const Expr& typed, const Expr& map, const Box& box) {
  const Expr gap = resolve(lift_at(typed, 0) - lift_at(map, 0), box);
  const auto n = nearest_whole(gap, box);
  const Rational most(3, 4);
  if (n && is_proved({most + *n - gap}, box) && is_proved({most - *n + gap}, box)) return *n;
  return apply(Op::floor, {gap + Rational(1, 2)});
}

}  // namespace

// An assumption about a lift that the checker has chosen would say nothing of the one that the user means. So
// `monotone` may be assumed only where there was no choice. Otherwise it must be proved of the formula as
// typed. Where jumps stay hidden nobody can mend that formula, so there the assumption is about it.
Expr lift_of_wrapped_map(const Expr& typed, const Congruent& congruent, bool is_domain_in_x_proved,
                         System& system, Hypotheses& hypotheses) {
  const auto demanded = [&](const Expr& map, Hypotheses& under) {
    demand_circle_map(map, {}, is_domain_in_x_proved, system, under,
                      congruent.may_differ ? slope_as_typed(typed) : std::nullopt);
    return map;
  };
  const Mending mending(congruent, system);
  system.keeps_hidden_jumps = system.keeps_hidden_jumps || mending.hides_jumps();
  const bool may_differ = congruent.may_differ || mending.added() != 0;
  if (!system.is_monotone() && (congruent.has_cut || !mending.is_complete()))
    undecided("which jumps of the wrapped map are whole turns");
  if (!may_differ && !congruent.has_cut) return demanded(congruent.value, hypotheses);
  if (!system.is_monotone() ||
      (is_domain_in_x_proved && mending.leaves_no_choice() && mending.is_not_constant())) {
    system.has_turns_taken_out = true;
    const Expr map = demanded(congruent.value + mending.added(), hypotheses);
    return map + gap_at_zero(typed, map, system.box);
  }
  Hypotheses none;
  return demanded(typed, mending.hides_jumps() && !congruent.has_cut ? hypotheses : none);
}

}  // namespace rotcert::checker
