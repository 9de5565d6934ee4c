#pragma once

#include "law.hpp"

namespace rotcert::checker {

/// F_w is `least` plus an amount that is uniform on [0, rise], for almost every w.
struct AdditiveNoise {
  Expr least;
  Expr rise;
};

/// For a map of one variable of the base, with this law. Throws a Rejection unless it is proved affine in that.
AdditiveNoise additive_noise(const Expr& map, const Uniform& law);

}  // namespace rotcert::checker
