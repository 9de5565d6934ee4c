#include "additive.hpp"

#include "restriction.hpp"

namespace rotcert::checker {

// The map at one w serves only if it is proved to be defined there for every x. Else the identity below, which
// holds wherever its parts are defined, could be empty.
AdditiveNoise additive_noise(const Expr& map, const Uniform& law) {
  const Span span{first_axis, law.from, law.to};
  const Expr w = Expr::variable(first_axis);
  Expr slope = by_varying_part(map)[w.terms().begin()->first];
  Expr rest = map - slope * w;
  if (rest.depends_on(first_axis)) {
    const Span sample = sample_box({span})[0];
    const auto first = limit_at(map, first_axis, sample.from, {whole_fibre()});
    const auto second = limit_at(map, first_axis, sample.to, {whole_fibre()});
    if (!first || !second) undecided("that the noise is additive");
    slope = lift_at(*second - *first, 0) / (sample.to - sample.from);
    rest = *first - slope * sample.from;
  }
  if (!sign_of(slope) || !is_zero(map - rest - slope * w)) undecided("that the noise is additive");
  return {rest + apply(Op::min, {slope * span.from, slope * span.to}),
          apply(Op::abs, {slope}) * (span.to - span.from)};
}

}  // namespace rotcert::checker
