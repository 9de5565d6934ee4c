#include "method/conjugacy/proof/conjugacy_proof.hpp"
#include "arithmetic/elementary.hpp"
#include "method/conjugacy/proof/margins.hpp"
#include "method/proof/witness.hpp"

namespace rotcert::core {

std::variant<std::unique_ptr<ConjugacyProof>, std::string> ConjugacyProof::of(const Model& model, Job& job) {
  auto system = cyclic_system_of(model);
  if (const auto* obstacle = std::get_if<std::string>(&system)) return *obstacle;
  std::unique_ptr<ConjugacyProof> proof(new ConjugacyProof(model, std::get<CyclicSystem>(std::move(system))));
  if (!proof->formulas_.size_on_strips({}, job))
    return "its formula may have a pole or a branch point on the real line";
  return proof;
}

void ConjugacyProof::check_shape(const Frame& frame, const Series& series) const {
  const std::size_t angles = system_.angles.size();
  const std::size_t axes = angles + (frame.step ? 1 : 0);
  const auto is_moderate = [](std::int64_t whole) { return -most_mode <= whole && whole <= most_mode; };
  insist(frame.cover.size() == angles && frame.slopes.size() == angles &&
             std::ranges::all_of(frame.slopes, is_moderate) &&
             std::ranges::all_of(frame.cover,
                                 [](std::int64_t turns) { return 1 <= turns && turns <= most_cover; }),
         "a frame does not fit its system");
  insist(!series.sheets.empty() && series.sheets.size() % system_.states() == 0 &&
             series.sheets.size() <= most_sheets && series.grid.size() == axes &&
             series.strips.size() == axes && series.scale_bits >= 0 && series.scale_bits <= most_scale_bits,
         "a series does not fit its system");
  double points = 1;
  for (std::size_t axis = 0; axis < axes; ++axis) {
    points *= static_cast<double>(series.grid[axis]);
    insist(series.grid[axis] >= 1 && series.grid[axis] <= 4 * most_mode && points < 0x1p40 &&
               series.strips[axis] > 0x1p-60 && series.strips[axis] < 0x1p10,
           "a grid or a strip is out of range");
  }
  for (const std::vector<Polynomial>& sheet : series.sheets) {
    insist(sheet.size() == (system_.has_matrices() ? 4U : 1U), "a sheet does not fit its system");
    for (const Polynomial& polynomial : sheet) {
      for (const SeriesTerm& term : polynomial) {
        for (std::size_t axis = 0; axis < term.mode.size(); ++axis)
          insist(axis < axes ? is_moderate(term.mode.at(axis)) : term.mode.at(axis) == 0,
                 "a mode is out of range");
      }
    }
  }
}

std::optional<Size> ConjugacyProof::residual_on_strip(const Frame& frame,
                                                      const std::optional<ConstantMatrix>& constant,
                                                      const Series& series, const SeriesBounds& bounds,
                                                      std::size_t axis, double height, Job& job) {
  const Rational constant_size =
      constant ? constant->match<Rational>(
                     [](const ScaledRotation& rotation) { return abs(rotation.modulus); },
                     [](const Diagonal& diagonal) { return abs(diagonal.larger) + abs(diagonal.smaller); })
               : size_of(system_.drift(frame, series.sheets.size()).enclose(0));
  return core::residual_on_strip(system_, formulas_, frame, to_interval<Float128>(constant_size), bounds, axis,
                                 height, job);
}

std::optional<ConjugacyProof::Residual> ConjugacyProof::residual_of(
    const Frame& frame, const Series& series, const SeriesBounds& bounds,
    const std::optional<ConstantMatrix>& constant, Samples* samples, Job& job) {
  insist(system_.has_matrices() == constant.has_value(), "a witness does not fit its fibre");
  std::vector<Size> sizes;
  for (std::size_t axis = 0; axis < series.grid.size(); ++axis) {
    const auto size = residual_on_strip(frame, constant, series, bounds, axis, series.strips[axis], job);
    if (!size) return std::nullopt;
    sizes.push_back(*size);
  }
  const auto values = values_on_grid(system_, frame, series, constant, samples, job);
  const auto range = values ? range_everywhere(values->residual, series, sizes) : std::nullopt;
  if (!values || !range) return std::nullopt;
  return Residual{*range, values->regularity};
}

std::optional<ProvedEnclosure> ConjugacyProof::from_conjugacy(Frame frame, Series series, Samples* samples,
                                                              Job& job) {
  check_shape(frame, series);
  insist(frame.step && frame.turns == 0 && series.sheets.size() == system_.states() &&
             std::ranges::all_of(frame.cover, [](std::int64_t turns) { return turns == 1; }),
         "this is no frame of a conjugacy");
  const SeriesBounds bounds(series);
  const auto residual = residual_of(frame, series, bounds, std::nullopt, samples, job);
  if (!residual) return std::nullopt;
  std::vector<Size> curvatures;
  for (std::size_t axis = 0; axis < series.grid.size(); ++axis)
    curvatures.push_back(bounds.curvature_of_slope(axis));
  const Size slope =
      Float128(1) + Float128(2) * Elementary<Float128>::pi() * to_interval<Float128>(residual->regularity);
  const Rational least_slope = least_everywhere({-upper_end(-slope)}, series, curvatures).value;
  if (least_slope <= 0) return std::nullopt;
  const Rational error = shortened(with_margin(size_of(residual->range) / least_slope));
  const Range rho = system_.drift(frame, 1).enclose(series.scale_bits + 16) + Range{{-error}, {error}};
  return ProvedEnclosure(*model_, Method::conjugacy, {rho}, {2 * error, 0},
                         witness_of(ConjugacyWitness{system_.axes, std::move(frame), std::move(series)}));
}

bool ConjugacyProof::is_graph(const Frame& frame, const Series& series, Round side, Samples* samples,
                              Job& job) {
  check_shape(frame, series);
  insist(!frame.step, "this is no frame of a graph");
  const auto residual = residual_of(frame, series, SeriesBounds(series), std::nullopt, samples, job);
  return residual && midpoint_of(residual->range) * (side == Round::down ? 1 : -1) >
                         with_margin(width_of(residual->range) / 2);
}

std::optional<ProvedEnclosure> ConjugacyProof::from_graphs(Frame frame, Bounds<Series> series, Job& job) {
  const std::size_t sheets = series.lower.value.sheets.size();
  insist(series.upper.value.sheets.size() == sheets, "two graphs have different sheets");
  if (!is_graph(frame, series.lower.value, Round::down, nullptr, job) ||
      !is_graph(frame, series.upper.value, Round::up, nullptr, job))
    return std::nullopt;
  const Value rho = exactly(system_.drift(frame, sheets), 64);
  return ProvedEnclosure(*model_, Method::conjugacy, rho, {},
                         witness_of(GraphsWitness{system_.axes, std::move(frame), std::move(series)}));
}

}  // namespace rotcert::core
