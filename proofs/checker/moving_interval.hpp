#pragma once

#include "base.hpp"

namespace rotcert::checker {

/// A constant with its enclosure, which decides all but the closest comparisons.
struct EnclosedConstant {
  EnclosedConstant(Expr value, long bits) : exact(std::move(value)), rough(enclose(exact, bits)) {}
  Expr exact;
  Interval rough;
};

/// Follows an open subinterval of (0, 1) under an exchange. Each test is true only if it is proved.
class MovingInterval {
 public:
  MovingInterval(const Exchange& exchange, const Span& start, long bits);

  /// Moves to the image, if the interval lies in one piece.
  [[nodiscard]] bool advance();
  [[nodiscard]] bool lies_right_of(const EnclosedConstant& point) const;
  [[nodiscard]] bool lies_left_of(const EnclosedConstant& point) const;

  /// How far it has moved.
  [[nodiscard]] Expr offset() const;
  [[nodiscard]] Span span() const;
  [[nodiscard]] Interval hull() const {
    return interval::within({from_.lower, to_.upper}, {Float(), to_float(1)});
  }

 private:
  Span start_;
  long bits_;
  std::vector<EnclosedConstant> ends_;
  std::vector<EnclosedConstant> shifts_;
  std::vector<std::int64_t> visits_;
  Interval from_;
  Interval to_;
};

}  // namespace rotcert::checker
