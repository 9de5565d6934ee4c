// Any cut inside a box is sound, so the places are only guessed. A switch is removed only by split_at_jumps()
// and resolve(), which prove its level.
#include "pieces.hpp"

#include <algorithm>
#include <set>

#include "jumps.hpp"

namespace rotcert::checker {
namespace {

constexpr std::size_t most_patches = 1U << 16U;
constexpr std::size_t most_blind_cuts = 1024;
constexpr std::int64_t level_samples = 37;
constexpr long crossing_bits = 128;
constexpr long simple_fraction_bits = 40;

void gather_varying_atoms(const Expr& expr, Variables variables, std::set<Atom>& atoms) {
  for (const auto& term : expr.terms()) {
    for (const auto& factor : term.first) {
      if ((factor.first->variables & variables) == 0 || !atoms.insert(factor.first).second) continue;
      for (const Expr& argument : factor.first->arguments) gather_varying_atoms(argument, variables, atoms);
    }
  }
}

Expr with_kinks_as_switches(const Expr& expr, Variables inside) {
  return rewrite(expr, inside, [&](const Atom& atom, const std::vector<Expr>& all) -> std::optional<Expr> {
    if (atom->op != Op::abs && atom->op != Op::min) return std::nullopt;
    const Expr other = atom->op == Op::abs ? -all[0] : all[1];
    const Expr guard = atom->op == Op::abs ? all[0] : other - all[0];
    if ((guard.variables() & ~inside) != 0) return std::nullopt;
    return apply(Op::select, {apply(Op::step, {guard}), all[0], other});
  });
}

// A very short interval in which the level of a switch changes, if samples show one.
std::optional<Bounds<Rational>> some_crossing(const Atom& atom, const Span& span) {
  const long bits = smallness(span.to - span.from) + 2 * crossing_bits;
  Evaluator levels(Expr::atom(atom->op == Op::step ? Op::step : Op::floor, atom->arguments), bits);
  const auto level_at = [&](const Rational& place) -> std::optional<Rational> {
    levels.set(span.variable, interval::of(place, bits));
    const Interval& level = levels.value().range;
    return interval::is_point(level) && is_under(level.lower, crossing_bits)
               ? std::optional(to_rational(level.lower))
               : std::nullopt;
  };
  const Rational from = to_rational(enclose(span.from, bits).upper);
  const Rational length = to_rational(enclose(span.to, bits).lower) - from;
  // The first and last samples are very near the ends, and none is at a simple fraction.
  const Rational inset = length / 1'000'000'007;
  std::optional<Rational> level;
  Bounds<Rational> ends;
  for (std::int64_t i = 0; i <= level_samples; ++i) {
    ends.upper = from + inset + (length - 3 * inset) * Rational(i, level_samples);
    const auto next = level_at(ends.upper);
    if (!next) continue;
    if (level && level != next) {
      for (long step = 0; step < crossing_bits; ++step) {
        const Rational middle = (ends.lower + ends.upper) / 2;
        (level_at(middle) == level ? ends.lower : ends.upper) = middle;
      }
      const Rational width = ends.upper - ends.lower;
      return Bounds<Rational>{ends.lower - width, ends.upper + width};
    }
    level = next;
    ends.lower = ends.upper;
  }
  return std::nullopt;
}

std::optional<Rational> simple_fraction_in(const Expr& function, const Span& span) {
  const Interval range = range_over(function, {span});
  if (!is_under(interval::abs(range).upper, simple_fraction_bits)) return std::nullopt;
  const Rational fraction =
      Rational::of(fmpq_simplest_between, to_rational(range.lower), to_rational(range.upper));
  return fraction.bits() <= simple_fraction_bits ? std::optional(fraction) : std::nullopt;
}

// A point of the crossing at which the variable, its square or the affine argument of a sine is a simple
// fraction.
std::optional<Expr> named_place(const Atom& atom, Variable variable, const Bounds<Rational>& crossing) {
  const Span near{variable, crossing.lower, crossing.upper};
  const Expr w = Expr::variable(variable);
  if (const auto place = simple_fraction_in(w, near)) return *place;
  std::set<Atom> inside;
  gather_varying_atoms(atom->arguments[0], only(variable), inside);
  for (const Atom& inner : inside) {
    if (inner->op != Op::sine) continue;
    const Expr& phase = inner->arguments[0];
    const Expr slope = derivative(phase, variable);
    const Expr offset = phase - slope * w;
    if (!offset.is_constant() || sign_of(slope).value_or(0) == 0) continue;
    if (const auto value = simple_fraction_in(phase, near)) return (*value - offset) / slope;
  }
  if (const auto square = simple_fraction_in(w * w, near); square && *square > 0)
    return apply(Op::sqrt, {*square}) * (crossing.lower < 0 ? -1 : 1);
  return std::nullopt;
}

class Cutter {
 public:
  Cutter(const Expr& expr, const Box& box) {
    for (const Span& span : box) inside_ |= only(span.variable);
    open_.push_back({box, with_kinks_as_switches(expr, inside_)});
  }

