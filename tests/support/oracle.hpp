#pragma once

#include <optional>
#include <string>

#include "arithmetic/rational.hpp"

namespace rotcert::test {

/// A formula's value at a point, by Arb at 6000 bits, straight from its syntax: none of the library's algebra
/// or arithmetic has a part in it. Nothing where it is undefined, or where Arb cannot decide a jump.
std::optional<core::Range> oracle(const std::string& formula, const core::Rational& x = 0,
                                  const core::Rational& w = 0);

/// Whether an enclosure can hold the oracle's value.
inline bool meets(const core::Range& enclosure, const core::Range& truth) {
  return enclosure.lower.value <= truth.upper.value && truth.lower.value <= enclosure.upper.value;
}

/// Formulas in w that between them use every function, with arguments in their domains for any w.
const std::vector<std::string>& assorted_formulas();

}  // namespace rotcert::test
