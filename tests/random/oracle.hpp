#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "formula/syntax.hpp"
#include "fraction.hpp"

namespace rotcert::test {

class Arb;

/// What the oracle knows of a formula at a point.
struct Value {
  /// An operation has the last of its operands' kinds, in this order.
  enum class Kind { number, undecided, undefined };

  /// rational + pi_multiple * pi.
  struct Exact {
    Fraction rational;
    Fraction pi_multiple = 0;
  };

  Value(const Fraction& number);
  Value(int number) : Value(Fraction(number)) {}
  explicit Value(Kind unknown) : kind(unknown) {}

  [[nodiscard]] bool is_number() const { return kind == Kind::number; }
  [[nodiscard]] bool is_undefined() const { return kind == Kind::undefined; }
  [[nodiscard]] std::optional<Fraction> as_fraction() const;
  /// Nothing unless it is a number whose sign is certain.
  [[nodiscard]] std::optional<int> sign() const;
  [[nodiscard]] std::string text() const;

  Kind kind = Kind::number;
  /// Every number has a ball.
  std::shared_ptr<const Arb> ball;
  std::optional<Exact> exact;
};

Value operator+(const Value& a, const Value& b);
Value operator-(const Value& a, const Value& b);
Value operator*(const Value& a, const Value& b);
Value operator/(const Value& a, const Value& b);
Value floor_of(const Value& a);

inline bool is_surely_less(const Value& a, const Value& b) { return (a - b).sign() == -1; }
inline bool surely_differ(const Value& a, const Value& b) { return (a - b).sign().value_or(0) != 0; }

using Point = std::map<std::string, Value>;

/// A formula as docs/meaning.md defines it, by Arb. Of the library it uses only the parser.
class Oracle {
 public:
  explicit Oracle(const std::string& formula) : syntax_(core::parse_formula(formula)) {}

  [[nodiscard]] Value at(const Point& point = {}) const;

 private:
  core::Syntax syntax_;
};

}  // namespace rotcert::test
