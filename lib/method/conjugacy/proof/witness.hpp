#pragma once

#include "method/proof/bounded.hpp"
#include "system/one_of.hpp"

namespace rotcert::core {

/// Up to three angles, and theta.
inline constexpr std::size_t most_angles = 3;
using Mode = std::array<std::int32_t, most_angles + 1>;

/// Re((real + i imaginary) exp(2 pi i mode . y)), in the units of its series.
struct SeriesTerm {
  Mode mode{};
  Integer real;
  Integer imaginary;
};

using Polynomial = std::vector<SeriesTerm>;

/// Trigonometric polynomials in D variables, in units of 2^-scale_bits.
struct Series {
  long scale_bits = 0;
  /// For each sheet, its one polynomial k, or the four entries of its matrix row by row.
  std::vector<std::vector<Polynomial>> sheets{};
  /// The N and r of Lemma 13.1, for each variable.
  std::vector<std::size_t> grid{};
  std::vector<double> strips{};
};

/// Section 11 of the manual, without the polynomials. The lists have one entry for each angle.
struct Frame {
  std::vector<std::int64_t> cover{};
  std::vector<std::int64_t> slopes{};
  std::int64_t turns = 0;
  /// Of theta, if there is one.
  std::optional<Rational> step{};
};

/// `modulus` times the rotation by the angle pi `step`.
struct ScaledRotation {
  Rational modulus;
  Rational step;
};

struct Diagonal {
  Rational larger;
  Rational smaller;
};

using ConstantMatrix = OneOf<ScaledRotation, Diagonal>;

/// How a model is read as a cyclic system.
struct CyclicAxes {
  /// The axes of the base that give the angles.
  std::vector<std::size_t> kept{};
  std::optional<std::size_t> of_states{};
};

struct ConjugacyWitness {
  CyclicAxes axes;
  Frame frame;
  Series series;
};

struct GraphsWitness {
  CyclicAxes axes;
  Frame frame;
  Bounds<Series> series;
};

struct ReductionWitness {
  CyclicAxes axes;
  /// Its slopes are the windings.
  Frame frame;
  Series series;
  ConstantMatrix constant;
  Bounded coarse;
};

}  // namespace rotcert::core
