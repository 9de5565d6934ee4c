#pragma once

#include <complex>
#include "job/watch.hpp"
#include "method/conjugacy/proof/witness.hpp"
#include "method/proof/interpolation.hpp"
#include "method/search/float_transform.hpp"

namespace rotcert::core {

/// A grid on each sheet of a torus, with FFTW's transforms.
class Lattice {
 public:
  /// `steps` is beta.
  Lattice(std::size_t sheets, std::vector<std::size_t> sizes, std::span<const Real> steps);

  [[nodiscard]] std::size_t sheets() const { return sheets_; }
  [[nodiscard]] const std::vector<std::size_t>& sizes() const { return sizes_; }
  /// On one sheet.
  [[nodiscard]] std::size_t points() const { return phases_.size(); }
  [[nodiscard]] std::size_t size() const { return sheets_ * points(); }

  /// Calls `visit` with each index on one sheet, and its place along each axis.
  template <std::invocable<std::size_t, const Mode&> Visit>
  void for_each_place(const Visit& visit) const {
    Mode place{};
    for (std::size_t index = 0; index < points(); ++index) {
      if (index % watched_points == 0) Watch::spend(watched_points / 16);
      visit(index, place);
      for (std::size_t axis = sizes_.size(); axis-- > 0 && std::cmp_equal(++place[axis], sizes_[axis]);)
        place[axis] = 0;
    }
  }
  [[nodiscard]] Mode place_of(std::size_t index) const;
  /// The mode nearest to 0 that a place stands for.
  [[nodiscard]] Mode mode_at(Mode place) const {
    for (std::size_t axis = 0; axis < sizes_.size(); ++axis) {
      const auto size = static_cast<std::int32_t>(sizes_[axis]);
      if (2 * place[axis] > size) place[axis] -= size;
    }
    return place;
  }
  [[nodiscard]] std::size_t index_of(const Mode& mode, int sign = 1) const;
  /// Whether a mode is far enough from aliasing to be corrected on this lattice.
  [[nodiscard]] bool holds(const Mode& mode) const {
    for (std::size_t axis = 0; axis < sizes_.size(); ++axis) {
      if (std::abs(mode[axis]) > band * static_cast<double>(sizes_[axis])) return false;
    }
    return true;
  }
  /// What one step multiplies a mode by.
  [[nodiscard]] const Complex& phase(std::size_t index) const { return phases_[index]; }

  /// On each sheet, in place.
  void to_values(Field& field) const;
  void to_coefficients(Field& field) const;

  /// Replaces f by the u with here u - next (u one step on) = f, mode by mode. Divisors smaller than `damping`
  /// are damped, and one that is 0 at the constant mode is left out. Returns the mean of f.
  Complex solve(Field& field, Complex here, Complex next, double damping) const;
  /// Along each axis, the share of the root mean square of these values that is in modes which are not held.
  [[nodiscard]] std::vector<double> spill_of(Field values) const;
  /// The values one step on.
  [[nodiscard]] Field stepped(Field field) const;

  /// The share of the size of an axis that its modes may reach.
  static constexpr double band = 0.42;

 private:
  static constexpr std::size_t watched_points = 4096;

  void transform(Field& field, int sign, bool across_sheets) const;
  template <std::invocable<Complex&, const Complex&> Change>
  void change_modes(Field& field, const Change& change) const;

  std::size_t sheets_;
  std::vector<std::size_t> sizes_;
  std::vector<Complex> phases_;
};

/// Without the checks for infinities that make the standard product slow.
inline Complex times(const Complex& a, const Complex& b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

/// A number modulo 1, in units of 2^-64, whose multiples wrap round exactly.
std::uint64_t to_phase(const Real& value);

inline double from_phase(std::uint64_t phase) { return static_cast<double>(phase >> 11U) * 0x1p-53; }

}  // namespace rotcert::core
