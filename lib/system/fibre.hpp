#pragma once

#include "system/matrix.hpp"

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
  /// If the maps are its action.
  std::optional<Matrix> matrix{};
  /// Whether 1 - rho is an integrated density of states.
  bool is_schroedinger = false;
  /// Whether the lift may jump upward at the integers.
  bool jumps_at_zero = false;
};

}  // namespace rotcert::core
