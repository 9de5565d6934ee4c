#include <fmt/core.h>

#include "system/kinds.hpp"

namespace rotcert::core {
namespace {

// The modulus, if the whole map is wrapped in mod(..., constant) or frac(...).
std::optional<Real> modulus_of(const Keys& keys, const Entry& map, const Syntax& syntax) {
  if (syntax.kind != Syntax::Kind::call) return std::nullopt;
  if (syntax.text == "frac" && syntax.children.size() == 1) return 1;
  if (syntax.text != "mod" || syntax.children.size() != 2) return std::nullopt;
  const Expr modulus = keys.formula(map, syntax.children[1], Expr(Variable::x));
  // It could be wrapped at some values and not at others, with another lift.
  if (modulus.depends_on(Variable::parameter)) map.place.fail("the modulus round the whole map must not vary");
  if (!modulus.is_constant()) return std::nullopt;
  return Real(modulus);
}

// Whether the formula itself is one period higher at the end of its period than at 0.
bool closes_up(const Keys& keys, const Entry& map, const Syntax& syntax, const Real& period) {
  const auto first = keys.value_if_defined(map, syntax, 0);
  const auto last = keys.value_if_defined(map, syntax, period);
  if (!first || !last) return false;
  const Expr excess = *last - *first - period.expr();
  return keys.hypotheses().can_prove({excess}) && keys.hypotheses().can_prove({-excess});
}

bool has_last_term_wrapped(const Syntax& syntax) {
  if (syntax.kind != Syntax::Kind::sum) return false;
  const Syntax& last = syntax.children.back();
  const Syntax& term = last.kind == Syntax::Kind::negation ? last.children.front() : last;
  return term.kind == Syntax::Kind::call && term.text == "mod";
}

}  // namespace

Fibre formula_fibre(const Keys& keys) {
  keys.allow({"map", "period"});
  const Entry* period_entry = keys.find("period");
  const Real period = period_entry != nullptr ? keys.constant(*period_entry) : 1;
  if (period_entry != nullptr && period.sign() != 1) period_entry->place.fail("the period must be positive");
  const Entry& map = keys.get("map");
  const Syntax syntax = Keys::syntax(map);
  const std::optional<Real> modulus = modulus_of(keys, map, syntax);
  if (modulus && *modulus != period) {
    map.place.fail(
        fmt::format("the map is taken modulo {0}, but the period is {1}: set period = \"{0}\" in [fibre], or "
                    "--period \"{0}\" with --map",
                    to_formula(*modulus), to_formula(period)));
  }
  const Expr lift =
      keys.formula(map, modulus ? syntax.children[0] : syntax, period.expr() * Expr(Variable::x)) /
      period.expr();
  Fibre fibre{lift, modulus ? Fibre::Kind::unchosen : Fibre::Kind::given};
  try {
    fibre.jumps_at_zero = keys.hypotheses().require_circle_map(
        {lift, period, map.place, [&] { return modulus || closes_up(keys, map, syntax, period); }});
  } catch (const HypothesisError& error) {
    if (!has_last_term_wrapped(syntax) || map.text.find('%') == std::string::npos) throw;
    throw HypothesisError(
        fmt::format("{}\nNote that % binds only the last term: write (a + b) % c to wrap the whole map.",
                    error.what()),
        error.hypothesis(), error.status());
  }
  return fibre;
}

}  // namespace rotcert::core
