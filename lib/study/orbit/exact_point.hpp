#pragma once

#include "arithmetic/interval.hpp"
#include "study/orbit/base_orbit.hpp"

namespace rotcert::core {

/// A BasePoint that is known exactly. Its operations throw InputError where they cannot be decided.
class ExactPoint {
 public:
  explicit ExactPoint(const OrbitRequest& request);

  /// Contains the point, on each axis of a continuous base. It is about 2^-80 wide, or narrower.
  [[nodiscard]] const std::vector<Interval<Float128>>& rough() const { return rough_; }
  [[nodiscard]] std::vector<Range> enclose(long bits) const;
  /// Nothing for the endless digits of a seed.
  [[nodiscard]] std::optional<std::vector<Real>> exact() const;

  [[nodiscard]] bool has_reached(std::size_t axis, std::size_t piece, std::uint64_t step) const;
  void shift(std::size_t axis, std::size_t piece);
  void skew(std::uint64_t step);
  void multiply_modulo_one(std::int64_t factor, std::uint64_t step);
  void place(std::size_t axis, const Real& value);
  void place(const DrawnDigits& digits);

  /// As `rough` would hold them.
  [[nodiscard]] static Interval<Float128> rough_of(const Real& value);
  [[nodiscard]] static Interval<Float128> rough_of(const DrawnDigits& digits);

 private:
  [[nodiscard]] Real coordinate(std::size_t axis) const;

  std::span<const Exchange> exchanges_;
  ConvertedExchanges<Interval<Float128>> rough_exchanges_;
  /// The point is `placed_` plus each piece's shift times its visits, unless it is given by its digits.
  std::vector<Real> placed_;
  std::vector<std::vector<std::uint64_t>> visits_;
  /// Under a skew shift: its steps since the point was placed, and the whole turns that each coordinate has
  /// lost.
  const SkewShift* skew_shift_;
  Interval<Float128> rough_angle_{};
  std::uint64_t skews_ = 0;
  std::array<Integer, 2> wraps_{};
  std::optional<DrawnDigits> digits_;
  std::vector<Interval<Float128>> rough_;
};

using ExactOrbit = BaseOrbit<ExactPoint>;

}  // namespace rotcert::core
