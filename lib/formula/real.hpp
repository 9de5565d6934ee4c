#pragma once

#include "formula/algebra.hpp"

namespace rotcert::core {

/// An exact real number: an expression without variables. All that is said of it holds if it is defined, which
/// the domain conditions of its formula show.
class Real {
 public:
  Real() = default;
  Real(int value) : expr_(value) {}
  Real(const Rational& value) : expr_(value) {}
  explicit Real(Expr constant);

  [[nodiscard]] const Expr& expr() const { return expr_; }
  [[nodiscard]] std::optional<Rational> as_rational() const { return expr_.as_rational(); }
  /// Contains the value. It is at most 2^-bits wide unless the highest precision falls short of that.
  /// Throws InputError if the value is undefined or vast.
  [[nodiscard]] Range enclose(long bits) const;
  /// The tightest doubles round the value, or nearly so.
  [[nodiscard]] Bounds<double> to_doubles() const;
  /// For searches and messages only.
  [[nodiscard]] double approximate() const { return to_doubles().lower.value; }
  /// -1, 0 or 1. Nothing if the form does not cancel out but no precision tells the value from 0.
  [[nodiscard]] std::optional<int> sign() const;
  /// Nothing if no precision decides it.
  [[nodiscard]] std::optional<Integer> floor() const;

  /// Equal forms, which is stronger than equal values.
  bool operator==(const Real& other) const { return expr_ == other.expr_; }

 private:
  Expr expr_;
};

inline Real operator+(const Real& a, const Real& b) { return Real(a.expr() + b.expr()); }
inline Real operator-(const Real& a, const Real& b) { return Real(a.expr() - b.expr()); }
inline Real operator-(const Real& a) { return Real(-a.expr()); }
inline Real operator*(const Real& a, const Real& b) { return Real(a.expr() * b.expr()); }
inline Real operator/(const Real& a, const Real& b) { return Real(a.expr() / b.expr()); }

Real sum(std::span<const Real> parts);

/// The sign of a - b, or nothing if it is undecided.
std::optional<int> compare(const Real& a, const Real& b);
/// False means "false or undecided", as the names say.
bool is_surely_less(const Real& a, const Real& b);
bool is_surely_at_most(const Real& a, const Real& b);

/// A short dyadic number near a + share (b - a), strictly between a < b if `share` is well inside (0, 1).
Rational dyadic_between(const Real& a, const Real& b, double share);

}  // namespace rotcert::core
