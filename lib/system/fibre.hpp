#pragma once

#include "formula/expr.hpp"

namespace rotcert::core {

/// A family of circle maps whose hypotheses are proved: `lift`, read for x in [0, 1) and extended by degree
/// one, is defined and non-decreasing for almost every base point.
struct Fibre {
  enum class Kind {
    given,
    /// The maps were typed modulo the period, so `lift` is just one lift among many.
    unchosen,
    standard,
  };

  Expr lift;
  Kind kind = Kind::given;
  /// Whether 1 - rho is an integrated density of states.
  bool is_schroedinger = false;
};

}  // namespace rotcert::core
