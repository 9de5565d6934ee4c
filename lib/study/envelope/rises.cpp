#include "study/envelope/rises.hpp"
#include "formula/transform.hpp"
#include "rotcert/error.hpp"
#include "study/envelope/cell_rises.hpp"

namespace rotcert::core {
namespace {

// Divides the base, always at the cell that adds most to the mean slack.
class Planner {
 public:
  Planner(const PiecewiseLift& lift, const Support& support, Rational tolerance)
      : lift_(lift), support_(support), tolerance_(std::move(tolerance)) {
    add(root_, support.box(), 1, 0);
  }

  void refine(std::size_t cells) {
    while (leaves_.size() < cells && !lift_.wave.depends_on_x_alone()) {
      const auto worst = std::ranges::max_element(
          leaves_, {}, [](const Leaf& leaf) { return std::pair(!leaf.is_bounded, leaf.loss); });
      if (worst->is_bounded && worst->plan->slack <= 4 * tolerance_) return;
      const Leaf leaf = *worst;
      if (!split(leaf)) return;
      std::erase_if(leaves_, [&](const Leaf& other) { return other.plan == leaf.plan; });
    }
  }

  [[nodiscard]] bool is_bounded() const { return std::ranges::all_of(leaves_, &Leaf::is_bounded); }
  [[nodiscard]] const RisePlan& plan() const { return root_; }
  [[nodiscard]] Rational mean_slack() const {
    Rational total = 0;
    for (const Leaf& leaf : leaves_) total += leaf.loss;
    return total;
  }

 private:
  struct Leaf {
    RisePlan* plan;
    Box cell;
    Rational share;
    std::size_t depth;
    bool is_bounded;
    Rational loss;
  };

  void add(RisePlan& plan, const Box& cell, const Rational& share, std::size_t depth) {
    const auto found = rises_on(lift_, support_, cell, tolerance_);
    if (found) plan = *found;
    leaves_.push_back({&plan, cell, share, depth, found.has_value(), found ? share * plan.slack : share});
  }

  // At a jump if there is one, and otherwise in the middle of the next axis that the lift varies along.
  bool split(const Leaf& leaf) {
    for (std::size_t turn = 0; turn < leaf.cell.size(); ++turn) {
      const std::size_t axis = (leaf.depth + turn) % leaf.cell.size();
      const Span& span = leaf.cell[axis];
      const std::vector<Piece> pieces =
          split_at_affine_jumps(support_.charted(lift_.wave), span.variable, span.from, span.to);
      if (pieces.size() == 1 && !pieces.front().expr.depends_on(span.variable)) continue;
      const Real at = pieces.size() > 1 ? pieces[pieces.size() / 2].from : (span.from + span.to) / 2;
      *leaf.plan = {{},
                    0,
                    axis,
                    Real(substitute(support_.charted(Expr(span.variable)), span.variable, at.expr())),
                    std::vector<RisePlan>(2)};
      const auto [below, above] = parts_of(leaf.cell, axis, at);
      const Rational share(((at - span.from) / (span.to - span.from)).approximate());
      add(leaf.plan->parts.front(), below, leaf.share * share, leaf.depth + turn + 1);
      add(leaf.plan->parts.back(), above, leaf.share * (1 - share), leaf.depth + turn + 1);
      return true;
    }
    return false;
  }

  const PiecewiseLift& lift_;
  const Support& support_;
  Rational tolerance_;
  RisePlan root_;
  std::vector<Leaf> leaves_;
};

// The step function of the base that has these values on the cells.
Expr over_cells(const RisePlan& plan, const std::function<Expr(const RisePlan&)>& value) {
  if (plan.parts.empty()) return value(plan);
  return fn::select(fn::step(Expr(base_variable(plan.axis)) - plan.at.expr()),
                    over_cells(plan.parts.back(), value), over_cells(plan.parts.front(), value));
}

// One term of G^+, or of G^-: the most that a part of S offers to x, if x has reached it.
struct Offer {
  Expr is_reached;
  Expr value;
  /// What it offers to the points beyond it.
  Expr whole;
};

// G^+ for Round::up and G^- for Round::down. The same words serve both: for G^-, x "reaches" a part from the
// right.
class EnvelopeBuilder {
 public:
  EnvelopeBuilder(const PiecewiseLift& lift, const RisePlan& plan, Round side)
      : lift_(lift), plan_(plan), sign_(side == Round::up ? 1 : -1) {
    for (std::size_t piece = 0; piece < lift.pieces.size(); ++piece) {
      const Expr value = lift.value_at(piece);
      offers_.push_back({reaches(lift.pieces[piece].from.expr()), value, value});
      for (const bool is_fall : {false, true}) {
        for (std::size_t rank = 0; add_stretch(piece, is_fall, rank); ++rank) {
        }
      }
    }
  }

