#include "method/parts/proof/parts_proof.hpp"
#include "formula/functions.hpp"
#include "method/proof/witness.hpp"
#include "system/rational_axis.hpp"

namespace rotcert::core {
namespace {

// Of all parts together.
constexpr std::size_t most_part_maps = 20'000;

// The jumps modulo 1/q that are proved to rise strictly, and then 1/q. Leaving one out only leaves a part
// without a model.
std::vector<Real> ends_of_parts(const RationalAxis& axis) {
  const Rational length = ratio(1, axis.period());
  std::vector<Real> ends{0, length};
  for (const Piece& piece : axis.pieces()) {
    const auto whole = (piece.to / length).floor();
    if (!whole) continue;
    const Real jump = piece.to - length * Rational(*whole);
    const auto next =
        std::ranges::partition_point(ends, [&](const Real& end) { return is_surely_less(end, jump); });
    if (next != ends.begin() && next != ends.end() && is_surely_less(*std::prev(next), jump) &&
        is_surely_less(jump, *next))
      ends.insert(next, jump);
  }
  ends.erase(ends.begin());
  return ends;
}

// Equals formulas[s] where the variable lies in the interval number first + s of `period`.
Expr by_interval(std::span<const Expr> formulas, Variable variable, std::size_t period, std::size_t first = 0) {
  if (formulas.size() == 1) return formulas.front();
  const std::size_t half = formulas.size() / 2;
  return fn::select(fn::less(Expr(variable), ratio(first + half, period)),
                    by_interval(formulas.first(half), variable, period, first),
                    by_interval(formulas.subspan(half), variable, period, first + half));
}

Model model_of_part(Model model, std::size_t index, const RationalAxis& axis, OrbitMaps orbit) {
  const std::size_t period = axis.period();
  model.open_conditions.clear();
  if (variables_of(model.base.law).size() == 1) {
    model.base = {Cycle{}, equally_likely(std::vector<Real>(period))};
    model.maps = std::move(orbit.maps);
    model.matrices = std::move(orbit.matrices);
    return model;
  }
  const auto spread = [&](const std::function<Expr(std::size_t)>& at_step) {
    std::vector<Expr> formulas(period);
    for (std::size_t step = 0; step < period; ++step) formulas[axis.interval_at(step)] = at_step(step);
    return by_interval(formulas, base_variable(index), period);
  };
  const auto entry = [&](std::size_t i) {
    return spread([&](std::size_t step) { return orbit.matrices[step].entries().at(i); });
  };
  model.maps.front().lift = spread([&](std::size_t step) { return orbit.maps[step].lift; });
  model.matrices.clear();
  // A continuous lift was followed along the axis, and need not be continuous for these matrices.
  if (!orbit.matrices.empty() && model.kind == Fibre::Kind::standard)
    model.matrices.push_back({entry(0), entry(1), entry(2), entry(3)});
  return model;
}

}  // namespace

std::unique_ptr<PartsProof> PartsProof::of(const Model& model, std::size_t axis, long bits) {
  const auto rational = RationalAxis::of(model, axis, bits);
  if (!rational) return nullptr;
  const std::vector<Real> ends = ends_of_parts(*rational);
  if (ends.size() * rational->period() > most_part_maps) return nullptr;
  std::unique_ptr<PartsProof> proof(new PartsProof(model, axis));
  Real from = 0;
  for (const Real& to : ends) {
    Part& part = proof->parts_.emplace_back(Part{to, (to - from) * Rational(rational->period()), std::nullopt});
    if (auto orbit = rational->maps_from(from, to))
      part.model = model_of_part(model, axis, *rational, *std::move(orbit));
    from = to;
  }
  return proof;
}

ProvedEnclosure PartsProof::combine(std::span<const std::optional<ProvedEnclosure>> enclosures,
                                    long bits) const {
  insist(enclosures.size() == parts_.size(), "the numbers of parts differ");
  // The extra turn spares a checker from having to prove a bound that is attained.
  const auto& [least, most] = model_->maps.front().lift_bounds();
  const Bounded unknown{{{Rational(least.value - 1)}, {Rational(most.value + 1)}}};
  PartsWitness witness{axis_, {}};
  Bounds<std::vector<Real>> terms;
  Method method = Method::direct;
  Rational widest = -1;
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    const auto& [to, share, model] = parts_[i];
    const std::optional<ProvedEnclosure>& proved = enclosures[i];
    insist(!proved || (model && proved->is_about(*model)), "an enclosure is about another part");
    const Bounded bounded = proved ? bounded_by(*proved) : unknown;
    terms.lower.value.push_back(share * bounded.rho.lower.value);
    terms.upper.value.push_back(share * bounded.rho.upper.value);
    witness.parts.push_back({to, bounded});
    if (proved && width_of(proved->rho().range) > widest) {
      widest = width_of(proved->rho().range);
      method = proved->method();
    }
  }
  const Real lower = sum(terms.lower.value);
  const Real upper = sum(terms.upper.value);
  const Value rho =
      lower == upper ? exactly(lower, bits) : Value{{lower.enclose(bits).lower, upper.enclose(bits).upper}};
  return {
      *model_, method, rho, {rho.exact ? Rational(0) : width_of(rho.range), 0}, witness_of(std::move(witness))};
}

}  // namespace rotcert::core
