#include <fmt/core.h>

#include "formula/calls.hpp"
#include "system/fibres/wrapped.hpp"
#include "system/kinds.hpp"

namespace rotcert::core {
namespace {

// The modulus, if the whole map is wrapped in mod(..., constant) or frac(...).
std::optional<Real> modulus_of(const Keys& keys, const Entry& map, const Syntax& syntax, const Real& period) {
  if (syntax.kind != Syntax::Kind::call) return std::nullopt;
  if (syntax.text == "frac" && syntax.children.size() == 1) return 1;
  if ((syntax.text != "mod" && syntax.text != "fmod") || arguments_needed(syntax.text, syntax.children.size()))
    return std::nullopt;
  // An offset changes nothing on the circle, but must be defined.
  if (syntax.children.size() == 3)
    std::ignore = keys.formula(map, syntax.children[2], period.expr() * Expr(Variable::x));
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

bool has_call(const Syntax& syntax, std::string_view function) {
  return (syntax.kind == Syntax::Kind::call && syntax.text == function) ||
         std::ranges::any_of(syntax.children, [&](const Syntax& child) { return has_call(child, function); });
}

bool has_last_term_wrapped(const Syntax& syntax) {
  if (syntax.kind != Syntax::Kind::sum) return false;
  const Syntax& last = syntax.children.back();
  const Syntax& term = last.kind == Syntax::Kind::negation ? last.children.front() : last;
  return term.kind == Syntax::Kind::call && term.text == "mod";
}

// For a formula that fails a hypothesis.
std::string_view hint_on(const Entry& map, const Syntax& syntax, bool is_wrapped,
                         const HypothesisError& error) {
  if (error.hypothesis() == "domain") {
    return has_call(syntax, "atan") && has_call(syntax, "tan")
               ? "To pass the pole, write atan(k*tan(a)) as atan2(k*sin(a), cos(a)), and take the whole map "
                 "modulo its period."
               : "";
  }
  if (is_wrapped) return "";
  if (has_last_term_wrapped(syntax) && map.text.find('%') != std::string::npos)
    return "Note that % binds only the last term: write (a + b) % c to wrap the whole map.";
  return has_call(syntax, "atan2") || has_call(syntax, "mod")
             ? "If the formula jumps by whole turns, take the whole map modulo its period, as in mod(..., 1)."
             : "";
}

}  // namespace

Fibre formula_fibre(const Keys& keys) {
  keys.allow({"map", "period", "variable"});
  const Entry* period_entry = keys.find("period");
  const Real period = period_entry != nullptr ? keys.constant(*period_entry) : 1;
  if (period_entry != nullptr && period.sign() != 1) period_entry->place.fail("the period must be positive");
  const Entry& map = keys.get("map");
  const Syntax syntax = Keys::syntax(map);
  const std::optional<Real> modulus = modulus_of(keys, map, syntax, period);
  if (modulus && *modulus != period) {
    map.place.fail(
        fmt::format("the map is taken modulo {0}, but the period is {1}: set period = \"{0}\" in [fibre], or "
                    "--period \"{0}\" with --map",
                    to_formula(*modulus), to_formula(period)));
  }
  try {
    if (modulus) return wrapped_fibre(keys, map, syntax.children[0], period);
    Fibre fibre{keys.formula(map, syntax, period.expr() * Expr(Variable::x)) / period.expr()};
    fibre.jumps_at_zero = keys.hypotheses().require_circle_map(
        {fibre.lift, period, map.place, [&] { return closes_up(keys, map, syntax, period); }});
    return fibre;
  } catch (const HypothesisError& error) {
    const std::string_view cause = error.what();
    const std::string_view hint = hint_on(map, syntax, modulus.has_value(), error);
    if (hint.empty()) throw;
    throw HypothesisError(fmt::format("{}{}\n{}", cause, cause.ends_with('?') ? "" : ".", hint),
                          error.hypothesis(), error.status());
  }
}

}  // namespace rotcert::core
