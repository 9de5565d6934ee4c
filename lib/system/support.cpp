#include "system/support.hpp"
#include "formula/transform.hpp"

namespace rotcert::core {

Support::Support(const Law& law, Box free) : box_(std::move(free)) {
  for (const VariableLaw& variable_law : variables_of(law)) {
    const Variable variable = base_variable(laws_.size());
    const auto add_line = [&](const Real& centre, const Real& scale) {
      const Expr u(variable);
      box_.push_back({variable, -1, 1});
      charts_.emplace_back(variable, centre.expr() + scale.expr() * u / (1 - u * u));
    };
    variable_law.match(
        [&](const Uniform& uniform) {
          box_.push_back({variable, uniform.from, uniform.to});
        },
        [&](const Normal& normal) { add_line(normal.mean, normal.deviation); },
        [&](const Cauchy& cauchy) { add_line(cauchy.centre, cauchy.scale); },
        [&](const Listed&) {
          box_.push_back({variable, 0, 1});
        });
    laws_.push_back(variable_law);
  }
}

Expr Support::charted(Expr expr) const {
  for (const auto& [variable, chart] : charts_) expr = substitute(expr, variable, chart);
  return expr;
}

Claim Support::charted(const Claim& claim) const {
  return {charted(claim.subject), claim.relation, claim.spares_some_x};
}

Real Support::sample_of(const Expr& expr) const {
  Expr sample = charted(expr);
  for (const Span& span : box_)
    sample = substitute(sample, span.variable, dyadic_between(span.from, span.to, 0.4321));
  return Real(sample);
}

Expr Support::value_at(const Coordinate& at) const {
  const Expr coordinate = substitute(charted(Expr(at.variable)), at.variable, at.value.expr());
  const std::size_t axis = index_of(at.variable) - index_of(Variable::w);
  return is_of_base(at.variable) && axis < laws_.size() ? core::value_at(laws_[axis], coordinate) : coordinate;
}

}  // namespace rotcert::core
