#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/text.hpp"

namespace rotcert::core {

/// A formula as typed.
struct Syntax {
  enum class Kind {
    number,
    name,
    /// `text` is the function. a % b is a call of mod.
    call,
    sum,
    product,
    negation,
    /// A factor after a slash.
    divisor,
    power,
    /// `text` is one of < <= > >= == !=. A chain of comparisons is their product.
    comparison,
  };

  Kind kind = Kind::number;
  std::string text;
  std::vector<Syntax> children;
  /// The bytes of the formula that it spans.
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// Throws InputError with the cause, and with the right spelling if that is plain.
Syntax parse_formula(std::string_view formula);

/// The error for a fault that starts at byte `offset` of `formula`.
[[noreturn]] void fail_in_formula(std::string_view formula, std::size_t offset, std::string_view cause);

}  // namespace rotcert::core
