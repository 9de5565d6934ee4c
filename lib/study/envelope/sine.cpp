#include "study/envelope/sine.hpp"
#include "formula/functions.hpp"

namespace rotcert::core {

std::optional<Envelopes> sine_envelopes(const Expr& lift, const Support& support) {
  const Expr x(Variable::x);
  auto parts = collect(lift - x, [](const Atom& atom) { return atom.depends_on(Variable::x); });
  const Expr drive = parts[{}];
  parts.erase(Monomial{});
  if (parts.size() != 1) return std::nullopt;
  const auto& [monomial, factor] = *parts.begin();
  if (monomial.size() != 1 || monomial.front().power != 1 || monomial.front().atom->op != Op::sine)
    return std::nullopt;
  const Expr& argument = monomial.front().atom->arguments.front();
  const int sense = (argument - x).depends_on(Variable::x) ? -1 : 1;
  Expr phase = sense * argument - x;
  if (phase.depends_on(Variable::x)) return std::nullopt;

  const Expr k = 2 * sense * fn::pi() * factor;
  const auto is_not_negative = [&](const Expr& subject) {
    return holds_quickly(support.charted(Claim{subject}), support.box());
  };
  if (!is_not_negative(k)) phase = phase + (is_not_negative(-k) ? Expr(1) : fn::less(k, 0)) / 2;
  const Expr excess = k * k - 1;
  const Expr root = fn::sqrt(is_not_negative(excess) ? excess : fn::max(excess, 0));
  const Expr peak = fn::angle(root, -1) / 2;
  const Expr climb = root / (2 * fn::pi());
  // The last whole number before a, less a. The second form is bounded, even if the phase is not.
  const auto drop = [&](const Expr& a) { return phase.is_constant() ? fn::floor(a) - a : -fn::frac(a); };
  const Expr wave = lift - drive;
  return Envelopes{drive + fn::min(wave, x - climb - drop(-x - phase - peak)),
                   drive + fn::max(wave, x + climb + drop(x + phase - peak)), 0, 0, SineShape{}};
}

}  // namespace rotcert::core
