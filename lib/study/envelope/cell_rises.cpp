#include "study/envelope/cell_rises.hpp"
#include "arithmetic/decimal.hpp"
#include "formula/evaluate.hpp"
#include "formula/tape_evaluator.hpp"
#include "formula/transform.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t most_exact_kinks = 64;
// Of parts on which the sign of the slope is open. On a wide cell their number grows without any gain.
constexpr std::size_t most_open_parts = 4096;
constexpr std::size_t most_open_parts_on_cell = 48;

// abs, min or max of arguments that are affine in x, as a switch.
std::optional<Expr> as_switch(const Atom& atom) {
  if (atom.op != Op::abs && atom.op != Op::min && atom.op != Op::max) return std::nullopt;
  const Expr& a = atom.arguments.front();
  const Expr b = atom.op == Op::abs ? -a : atom.arguments.back();
  if ((a - b).is_constant() || !(a - b).depends_on_x_alone() || !affine_slope(a - b, Variable::x))
    return std::nullopt;
  return atom.op == Op::min ? fn::select(fn::step(a - b), b, a) : fn::select(fn::step(a - b), a, b);
}

void split_at_kinks(const Piece& whole, std::vector<Piece>& pieces) {
  for (const Piece& piece : split_at_affine_jumps(whole.expr, Variable::x, whole.from, whole.to)) {
    Expr switched = piece.expr;
    any_atom(piece.expr, [&](const Atom& atom) {
      if (const auto value = as_switch(atom)) switched = replace_atom(switched, atom, *value);
      return false;
    });
    switched == piece.expr ? pieces.push_back(piece) : split_at_kinks({piece.from, piece.to, switched}, pieces);
  }
}

struct Part {
  enum class Kind { rising, falling, open };

  Real from;
  Real to;
  Kind kind = Kind::open;
  /// At least f(z) - f(y) for all y <= z of the part.
  std::optional<Rational> climb{};
  /// Contains f on it.
  std::optional<Range> values{};
};

// One piece of the lift over one cell.
template <Multiprecision T>
class PieceOnCell {
 public:
  PieceOnCell(const Expr& formula, std::span<const Interval<T>> cell)
      : evaluator_(std::array{formula, derivative(formula, Variable::x)}),
        has_switch_(has_switch_in(formula, Variable::x)) {
    evaluator_.set_base(cell);
  }

  Part examine(const Real& from, const Real& to) {
    const Interval<T> span =
        to_interval<T>(Range{from.enclose(precision_of<T>).lower, to.enclose(precision_of<T>).upper});
    evaluator_.set_x(span);
    const Decorated<T>& value = evaluator_.output(0);
    const Interval<T>& slope = evaluator_.output(1).range;
    Part part{from, to, Part::Kind::open, std::nullopt, to_range(value.range)};
    if (!part.values) return part;
    part.climb = width_of(*part.values);
    if (!value.defined || (has_switch_ && !value.continuous)) return part;
    if (slope.lower() >= 0)
      part.kind = Part::Kind::rising;
    else if (slope.upper() <= 0)
      part.kind = Part::Kind::falling;
    // The mean value inequality.
    if (const auto most = to_range(Interval<T>(std::max(slope.upper(), T(0)))))
      part.climb = std::min(*part.climb, most->upper.value * width_of(to_range(span).value()));
    return part;
  }

 private:
  TapeEvaluator<T> evaluator_;
  bool has_switch_;
};

// Halves the open parts, and then joins neighbours that rise, or that fall.
std::vector<Part> classified(const Piece& piece, const std::function<Part(const Real&, const Real&)>& examine,
                             const Rational& tolerance, std::size_t most_open) {
  std::vector<Part> parts{examine(piece.from, piece.to)};
  const auto is_loose = [&](const Part& part) {
    return part.kind == Part::Kind::open && (!part.climb || *part.climb > tolerance);
  };
  for (long depth = 0; depth < bits_for(tolerance) + 8; ++depth) {
    const auto loose = static_cast<std::size_t>(std::ranges::count_if(parts, is_loose));
    if (loose == 0 || loose > most_open) break;
    std::vector<Part> finer;
    const auto add = [&](Part part) {
      if (finer.empty() || part.kind == Part::Kind::open || part.kind != finer.back().kind)
        return finer.push_back(std::move(part));
      finer.back().to = part.to;
      finer.back().values.reset();
    };
    for (Part& part : parts) {
      if (!is_loose(part)) {
        add(std::move(part));
        continue;
      }
      const Real middle = (part.from + part.to) / 2;
      add(examine(part.from, middle));
      add(examine(middle, part.to));
    }
    parts = std::move(finer);
  }
  return parts;
}

// The greatest f(y) - F(start) on a gap, whose parts are given from `start` on; for `sign` -1 they come from
// the far end, and it is the greatest F(end) - f(y). `offset` bounds that difference at the start itself.
std::optional<Rational> excess_over(std::span<const Part> parts, int sign, const Range& start,
                                    const std::optional<Range>& offset) {
  std::optional<Rational> excess = offset ? std::optional((*offset * sign).upper.value) : std::nullopt;
  Rational most = 0;
  for (const Part& part : parts) {
    if (!part.climb) return std::nullopt;
    if (excess && part.kind != Part::Kind::falling) *excess += *part.climb;
    if (part.values) {
      const Rational direct = ((*part.values - start) * sign).upper.value;
      excess = std::min(excess.value_or(direct), direct);
    }
    if (!excess) return std::nullopt;
    most = std::max(most, *excess);
  }
  return most;
}

