#pragma once

#include "size.hpp"

namespace rotcert::checker {

/// A complex ball with its working precision, so that a formula reads as it does in its theorem.
struct Number {
  Complex value;
  long bits = crude_bits;

  Number() = default;
  Number(std::int64_t whole) { acb_set_si(value.raw(), whole); }
  Number(const Ball& real, const Ball& imaginary, long precision) : bits(precision) {
    acb_set_arb_arb(value.raw(), real.raw(), imaginary.raw());
  }
  Number(const Expr& constant, long precision) : Number(ball_of(constant, precision), {}, precision) {}

  static Number i() {
    Number unit;
    acb_onei(unit.value.raw());
    return unit;
  }

  /// One of Arb's functions of one argument.
  [[nodiscard]] Number under(void (*function)(acb_ptr, acb_srcptr, slong)) const {
    Number result;
    result.bits = bits;
    function(result.value.raw(), value.raw(), bits);
    return result;
  }
  /// exp(2 pi i this).
  [[nodiscard]] Number turned() const { return (*this + *this).under(acb_exp_pi_i); }
  [[nodiscard]] Number conjugate() const {
    Number result = *this;
    acb_conj(result.value.raw(), value.raw());
    return result;
  }
  [[nodiscard]] Ball real() const {
    Ball part;
    acb_get_real(part.raw(), value.raw());
    return part;
  }
  [[nodiscard]] Size size() const { return acb_is_finite(value.raw()) != 0 ? Size(value) : Size::infinite(); }

  static Number of(void (*operation)(acb_ptr, acb_srcptr, acb_srcptr, slong), const Number& a,
                   const Number& b) {
    Number result;
    result.bits = std::max(a.bits, b.bits);
    operation(result.value.raw(), a.value.raw(), b.value.raw(), result.bits);
    return result;
  }
  friend Number operator+(const Number& a, const Number& b) { return of(acb_add, a, b); }
  friend Number operator-(const Number& a, const Number& b) { return of(acb_sub, a, b); }
  friend Number operator*(const Number& a, const Number& b) { return of(acb_mul, a, b); }
  friend Number operator/(const Number& a, const Number& b) { return of(acb_div, a, b); }
};

}  // namespace rotcert::checker
