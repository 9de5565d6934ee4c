#include "method/conjugacy/proof/conjugacy_proof.hpp"
#include "method/conjugacy/proof/margins.hpp"
#include "method/proof/witness.hpp"
#include "system/mean_turns.hpp"

namespace rotcert::core {
namespace {

// The better of Lemma 13.1 and Lemma 13.3. A determinant is two products of entries.
Rational least_determinant(const Range& on_grid, const Series& series, const SeriesBounds& bounds) {
  std::vector<Size> sizes;
  std::vector<Size> curvatures;
  for (std::size_t axis = 0; axis < series.grid.size(); ++axis) {
    sizes.push_back(Float128(2) * square(bounds.on_strip(axis, series.strips[axis]).size));
    curvatures.push_back(Float128(4) *
                         (bounds.size() * bounds.derivative(axis, 2) + square(bounds.derivative(axis, 1))));
  }
  const Rational by_curvature = least_everywhere(on_grid.lower, series, curvatures).value;
  const auto by_strips = range_everywhere(on_grid, series, sizes);
  return by_strips ? std::max(by_strips->lower.value, by_curvature) : by_curvature;
}

// Nothing unless they are the same on every sheet.
std::optional<std::vector<std::int64_t>> windings_of(const Series& series, const SeriesBounds& bounds,
                                                     Job& job) {
  std::vector<std::int64_t> windings;
  for (std::size_t axis = 0; axis < series.grid.size(); ++axis) {
    const Rational slope = upper_end(bounds.derivative(axis, 1));
    for (std::size_t sheet = 0; sheet < series.sheets.size(); ++sheet) {
      const auto winding = winding_of(series, sheet, axis, slope, job);
      if (!winding || (sheet > 0 && *winding != windings.back())) return std::nullopt;
      if (sheet == 0) windings.push_back(*winding);
    }
  }
  return windings;
}

// The r of Theorem 12.1 within its epsilon, if delta is small enough.
std::optional<Value> rotation_near(const ConstantMatrix& constant, const Rational& delta) {
  using Maybe = std::optional<Value>;
  return constant.match<Maybe>(
      [&](const ScaledRotation& rotation) -> Maybe {
        if (delta >= rotation.modulus) return std::nullopt;
        const Rational error = shortened(delta / (2 * rotation.modulus));
        return Value{{{rotation.step - error}, {rotation.step + error}}};
      },
      [&](const Diagonal& diagonal) -> Maybe {
        if (delta >= diagonal.smaller || 2 * delta >= diagonal.larger - diagonal.smaller) return std::nullopt;
        return exactly(0, 0);
      });
}

}  // namespace

// The mean of the model's lift less a continuous one, up to a multiple of 1/L.
std::optional<Value> ConjugacyProof::mean_jumps(long bits) const {
  Value mean = exactly(0, 0);
  if (system_.angles.empty() || !system_.has_standard_lift) return mean;
  for (const Matrix& matrix : system_.matrices) {
    if (matrix.has_continuous_standard_lift(Support(system_.box()))) continue;
    const auto followed = follow_column(matrix, model_->base.law);
    if (!followed) return std::nullopt;
    mean = mean - mean_turns(followed->turns, model_->base.law, followed->bounds, bits, [] { return false; }) *
                      ratio(1, system_.states());
  }
  return mean;
}

std::optional<ProvedEnclosure> ConjugacyProof::from_reduction(Frame frame, Series series,
                                                              ConstantMatrix constant,
                                                              const ProvedEnclosure& coarse, long bits,
                                                              Samples* samples, Job& job) {
  check_shape(frame, series);
  bits = std::clamp(bits, series.scale_bits, most_scale_bits);
  insist(!frame.step && frame.turns == 0, "this is no frame of a reduction");
  insist(coarse.is_about(*model_) && (coarse.method() == Method::direct || coarse.method() == Method::orbit),
         "the coarse enclosure is not one of this model");
  const SeriesBounds bounds(series);
  const auto residual = residual_of(frame, series, bounds, constant, samples, job);
  if (!residual) return std::nullopt;
  const Rational determinant = least_determinant(residual->regularity, series, bounds);
  if (determinant <= 0) return std::nullopt;
  const auto rotation = rotation_near(
      constant, with_margin(4 * upper_end(bounds.size()) * size_of(residual->range) / determinant));
  const auto windings = rotation ? windings_of(series, bounds, job) : std::nullopt;
  const auto jumps = windings ? mean_jumps(bits) : std::nullopt;
  if (!rotation || !windings || !jumps) return std::nullopt;
  frame.slopes = *windings;

  const Value up_to_turns = *rotation + *jumps + exactly(system_.drift(frame, 1), bits + 16);
  const Range turns = (coarse.rho().range - up_to_turns.range) * Rational(series.sheets.size());
  const Integer turn = ceil_of(turns.lower.value);
  insist(turn <= floor_of(turns.upper.value), "a reduction contradicts its coarse enclosure");
  if (turn != floor_of(turns.upper.value)) return std::nullopt;
  const Value rho = up_to_turns + exactly(ratio(turn, series.sheets.size()), 0);
  return ProvedEnclosure(*model_, Method::conjugacy, rho, {width_of(rotation->range), width_of(jumps->range)},
                         witness_of(ReductionWitness{system_.axes, std::move(frame), std::move(series),
                                                     std::move(constant), bounded_by(coarse)}));
}

}  // namespace rotcert::core
