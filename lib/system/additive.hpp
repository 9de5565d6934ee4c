#pragma once

#include "system/law.hpp"

namespace rotcert::core {

/// The constant c, not 0, for which `expr` is c * `variable` plus a formula without that variable.
std::optional<Real> additive_slope(const Expr& expr, Variable variable);

/// A formula as `rest` plus independent noise that is symmetric about 0, and that `rest` does not use.
struct AdditiveNoise {
  Expr rest;
  /// Of the normal terms together.
  Real variance{};
  /// Of the interval of each uniform term.
  std::vector<Real> lengths{};
  /// Of the Cauchy terms together.
  Real cauchy_scale{};
};

AdditiveNoise additive_noise_in(const Expr& expr, const Law& law);

}  // namespace rotcert::core
