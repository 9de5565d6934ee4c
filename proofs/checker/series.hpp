#pragma once

#include "field.hpp"
#include "size.hpp"

/// Real trigonometric polynomials, and the bounds that their coefficients give.
namespace rotcert::checker {

inline constexpr std::size_t most_dimensions = 4;
/// The frequencies of a term, or the indices of a point of a grid. Entries past the dimension are 0.
using Indices = std::array<std::int64_t, most_dimensions>;

/// Re(coefficient * e(frequencies . y)).
struct Harmonic {
  Indices frequencies{};
  Complex coefficient{};
};
using Polynomial = std::vector<Harmonic>;

/// The number of points on each axis. Each is a power of 2 times 1, 3 or 5.
using Grid = std::vector<std::int64_t>;
/// The least such number that is at least n.
std::int64_t grid_size_from(std::int64_t n);
/// Whether a grid is within the checker's limits.
bool is_moderate(const Grid& grid);
double points_of(const Grid& grid);

struct Series {
  std::vector<std::vector<Polynomial>> sheets;
  /// The working precision.
  long bits = 0;
  /// These two are advice, on which no bound rests.
  Grid grid;
  std::vector<Size> strips;
};

/// Each sheet has `entries` polynomials. `claim_bits` steers the precision.
Series read_series(const Field& field, const Scope& scope, std::size_t dimension, std::size_t entries,
                   long claim_bits);

Polynomial derivative(const Polynomial& polynomial, std::size_t axis, long bits);
/// At least the size of its derivative of this order along an axis, at every real point.
Size derivative_bound(const Polynomial& polynomial, std::size_t axis, int order);

/// Bounds where |Im y_axis| <= height and the other variables are real.
struct StripBounds {
  Size size;
  Size imaginary_part;
};
StripBounds bounds_on_strip(const Polynomial& polynomial, std::size_t axis, const Size& height);

}  // namespace rotcert::checker
