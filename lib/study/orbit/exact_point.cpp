#include "study/orbit/exact_point.hpp"

#include <fmt/core.h>

namespace rotcert::core {
namespace {

constexpr long rough_bits = 120;
constexpr long digit_bits = 80;
constexpr std::uint64_t skews_between_renewals = 1U << 16U;

}  // namespace

Interval<Float128> ExactPoint::rough_of(const Real& value) {
  return to_interval<Float128>(value.enclose(rough_bits));
}

Interval<Float128> ExactPoint::rough_of(const DrawnDigits& digits) {
  return to_interval<Float128>(digits.enclose(digit_bits));
}

ExactPoint::ExactPoint(const OrbitRequest& request)
    : exchanges_(exchanges_of(request.model->base)),
      rough_exchanges_(converted_exchanges<Interval<Float128>>(
          request.model->base, [](const Real& value) { return rough_of(value); })),
      placed_(variables_of(request.model->base.law).size()),
      skew_shift_(skew_shift_of(request.model->base)),
      rough_(placed_.size()) {
  if (skew_shift_ != nullptr) rough_angle_ = rough_of(skew_shift_->angle);
  for (const Exchange& exchange : exchanges_) visits_.emplace_back(exchange.size());
  for (std::size_t axis = 0; axis < request.w0.size(); ++axis) place(axis, request.w0[axis]);
}

bool ExactPoint::has_reached(std::size_t axis, std::size_t piece, std::uint64_t step) const {
  const Interval<Float128>& end = (*rough_exchanges_)[axis].ends[piece];
  if (end.upper() <= rough_[axis].lower()) return true;
  if (end.lower() > rough_[axis].upper()) return false;
  const auto order = compare(exchanges_[axis].ends[piece], coordinate(axis));
  if (!order) {
    throw InputError(
        fmt::format("at step {} the base point cannot be told apart from a cut; write them more simply", step));
  }
  return *order <= 0;
}

void ExactPoint::shift(std::size_t axis, std::size_t piece) {
  ++visits_[axis][piece];
  rough_[axis] += (*rough_exchanges_)[axis].shifts[piece];
}

void ExactPoint::skew(std::uint64_t step) {
  ++skews_;
  rough_[1] += rough_[0];
  wraps_[1] += wraps_[0];
  rough_[0] += rough_angle_;
  for (std::size_t axis = 0; axis < wraps_.size(); ++axis) {
    // The errors grow with the square of the steps.
    if (skews_ % skews_between_renewals == 0) rough_[axis] = rough_of(coordinate(axis));
    if (rough_[axis].upper() < 1) continue;
    const auto order = rough_[axis].lower() >= 1 ? std::optional(1) : compare(coordinate(axis), 1);
    if (!order)
      throw InputError(
          fmt::format("at step {} the base point cannot be told apart from 0; write it more simply", step));
    if (*order < 0) continue;
    ++wraps_.at(axis);
    rough_[axis] -= Float128(1);
  }
}

void ExactPoint::multiply_modulo_one(std::int64_t factor, std::uint64_t step) {
  const Real stretched = placed_.front() * Rational(factor);
  if (!stretched.floor()) {
    throw InputError(fmt::format(
        "w0: at step {} its digits are past the highest precision; give a fraction, a seed or symbols", step));
  }
  place(0, fractional_part(stretched));
}

void ExactPoint::place(std::size_t axis, const Real& value) {
  placed_[axis] = value;
  rough_[axis] = rough_of(value);
}

void ExactPoint::place(const DrawnDigits& digits) {
  digits_ = digits;
  rough_.front() = rough_of(digits);
}

Real ExactPoint::coordinate(std::size_t axis) const {
  if (skew_shift_ != nullptr) {
    const Rational steps(skews_);
    const Real gained =
        axis == 0 ? skew_shift_->angle * steps : (placed_[0] + skew_shift_->angle * ((steps - 1) / 2)) * steps;
    return placed_[axis] + gained - Rational(wraps_.at(axis));
  }
  if (visits_.empty()) return placed_[axis];
  std::vector<Real> parts{placed_[axis]};
  for (std::size_t piece = 0; piece < visits_[axis].size(); ++piece)
    parts.push_back(exchanges_[axis].shifts[piece] * Rational(visits_[axis][piece]));
  return sum(parts);
}

std::optional<std::vector<Real>> ExactPoint::exact() const {
  std::vector<Real> point;
  if (digits_) {
    const Range range = digits_->enclose(most_bits);
    if (width_of(range) > 0) return std::nullopt;
    point.emplace_back(range.lower.value);
  }
  while (point.size() < placed_.size()) point.push_back(coordinate(point.size()));
  return point;
}

std::vector<Range> ExactPoint::enclose(long bits) const {
  if (digits_) return {digits_->enclose(bits)};
  std::vector<Range> ranges;
  while (ranges.size() < placed_.size()) ranges.push_back(coordinate(ranges.size()).enclose(bits));
  return ranges;
}

}  // namespace rotcert::core