  // The neighbouring period offers the best of all, a turn away.
  [[nodiscard]] Expr formula() const {
    Expr best = offers_.front().whole;
    for (const Offer& offer : offers_) best = better(best, offer.whole);
    const Expr neighbour = best - sign_;
    Expr envelope = neighbour;
    for (const Offer& offer : offers_)
      envelope = better(envelope, fn::select(offer.is_reached, offer.value, neighbour));
    return lift_.drive + envelope;
  }

 private:
  [[nodiscard]] Expr better(const Expr& a, const Expr& b) const {
    return a == b ? a : sign_ > 0 ? fn::max(a, b) : fn::min(a, b);
  }

  // x lies in [0, 1).
  [[nodiscard]] Expr reaches(const Expr& place) const {
    return place == (sign_ > 0 ? 0 : 1) ? Expr(1) : fn::step(sign_ * (x_ - place));
  }

  // The stretch of this rank within the piece, on each cell that has one. Returns whether any has.
  bool add_stretch(std::size_t index, bool is_fall, std::size_t rank) {
    const Piece& piece = lift_.pieces[index];
    const auto looked_up = [&](const std::function<Expr(const MonotoneStretch&)>& value,
                               const Expr& otherwise) {
      return over_cells(plan_, [&](const RisePlan& cell) {
        std::size_t seen = 0;
        for (const MonotoneStretch& stretch : cell.stretches) {
          if (stretch.piece == index && stretch.is_fall == is_fall && seen++ == rank) return value(stretch);
        }
        return otherwise;
      });
    };
    const Expr is_there = looked_up([](const MonotoneStretch&) { return Expr(1); }, 0);
    if (is_there.is_zero()) return false;
    const Expr middle = ((piece.from + piece.to) / 2).expr();
    Expr near = looked_up([](const MonotoneStretch& stretch) { return stretch.from.expr(); }, middle);
    Expr far = looked_up([](const MonotoneStretch& stretch) { return stretch.to.expr(); }, middle);
    if (sign_ < 0) std::swap(near, far);
    const auto at = [&](const Expr& place) { return substitute(piece.expr, Variable::x, place); };
    // At a jump, the piece's formula is the lift only strictly beyond it.
    const Expr border = (sign_ > 0 ? piece.from : piece.to).expr();
    const bool is_joined = at(border) == lift_.value_at(sign_ > 0 ? index : index + 1);
    const Expr is_inside = is_joined ? Expr(1) : 1 - reaches_back(border);
    const Expr whole = at(is_fall ? near : far);
    const Expr clamped = far == (sign_ > 0 ? 1 : 0) ? x_ : sign_ > 0 ? fn::min(x_, far) : fn::max(x_, far);
    offers_.push_back({is_there * reaches(near) * is_inside, is_fall ? whole : at(clamped),
                       fn::select(is_there, whole, offers_.front().whole)});
    return true;
  }

  [[nodiscard]] Expr reaches_back(const Expr& place) const {
    return place == 1 && sign_ < 0 ? Expr(0) : fn::step(sign_ * (place - x_));
  }

  const PiecewiseLift& lift_;
  const RisePlan& plan_;
  int sign_;
  Expr x_{Variable::x};
  std::vector<Offer> offers_;
};

}  // namespace

Envelopes rise_envelopes(const Expr& lift, const Support& support, const Rational& tolerance,
                         std::size_t cells) {
  const PiecewiseLift piecewise(lift);
  Planner planner(piecewise, support, tolerance);
  planner.refine(cells);
  const RisePlan& plan = planner.plan();
  RisesShape shape{{}, plan};
  for (const Piece& piece : piecewise.pieces) shape.piece_starts.push_back(piece.from);
  Envelopes envelopes{EnvelopeBuilder(piecewise, plan, Round::down).formula(),
                      EnvelopeBuilder(piecewise, plan, Round::up).formula(),
                      over_cells(plan, [](const RisePlan& cell) { return Expr(cell.slack); }),
                      planner.mean_slack(), std::move(shape)};
  if (!planner.is_bounded() || envelopes.lower.is_undefined() || envelopes.upper.is_undefined())
    throw InputError(
        "the map's envelopes cannot be bounded, as no bound is found on how much it varies with x");
  return envelopes;
}

}  // namespace rotcert::core