  std::vector<Patch> run() {
    std::vector<Patch> done;
    while (!open_.empty()) {
      Patch patch = std::move(open_.back());
      open_.pop_back();
      if (done.size() + open_.size() >= most_patches || !divide(patch)) done.push_back(std::move(patch));
    }
    return done;
  }

 private:
  // Either puts patches in its place, or leaves it, perhaps with a simpler formula.
  bool divide(Patch& patch) {
    bool has_switch = false;
    for (std::size_t axis = 0; axis < patch.box.size(); ++axis) {
      if (!patch.expr.has_switch_in(patch.box[axis].variable)) continue;
      has_switch = true;
      const std::vector<Piece> pieces = split_at_jumps(patch.expr, patch.box[axis]);
      if (pieces.size() == 1) {
        patch.expr = pieces[0].expr;
        continue;
      }
      for (const Piece& piece : pieces) open_.emplace_back(Patch{patch.box, piece.expr}).box[axis] = piece.span;
      return true;
    }
    if (!has_switch) return false;
    if (Expr simpler = resolve(patch.expr, patch.box); simpler != patch.expr) {
      open_.push_back({patch.box, std::move(simpler)});
      return true;
    }
    return cut_at_crossing(patch);
  }

  bool cut(const Patch& patch, const std::array<Box, 2>& parts) {
    for (const Box& part : parts) open_.push_back({part, patch.expr});
    return true;
  }

  // A switch that seems to keep its level may need shorter spans for the proof.
  bool cut_at_crossing(const Patch& patch) {
    std::set<Atom> atoms;
    gather_varying_atoms(patch.expr, inside_, atoms);
    std::optional<std::size_t> unproved;
    for (const Atom& atom : atoms) {
      const auto span =
          std::ranges::find_if(patch.box, [&](const Span& s) { return atom->variables == only(s.variable); });
      if (!is_switch(atom->op) || span == patch.box.end() || atom->arguments[0].has_switch_in(span->variable))
        continue;
      const auto axis = static_cast<std::size_t>(span - patch.box.begin());
      const auto crossing = some_crossing(atom, *span);
      if (!crossing) unproved = axis;
      const auto place = crossing ? named_place(atom, span->variable, *crossing) : std::nullopt;
      if (place && sign_of(*place - span->from) == 1 && sign_of(span->to - *place) == 1)
        return cut(patch, split_at(patch.box, axis, *place));
    }
    if (!unproved || ++blind_cuts_ > most_blind_cuts) return false;
    const auto special = special_point(patch.expr, patch.box[*unproved]);
    return cut(patch, special ? split_at(patch.box, *unproved, *special) : halves(patch.box, *unproved));
  }

  Variables inside_ = 0;
  std::vector<Patch> open_;
  std::size_t blind_cuts_ = 0;
};

}  // namespace

std::vector<Patch> patches_of(const Expr& expr, const Box& box) { return Cutter(expr, box).run(); }

std::optional<Expr> constant_along(const Expr& expr, const Span& span) {
  if (!expr.depends_on(span.variable)) return expr;
  const std::vector<Patch> patches = patches_of(expr, {span});
  for (const Patch& patch : patches) {
    const Expr difference = patch.expr - patches[0].expr;
    if (patch.expr.depends_on(span.variable) || (!is_zero(difference) && sign_of(difference) != 0))
      return std::nullopt;
  }
  return patches[0].expr;
}

}  // namespace rotcert::checker
