#pragma once

#include <span>

#include "draws.hpp"
#include "modes.hpp"

/// The gain of a Fourier corrector, with the mean over the noise replaced by a finite sum.
namespace rotcert::checker {

/// A real function g of period 1, such that each value of the gain is within `error` of one of g, and the
/// reverse.
struct AnalyticGain {
  Size error;
  /// Finite only if g is analytic where |Im x| <= 2^-thinness, and then at least its size there.
  std::function<Size(long thinness)> bound_on;
  /// Encloses g at the points first, first + 1, ... of a grid of `size` equally spaced ones, which is a power
  /// of two. Several threads may call it at once.
  std::function<void(std::span<Ball> values, std::int64_t first, std::int64_t size)> sample;
  /// The work of one point.
  double cost = 0;
};

/// The error is to be about 2^-error_bits, and the arithmetic has `bits`.
struct Accuracy {
  long error_bits;
  long bits;
};

/// For V = x + Re f(e(x)): section 17.
AnalyticGain circle_gain(const System& system, const Draws& draws, const Modes& f, Accuracy accuracy);

/// z_0 = across + i height, with height > 0.
struct Centre {
  Expr across;
  Expr height;
};

/// For V = theta + Re f(e(theta)), as a function of theta: section 18.
AnalyticGain centred_gain(const System& system, const Draws& draws, const Modes& f, const Centre& centre,
                          Accuracy accuracy);

}  // namespace rotcert::checker
