#pragma once

#include <string>

#include "rotcert/plateau.hpp"
#include "rotcert/solve.hpp"

namespace rotcert::core {

/// A formula, for math mode.
std::string latex_formula(std::string_view formula);
/// A decimal for math mode, which may break across lines.
std::string latex_decimal(std::string_view decimal);

/// A theorem environment with the system, the assumptions and the claim. `sha256` is cited unless it is empty.
std::string latex_of(const Certified& result, std::string_view sha256);
std::string latex_of(const RotationInterval& result, std::string_view sha256);
std::string latex_of(const Solved& result, std::string_view sha256);
/// For a search that has found a plateau.
std::string latex_of(const PlateauSearch& result, std::string_view sha256);

}  // namespace rotcert::core
