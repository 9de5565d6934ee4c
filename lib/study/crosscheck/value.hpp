#pragma once

#include "method/solve.hpp"
#include "rotcert/crosscheck.hpp"

namespace rotcert::core {

/// A value to check: it claims that the rotation number is in [value - tolerance, value + tolerance].
struct Guess {
  Real value;
  Real tolerance;
  /// The finest scale that the claim speaks of; positive.
  Rational scale;
};

/// Other readings of the rotation number that a refuted guess fits, as sentences.
std::vector<std::string> hints_for(const Guess& guess, const Model& model, const CrosscheckOptions& options,
                                   Job& job);

}  // namespace rotcert::core
