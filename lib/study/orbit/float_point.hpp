#pragma once

#include "formula/float_map.hpp"
#include "study/orbit/exact_point.hpp"

namespace rotcert::core {

/// A BasePoint in floating point of `bits` bits, as the paper's algorithms have it. Nothing here is rigorous.
template <Scalar T>
class FloatPoint {
 public:
  FloatPoint(const Base& base, long bits)
      : bits_(bits),
        exchanges_(converted_exchanges<T>(base, [&](const Real& value) { return nearest(value); })),
        coordinates_(variables_of(base.law).size()),
        skew_angle_(skew_shift_of(base) != nullptr ? nearest(skew_shift_of(base)->angle) : T(0)) {}

  [[nodiscard]] FloatPoint moved_to(std::span<const Real> start) const {
    FloatPoint moved = *this;
    for (std::size_t axis = 0; axis < start.size(); ++axis) moved.coordinates_[axis] = nearest(start[axis]);
    return moved;
  }

  [[nodiscard]] const std::vector<T>& coordinates() const { return coordinates_; }

  [[nodiscard]] bool has_reached(std::size_t axis, std::size_t piece, std::uint64_t /*step*/) const {
    return (*exchanges_)[axis].ends[piece] <= coordinates_[axis];
  }
  void shift(std::size_t axis, std::size_t piece) {
    wrap(axis, coordinates_[axis] + (*exchanges_)[axis].shifts[piece]);
  }
  void skew(std::uint64_t /*step*/) {
    wrap(1, coordinates_[1] + coordinates_[0]);
    wrap(0, coordinates_[0] + skew_angle_);
  }
  void multiply_modulo_one(std::int64_t factor, std::uint64_t /*step*/) {
    wrap(0, coordinates_.front() * static_cast<T>(factor));
  }
  void place(std::size_t axis, const Real& value) { coordinates_[axis] = drawn(value); }
  void place(const DrawnDigits& digits) { coordinates_.front() = drawn(digits); }

 private:
  [[nodiscard]] T nearest(const Real& value) const { return FloatMap<T>::nearest(value, bits_); }

  template <std::copyable Draw>
  [[nodiscard]] T drawn(const Draw& draw) const {
    if constexpr (std::same_as<T, double>) {
      return static_cast<double>(ExactPoint::rough_of(draw).upper());
    } else {
      return nearest(draw.enclose(bits_ + 8).lower.value);
    }
  }

  void wrap(std::size_t axis, const T& value) {
    using std::floor;
    const T rounded = FloatMap<T>::rounded(value, bits_);
    coordinates_[axis] = rounded - floor(rounded);
  }

  long bits_;
  ConvertedExchanges<T> exchanges_;
  std::vector<T> coordinates_;
  T skew_angle_;
};

}  // namespace rotcert::core