template <Multiprecision T>
class CellStudy {
 public:
  CellStudy(const PiecewiseLift& lift, const Support& support, const Box& cell, const Rational& tolerance)
      : lift_(lift), tolerance_(tolerance), variables_(variable_count, Interval<T>::whole()) {
    for (const Span& span : cell) {
      const auto end = [&](const Real& coordinate) {
        return Real(substitute(support.charted(Expr(span.variable)), span.variable, coordinate.expr()));
      };
      const Real from = end(span.from);
      const Real to = end(span.to);
      Interval<T>& variable = variables_[index_of(span.variable)];
      // The chart of a variable that fills the line is undefined at its ends.
      variable = Interval<T>{
          from.expr().is_undefined() ? variable.lower() : Evaluate<T>::constant(from.expr()).lower(),
          to.expr().is_undefined() ? variable.upper() : Evaluate<T>::constant(to.expr()).upper()};
      if (!from.expr().is_undefined() && !to.expr().is_undefined()) spans_.push_back({span.variable, from, to});
    }
  }

  std::optional<RisePlan> run() {
    for (std::size_t piece = 0; piece < lift_.pieces.size(); ++piece) {
      if (!add_piece(piece)) return std::nullopt;
    }
    return plan_;
  }

 private:
  // Without the switches in w that keep to one branch inside the cell.
  [[nodiscard]] Expr resolved(Expr expr) const {
    for (const Span& span : spans_) {
      if (const auto pieces = split_at_affine_jumps(expr, span.variable, span.from, span.to);
          pieces.size() == 1)
        expr = pieces.front().expr;
    }
    return expr;
  }

  [[nodiscard]] std::optional<Range> range_of(const Expr& expr) const {
    return to_range(Evaluate<T>::over(resolved(expr), variables_).range);
  }

  // A fall joins S only where the lift jumps beside it, as its limit there is no value of the lift.
  bool add_piece(std::size_t index) {
    const Piece& piece = lift_.pieces[index];
    const Expr formula = resolved(piece.expr);
    PieceOnCell<T> on_cell(formula, variables_);
    const std::vector<Part> parts = classified(
        piece, [&](const Real& from, const Real& to) { return on_cell.examine(from, to); }, tolerance_,
        formula.depends_on_x_alone() ? most_open_parts : most_open_parts_on_cell);
    const auto at = [&](const Real& x) { return substitute(piece.expr, Variable::x, x.expr()); };
    const Expr first = lift_.value_at(index);
    const Expr last = lift_.value_at(index + 1);
    std::vector<Part> gap;
    // Lemma 20.3 asks that F(end) - slack <= f <= F(start) + slack on the gap.
    const auto close_gap = [&] {
      for (const int sign : {1, -1}) {
        if (gap.empty()) return true;
        const Real x = sign > 0 ? gap.front().from : gap.front().to;
        const Expr value = x == piece.from ? first : x == piece.to ? last : at(x);
        const auto start = range_of(value);
        const auto excess = start ? excess_over(gap, sign, *start, range_of(at(x) - value)) : std::nullopt;
        if (!excess) return false;
        plan_.slack = std::max(plan_.slack, *excess);
        std::ranges::reverse(gap);
      }
      gap.clear();
      return true;
    };
    for (const Part& part : parts) {
      const bool is_beside_jump =
          (part.from == piece.from && at(piece.from) != first) || (part.to == piece.to && at(piece.to) != last);
      if (part.kind == Part::Kind::open || (part.kind == Part::Kind::falling && !is_beside_jump)) {
        gap.push_back(part);
        continue;
      }
      if (!close_gap()) return false;
      plan_.stretches.push_back({index, part.from, part.to, part.kind == Part::Kind::falling});
    }
    return close_gap();
  }

  const PiecewiseLift& lift_;
  Rational tolerance_;
  std::vector<Interval<T>> variables_;
  Box spans_;
  RisePlan plan_;
};

}  // namespace

PiecewiseLift::PiecewiseLift(const Expr& lift) {
  const auto free_of_x = [](const Expr& expr) {
    return collect(expr, [](const Atom& atom) { return atom.depends_on(Variable::x); })[{}];
  };
  drive = free_of_x(lift);
  wave = lift - drive;
  std::size_t kinks = 0;
  any_atom(wave, [&](const Atom& atom) { return as_switch(atom) && ++kinks > most_exact_kinks; });
  if (kinks > most_exact_kinks) {
    pieces = split_at_affine_jumps(wave, Variable::x, 0, 1);
  } else {
    split_at_kinks({0, 1, wave}, pieces);
  }
}

Expr PiecewiseLift::value_at(std::size_t start) const {
  if (start == pieces.size()) return value_at(0) + 1;
  return substitute(wave, Variable::x, pieces[start].from.expr());
}

// The slack is doubled and rounded up, which leaves room for a checker.
std::optional<RisePlan> rises_on(const PiecewiseLift& lift, const Support& support, const Box& cell,
                                 const Rational& tolerance) {
  std::optional<RisePlan> plan = with_precision(bits_for(tolerance) + 32, [&]<Multiprecision T>(Precision<T>) {
    return CellStudy<T>(lift, support, cell, tolerance).run();
  });
  if (plan && plan->slack > 0) plan->slack = parse_decimal(to_width(2 * plan->slack).decimal())->value;
  return plan;
}

}  // namespace rotcert::core
