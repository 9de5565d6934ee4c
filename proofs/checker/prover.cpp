#include "prover.hpp"

#include <algorithm>
#include <deque>

namespace rotcert::checker {
namespace {

constexpr std::size_t most_boxes = 40'000;
constexpr std::size_t deepest_cut = 256;
constexpr long most_jumps_log2 = 12;

Evaluator evaluator_on(const Expr& expr, const Box& box) {
  long bits = 0;
  for (const Span& span : box) bits = std::max(bits, smallness(span.to - span.from));
  for (const auto& term : expr.terms()) bits = std::max(bits, term.second.bits());
  bits += 96;
  Evaluator evaluator(expr, bits);
  for (const Span& span : box) {
    if (expr.depends_on(span.variable))
      evaluator.set(span.variable, {enclose(span.from, bits).lower, enclose(span.to, bits).upper});
  }
  return evaluator;
}

bool is_entire(const Expr& expr) {
  for (const auto& term : expr.terms()) {
    for (const auto& [atom, exponent] : term.first) {
      if (atom->variables == 0) continue;
      const bool entire =
          atom->op == Op::variable || atom->op == Op::group || atom->op == Op::sine || atom->op == Op::exp;
      if (exponent < 0 || !entire || !std::ranges::all_of(atom->arguments, is_entire)) return false;
    }
  }
  return true;
}

// An entire function that is not 0 at some point vanishes on a null set only. So does a product of such.
bool is_rarely_zero(const Expr& expr) {
  if (is_entire(expr)) {
    Evaluator evaluator(expr, 256);
    for (Variable v = 0; v <= parameter_variable; ++v)
      evaluator.set(v, interval::of({1000, 2719 + 314 * v}, 256));
    return !interval::contains_zero(evaluator.value());
  }
  return expr.terms().size() == 1 && std::ranges::all_of(expr.terms().begin()->first, [](const auto& factor) {
           const auto& [atom, exponent] = factor;
           const std::vector<Expr>& inner = atom->arguments;
           if (exponent < 0 || atom->op == Op::exp) return true;
           if (atom->op == Op::select) return is_rarely_zero(inner[1]) && is_rarely_zero(inner[2]);
           if (atom->op == Op::abs || atom->op == Op::sqrt || atom->op == Op::group)
             return is_rarely_zero(inner[0]);
           const Expr alone(1, {{atom, 1}});
           return is_entire(alone) && is_rarely_zero(alone);
         });
}

struct Task {
  Inequality claim;
  Box box;
  std::size_t depth = 0;
  /// Whether the task has moved to a face, where a zero does not refute the original claim.
  bool on_face = false;
};

// A continuous subject that is monotone in a variable is least on one face. If it is strictly monotone, it is
// greater almost everywhere else.
bool move_to_least_face(Task& task) {
  for (auto span = task.box.begin(); span != task.box.end(); ++span) {
    const Interval slope = range_over(derivative(task.claim.subject, span->variable), task.box);
    if (sign(slope.lower) < 0 && sign(slope.upper) > 0) continue;
    const auto is_sparing = [](const Span& any) { return any.points == Span::Points::almost_all; };
    if (!interval::contains_zero(slope) && is_sparing(*span)) task.claim.relation = Relation::not_negative;
    task.claim.subject =
        substitute(task.claim.subject, span->variable, sign(slope.lower) >= 0 ? span->from : span->to);
    task.box.erase(span);
    return task.on_face = true;
  }
  return false;
}

// Decides the task without cutting its box, or leaves in its place one that implies it.
Verdict settle(Task& task) {
  auto& [subject, relation] = task.claim;
  for (;;) {
    if (subject.is_constant()) {
      const bool is_touching = task.on_face && relation == Relation::positive && sign_of(subject) == 0;
      return is_touching ? Verdict::undecided : check_sign(subject, relation);
    }
    std::erase_if(task.box, [&](const Span& span) { return !task.claim.subject.depends_on(span.variable); });
    Variables spared = 0;
    for (const Span& span : task.box)
      spared |= span.points == Span::Points::almost_all ? only(span.variable) : 0;
    if (relation == Relation::positive && subject.variables() == spared && is_rarely_zero(subject))
      relation = Relation::not_negative;
    Evaluator evaluator = evaluator_on(primitive(subject), task.box);
    const Interval& value = evaluator.value();
    if (sign(value.lower) >= (relation == Relation::positive ? 1 : 0)) return Verdict::verified;
    if (sign(value.upper) < 0) return Verdict::refuted;
    if (is_zero(subject)) {
      subject = 0;
    } else if (!evaluator.is_continuous() || !move_to_least_face(task)) {
      return Verdict::undecided;
    }
  }
}

// The level of floor(a), or of step(a), if it is proved to be the same throughout the box.
std::optional<Rational> level_of(Op op, const Expr& a, const Box& box) {
  const auto holds = [&](const Expr& subject, Relation relation) {
    Task task{{subject, relation}, box};
    return settle(task) == Verdict::verified;
  };
  if (op == Op::step) {
    if (holds(a, Relation::not_negative)) return 1;
    return holds(-a, Relation::positive) ? std::optional<Rational>(0) : std::nullopt;
  }
  const Interval range = range_over(a, box);
  if (!is_under(interval::width(range), 1)) return std::nullopt;
  const Interval levels = interval::floor(range);
  for (Rational level = to_rational(levels.lower); level <= to_rational(levels.upper); level = level + 1) {
    if (interval::is_point(levels) ||
        (holds(a - level, Relation::not_negative) && holds(level + 1 - a, Relation::positive))) {
      return level;
    }
  }
  return std::nullopt;
}

Expr switch_at_level(Op op, const Expr& a, const Rational& level) { return op == Op::frac ? a - level : level; }

// The level that a switch of slope * variable + offset has on the open span. If it has several, `jump` is set.
std::optional<Rational> affine_level(Op op, const Expr& a, const Span& span, std::optional<Expr>& jump) {
  std::map<Monomial, Expr> parts = by_varying_part(a);
  const Expr slope = parts[Expr::variable(span.variable).terms().begin()->first];
  const Expr offset = parts[{}];
  if (parts.size() != 2 || sign_of(slope).value_or(0) == 0) return std::nullopt;
  if (op != Op::step && !is_under(interval::width(range_over(a, {span})), most_jumps_log2)) return std::nullopt;
  const Expr middle = slope * (span.from + span.to) / 2 + offset;
  auto level = apply(op == Op::step ? Op::step : Op::floor, {middle}).as_rational();
  if (!level) return std::nullopt;
  for (const Rational& crossed : op == Op::step ? std::vector<Rational>{0} : std::vector{*level, *level + 1}) {
    const Expr place = (crossed - offset) / slope;
    const auto after = sign_of(place - span.from);
    const auto before = sign_of(span.to - place);
    if (after == 1 && before == 1) jump = place;
    if (after.value_or(1) == 1 && before.value_or(1) == 1) return std::nullopt;
  }
  return level;
}

// Smaller tasks that imply this one together.
void divide(const Task& task, std::deque<Task>& open) {
  const auto add = [&](const Expr& subject, const Box& box) {
    open.push_back({{subject, task.claim.relation}, box, task.depth + 1, task.on_face});
  };
  const Expr& subject = task.claim.subject;
  for (std::size_t axis = 0; axis < task.box.size(); ++axis) {
    const Span& span = task.box[axis];
    if (!has_switch_in(subject, span.variable)) continue;
    const std::vector<Piece> pieces = cut_at_jumps(subject, span);
    if (pieces.size() == 1 && pieces[0].expr == subject) continue;
    for (const Piece& piece : pieces) {
      Box part = task.box;
      part[axis] = piece.span;
      add(piece.expr, part);
      open.back().on_face = task.on_face || span.points == Span::Points::all;
      if (span.points == Span::Points::all) add(substitute(subject, span.variable, piece.span.from), part);
    }
    if (span.points == Span::Points::all) add(substitute(subject, span.variable, span.to), task.box);
    return;
  }
  if (const Expr simpler = resolve(subject, task.box); simpler != subject) return add(simpler, task.box);
  for (const Box& half : halves(task.box, task.depth % task.box.size())) add(subject, half);
}

}  // namespace

Box joined(Box box, const Span& span) {
  box.push_back(span);
  return box;
}

std::vector<Box> halves(const Box& box, std::size_t axis) {
  const Span& span = box[axis];
  const long bits = smallness(span.to - span.from) + 8;
  const Rational cut =
      Rational::of(fmpq_simplest_between, to_rational(enclose((3 * span.from + span.to) / 4, bits).upper),
                   to_rational(enclose((span.from + 3 * span.to) / 4, bits).lower));
  if (sign_of(cut - span.from) != 1 || sign_of(span.to - cut) != 1) undecided("with so short an interval");
  std::vector<Box> parts{box, box};
  parts[0][axis].to = parts[1][axis].from = cut;
  return parts;
}

Interval range_over(const Expr& expr, const Box& box) { return evaluator_on(expr, box).value(); }

std::vector<Piece> cut_at_jumps(const Expr& expr, const Span& span) {
  std::vector<Piece> pieces;
  for (std::vector<Piece> open{{span, expr}}; !open.empty();) {
    Piece piece = std::move(open.back());
    open.pop_back();
    std::optional<Expr> jump;
    piece.expr =
        rewrite(piece.expr, only(span.variable), [&](const Atom& atom, const std::vector<Expr>& inner) {
          const auto level =
              is_switch(atom->op) ? affine_level(atom->op, inner[0], piece.span, jump) : std::nullopt;
          return level ? std::optional(switch_at_level(atom->op, inner[0], *level)) : std::nullopt;
        });
    if (!jump || pieces.size() >= most_boxes) {
      pieces.push_back(std::move(piece));
      continue;
    }
    open.push_back(piece);
    open.back().span.from = piece.span.to = *jump;
    open.push_back(std::move(piece));
  }
  return pieces;
}

Expr resolve(const Expr& expr, const Box& box) {
  Variables inside = 0;
  for (const Span& span : box) inside |= only(span.variable);
  return rewrite(expr, inside, [&](const Atom& atom, const std::vector<Expr>& inner) -> std::optional<Expr> {
    if (!is_switch(atom->op) || (inner[0].variables() & ~inside) != 0) return std::nullopt;
    const auto level = level_of(atom->op, inner[0], box);
    return level ? std::optional(switch_at_level(atom->op, inner[0], *level)) : std::nullopt;
  });
}

Verdict prove(const Inequality& claim, const Box& box) {
  Verdict verdict = Verdict::verified;
  std::deque<Task> open{{claim, box}};
  for (std::size_t boxes = 0; !open.empty(); ++boxes, open.pop_front()) {
    Task& task = open.front();
    const Verdict part = settle(task);
    if (part == Verdict::refuted) return part;
    if (part == Verdict::verified) continue;
    if (boxes > most_boxes) return Verdict::undecided;
    if (task.claim.subject.is_constant() || task.box.empty() || task.depth > deepest_cut) {
      verdict = Verdict::undecided;
    } else {
      divide(task, open);
    }
  }
  return verdict;
}

}  // namespace rotcert::checker
