#pragma once

#include <string>

#include "formula/real.hpp"

namespace rotcert::core {

struct NamedConstant {
  std::string name;
  Real value;
};

/// A formula that `constant_of` reads back as the same number. It may use no name but pi.
std::string to_formula(const Real& value);

/// A plain decimal if the value is one, and otherwise a formula.
std::string to_exact_text(const Real& value);

/// A formula, as a rational combination of the earliest `names` that serve, as in "9 - 9*u - 5*v".
std::string to_formula(const Real& value, std::span<const NamedConstant> names);

}  // namespace rotcert::core
