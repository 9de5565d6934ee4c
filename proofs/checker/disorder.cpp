#include "disorder.hpp"

#include <algorithm>
#include <bit>
#include <deque>

#include "bulk.hpp"
#include "jumps.hpp"
#include "pieces.hpp"

namespace rotcert::checker {
namespace {

constexpr std::size_t most_disorder_splits = 1U << 14U;
constexpr std::size_t most_levels = 1U << 12U;

// sin pi(b + d) / sin pi b = cos pi d + sin pi d * cot pi b. If b is uniform over a whole number of half turns,
// the cotangent is a standard Cauchy variable. Returns d.
std::optional<Expr> cauchy_phase(const Monomial& monomial, const Span& span) {
  std::map<long, Expr> phases;
  for (const auto& [atom, exponent] : monomial)
    if (atom->op == Op::sine && atom->variables == only(span.variable)) phases[exponent] = atom->arguments[0];
  if (monomial.size() != 2 || !phases.contains(1) || !phases.contains(-1)) return std::nullopt;
  const auto below = linear_term(phases[-1], span.variable);
  const Expr phase = phases[1] - phases[-1];
  if (!below || !phase.is_constant()) return std::nullopt;
  const auto half_turns = (below->slope * (span.to - span.from)).as_rational();
  return half_turns && half_turns->is_integer() ? std::optional(phase) : std::nullopt;
}

// Moves a uniform coordinate that occurs in just one Cauchy term from t to the disorder. Scales add.
void take_cauchy_term(Expr& t, const Span& span, Disorder& disorder) {
  for (const auto& [monomial, coefficient] : by_varying_part(t)) {
    const auto phase = cauchy_phase(monomial, span);
    if (!phase) continue;
    const Expr rest = t - coefficient * Expr(1, monomial);
    if (rest.depends_on(span.variable)) return;
    t = rest + coefficient * cosine(*phase);
    disorder.cauchy_scale += apply(Op::abs, {coefficient * apply(Op::sine, {*phase})});
    return;
  }
}

// Empty unless the patch is constant, or affine in one uniform coordinate.
std::optional<Level> level_on(const Patch& patch, const ProductLaw& law) {
  if (patch.expr.is_constant()) return Level{patch.expr, 0, {}};
  for (const Span& span : patch.box) {
    const auto term = linear_term(patch.expr, span.variable);
    if (!term || !term->rest.is_constant() || (normal_variables(law) & only(span.variable)) != 0) continue;
    return Level{term->rest + term->slope * (span.from + span.to) / 2,
                 apply(Op::abs, {term->slope}) * (span.to - span.from),
                 {}};
  }
  return std::nullopt;
}

void add_level(const Level& level, std::vector<Level>& levels, long bits) {
  const auto same = std::ranges::find_if(
      levels, [&](const Level& other) { return other.middle == level.middle && other.length == level.length; });
  if (same != levels.end()) {
    same->chance = interval::add(same->chance, level.chance, bits);
    return;
  }
  if (levels.size() == most_levels) undecided("with so many levels of the potential");
  levels.push_back(level);
}

// The variables with a switch take turns.
std::size_t axis_with_switch(const Patch& patch, std::size_t turn) {
  for (std::size_t i = 0; i < patch.box.size(); ++i) {
    const std::size_t axis = (turn + i) % patch.box.size();
    if (patch.expr.has_switch_in(patch.box[axis].variable)) return axis;
  }
  undecided("that the potential is a sum of normal, Cauchy and uniform variables and a step function");
}

}  // namespace

Disorder disorder_of(const Expr& t, const ProductLaw& law, long error_bits, long bits) {
  Disorder disorder;
  Expr rest = unfolded(t, normal_variables(law));
  for (const Span& span : support_of(law)) {
    if ((normal_variables(law) & only(span.variable)) == 0) {
      take_cauchy_term(rest, span, disorder);
    } else if (const auto term = linear_term(rest, span.variable)) {
      disorder.variance += term->slope * term->slope;
      rest = term->rest;
    }
  }
  const Bulk bulk = bulk_of(law, rest.variables(), 1, error_bits / 2 + 1);
  disorder.left_out = bulk.tails;
  std::deque<std::pair<Patch, std::size_t>> open;
  for (Patch& patch : patches_of(rest, bulk.box)) open.emplace_back(std::move(patch), 0);
  // A jump whose place has no name ends in a thin box.
  for (std::size_t splits = 0; !open.empty(); open.pop_front()) {
    const auto& [patch, depth] = open.front();
    const Bounds<Expr> ends = chance_of(law, patch.box, bits);
    const Interval chance{enclose(ends.lower, bits).lower, enclose(ends.upper, bits).upper};
    if (auto level = level_on(patch, law)) {
      level->chance = chance;
      add_level(*level, disorder.levels, bits);
    } else if ((Size(chance) * std::ssize(open)).is_under(-error_bits - 3)) {
      disorder.left_out += Size(chance);
    } else {
      if (++splits > most_disorder_splits) undecided("where the potential jumps");
      for (const Box& half : halves(patch.box, axis_with_switch(patch, depth)))
        open.emplace_back(Patch{half, resolve(patch.expr, half)}, depth + 1);
    }
  }
  return disorder;
}

}  // namespace rotcert::checker
