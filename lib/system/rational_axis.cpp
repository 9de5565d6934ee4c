#include "system/rational_axis.hpp"

namespace rotcert::core {

std::vector<Real> rotation_angles_of(const Base& base) {
  std::vector<Real> angles;
  for (const Exchange& exchange : lebesgue_exchanges_of(base)) {
    // One piece stays where it is, and so do two in their own order. Two that change places are a rotation.
    if (exchange.size() > 2) return {};
    angles.push_back(exchange.shifts.front());
  }
  return angles;
}

RationalAxis::RationalAxis(const Model& model, Variable variable, const Rational& angle, long bits)
    : turns_(static_cast<std::size_t>(to_int64(numerator(angle)))),
      period_(static_cast<std::size_t>(to_int64(denominator(angle)))),
      lift_bounds_(model.maps.front().lift_bounds()),
      lift_(model.maps.front().lift, variable, bits) {
  for (const Matrix& matrix : model.matrices) {
    for (const Expr& entry : matrix.entries()) entries_.emplace_back(entry, variable, bits);
  }
}

std::optional<RationalAxis> RationalAxis::of(const Model& model, std::size_t axis, long bits) {
  const std::vector<Real> angles = rotation_angles_of(model.base);
  const auto angle = axis < angles.size() ? angles[axis].as_rational() : std::nullopt;
  if (!angle || denominator(*angle) > limits::pieces ||
      !has_switch_in(model.maps.front().lift, base_variable(axis)))
    return std::nullopt;
  return RationalAxis(model, base_variable(axis), *angle, bits);
}

std::optional<OrbitMaps> RationalAxis::maps_from(const Real& from, const Real& to) const {
  OrbitMaps orbit;
  for (std::size_t step = 0; step < period_; ++step) {
    const Rational offset = ratio(interval_at(step), period_);
    const std::optional<Expr> lift = lift_.on(from + offset, to + offset);
    if (!lift) return std::nullopt;
    orbit.maps.push_back({*lift, lift_bounds_});
    std::vector<Expr> entries;
    for (const Steps& entry : entries_) {
      if (const auto value = entry.on(from + offset, to + offset)) entries.push_back(*value);
    }
    if (entries.size() == 4) orbit.matrices.push_back({entries[0], entries[1], entries[2], entries[3]});
  }
  if (orbit.matrices.size() != period_) orbit.matrices.clear();
  return orbit;
}

}  // namespace rotcert::core
