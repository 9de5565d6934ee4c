#include "jumps.hpp"

#include "branching.hpp"
#include "orders.hpp"
#include "settle.hpp"

namespace rotcert::checker {
namespace {

constexpr std::size_t most_pieces = 40'000;
constexpr long most_jumps_log2 = 12;

// slope * variable + offset, with a slope that is not 0.
struct Line {
  Expr slope;
  Expr offset;

  [[nodiscard]] Expr in_middle_of(const Span& span) const { return slope * (span.from + span.to) / 2 + offset; }
  [[nodiscard]] Expr place_of(const Rational& level) const { return (level - offset) / slope; }
};

std::optional<Line> as_line(const Expr& a, Variable variable) {
  if (a.variables() != only(variable)) return std::nullopt;
  std::map<Monomial, Expr> parts = by_varying_part(a);
  const Line line{parts[Expr::variable(variable).terms().begin()->first], parts[{}]};
  return parts.size() == 2 && sign_of(line.slope).value_or(0) != 0 ? std::optional(line) : std::nullopt;
}

// The level of floor(a), or of step(a), if it is proved to be the same throughout the box.
std::optional<Rational> level_of(Op op, const Expr& a, const Box& box) {
  if (op == Op::step) {
    if (plainly_holds({a}, box)) return 1;
    return plainly_holds({-a, Relation::positive}, box) ? std::optional<Rational>(0) : std::nullopt;
  }
  const Interval range = essential_range(a, box);
  if (!is_under(interval::width(range), 1)) return std::nullopt;
  const Interval levels = interval::floor(range);
  for (Rational level = to_rational(levels.lower); level <= to_rational(levels.upper); level = level + 1) {
    if (interval::is_point(levels) ||
        (plainly_holds({a - level}, box) && plainly_holds({level + 1 - a, Relation::positive}, box))) {
      return level;
    }
  }
  return std::nullopt;
}

// The level that a switch of a line has on the open span. If it has several, `jump` is set.
std::optional<Rational> affine_level(Op op, const Expr& a, const Span& span, std::optional<Expr>& jump) {
  const auto line = as_line(a, span.variable);
  if (!line) return std::nullopt;
  if (op != Op::step && !is_under(interval::width(range_over(a, {span})), most_jumps_log2)) return std::nullopt;
  auto level = apply(op == Op::step ? Op::step : Op::floor, {line->in_middle_of(span)}).as_rational();
  if (!level) return std::nullopt;
  for (const Rational& crossed : op == Op::step ? std::vector<Rational>{0} : std::vector{*level, *level + 1}) {
    const Expr place = line->place_of(crossed);
    const auto after = sign_of(place - span.from);
    const auto before = sign_of(span.to - place);
    if (after == 1 && before == 1) jump = place;
    if (after.value_or(1) == 1 && before.value_or(1) == 1) return std::nullopt;
  }
  return level;
}

void gather_atoms(const Expr& expr, Variable variable, std::set<Atom>& atoms) {
  for (const auto& term : expr.terms()) {
    for (const auto& factor : term.first) {
      if ((factor.first->variables & only(variable)) == 0 || !atoms.insert(factor.first).second) continue;
      for (const Expr& argument : factor.first->arguments) gather_atoms(argument, variable, atoms);
    }
  }
}

// The one nearest to the middle of the span.
std::optional<Expr> special_point_of(const Atom& atom, const Span& span) {
  if (atom->op == Op::variable) return 0;
  const std::vector<Expr>& all = atom->arguments;
  const auto line = as_line(atom->op == Op::min ? all[0] - all[1] : all[0], span.variable);
  if (!line) return std::nullopt;
  if (atom->op != Op::sine) return line->place_of(0);
  const auto halves = floor_of(2 * line->in_middle_of(span) + Rational(1, 2));
  return halves ? std::optional(line->place_of(*halves / 2)) : std::nullopt;
}

}  // namespace

std::vector<Piece> split_at_jumps(const Expr& expr, const Span& span) {
  std::vector<Piece> pieces;
  for (std::vector<Piece> open{{span, expr}}; !open.empty();) {
    Piece piece = std::move(open.back());
    open.pop_back();
    piece.span.is_open = {true, true};
    std::optional<Expr> jump;
    piece.expr =
        rewrite(piece.expr, only(span.variable), [&](const Atom& atom, const std::vector<Expr>& inner) {
          const auto level =
              is_switch(atom->op) ? affine_level(atom->op, inner[0], piece.span, jump) : std::nullopt;
          return level ? std::optional(switch_at_level(atom->op, inner[0], *level)) : std::nullopt;
        });
    if (!jump || pieces.size() >= most_pieces) {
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

// Sines come last, as they have many such points.
std::optional<Expr> special_point(const Expr& expr, const Span& span) {
  std::set<Atom> atoms;
  gather_atoms(expr, span.variable, atoms);
  for (const bool sines : {false, true}) {
    for (const Atom& atom : atoms) {
      auto place = (atom->op == Op::sine) == sines ? special_point_of(atom, span) : std::nullopt;
      if (place && sign_of(*place - span.from) == 1 && sign_of(span.to - *place) == 1) return place;
    }
  }
  return std::nullopt;
}

}  // namespace rotcert::checker
