#pragma once

#include <string>

#include "rotcert/number.hpp"

namespace rotcert {

enum class Side { lower, upper };

/// One end of an enclosure: an exact decimal. Every conversion rounds away from the enclosed value.
template <Side side>
class Bound {
 public:
  Bound() = default;
  /// Throws InputError unless `decimal` is a decimal number.
  explicit Bound(std::string decimal);

  [[nodiscard]] const std::string& decimal() const noexcept { return decimal_; }
  /// In positional notation, with at most `places` digits after the point.
  [[nodiscard]] std::string decimal(unsigned places) const;
  [[nodiscard]] double to_double() const;

  /// By value, so 0.5 equals 5e-1.
  bool operator==(const Bound& other) const;

 private:
  std::string decimal_ = "0";
};

using LowerBound = Bound<Side::lower>;
using UpperBound = Bound<Side::upper>;

/// A closed interval that is proved to contain a value.
struct Enclosure {
  LowerBound lower;
  UpperBound upper;

  /// upper - lower, rounded up to three digits.
  [[nodiscard]] UpperBound width() const;
  /// Throws InputError if `value` cannot be told apart from an end.
  [[nodiscard]] bool contains(const Number& value) const;

  bool operator==(const Enclosure&) const = default;
};

}  // namespace rotcert
