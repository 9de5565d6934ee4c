#pragma once

#include "system/lift_bounds.hpp"
#include "system/support.hpp"

namespace rotcert::core {

/// [[a, b], [c, d]], which acts on the directions (cos pi x, sin pi x).
struct Matrix {
  Expr a;
  Expr b;
  Expr c;
  Expr d;

  [[nodiscard]] std::array<Expr, 4> entries() const { return {a, b, c, d}; }
  [[nodiscard]] Expr determinant() const { return a * d - b * c; }
  /// Lemma 8.1. F(0) of the standard lift: the direction of the first column, in [0, 1).
  [[nodiscard]] Expr standard_start() const;
  /// True only if the first column never crosses the horizontal, where alone the standard lift jumps.
  [[nodiscard]] bool has_continuous_standard_lift(const Support& support) const;
};

/// The standard lift of [[t, -1], [bond, 0]], for a positive bond.
Expr schroedinger_lift(const Expr& t, const Expr& bond);

/// The lift of a matrix's action that is continuous in the base's variables.
struct FollowedColumn {
  /// F(0): the angle of the first column over pi, which is in [-1/2, 3/2) near the base's lowest corner.
  Expr start;
  /// The whole number by which that exceeds the standard lift's.
  Expr turns;
  /// Bounds both.
  Bounds<std::int64_t> bounds;
};

/// Lemma 8.2. Covers the base with parts on which the first column keeps to a half plane. A span of the free
/// parameter is never split. Nothing if no cover is found, as where the column passes through 0 or jumps to its
/// opposite.
std::optional<FollowedColumn> follow_column(const Matrix& matrix, const Law& law, const Box& free = {});

inline constexpr std::string_view no_continuous_lift =
    "No continuous lift is found: the matrix's first column may jump, pass through 0, turn very often, "
    "point straight down at a corner of a torus, or leave the upper half plane under noise that is not uniform";

/// Lemma 8.3. Claims that together say that no direction turns against `sign` as the free parameter grows.
std::array<Claim, 3> turning_claims(const Matrix& matrix, int sign);

}  // namespace rotcert::core
