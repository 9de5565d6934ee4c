#pragma once

#if __has_include(<flint/arb.h>)
#include <flint/acb.h>
#include <flint/arb.h>
#include <flint/arb_poly.h>
#else
#include <acb.h>
#include <arb.h>
#include <arb_poly.h>
#endif
#include <flint/fmpq.h>
#include <flint/fmpz.h>

#include <compare>
#include <concepts>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>

/// Owners of FLINT's and Arb's numbers.
namespace rotcert::checker {

namespace storage {
inline void init(fmpq* x) { fmpq_init(x); }
inline void init(arf_struct* x) { arf_init(x); }
inline void init(arb_struct* x) { arb_init(x); }
inline void init(acb_struct* x) { acb_init(x); }
inline void init(mag_struct* x) { mag_init(x); }
inline void init(arb_poly_struct* x) { arb_poly_init(x); }
inline void clear(fmpq* x) { fmpq_clear(x); }
inline void clear(arf_struct* x) { arf_clear(x); }
inline void clear(arb_struct* x) { arb_clear(x); }
inline void clear(acb_struct* x) { acb_clear(x); }
inline void clear(mag_struct* x) { mag_clear(x); }
inline void clear(arb_poly_struct* x) { arb_poly_clear(x); }
inline void copy(fmpq* x, const fmpq* y) { fmpq_set(x, y); }
inline void copy(arf_struct* x, const arf_struct* y) { arf_set(x, y); }
inline void copy(arb_struct* x, const arb_struct* y) { arb_set(x, y); }
inline void copy(acb_struct* x, const acb_struct* y) { acb_set(x, y); }
inline void copy(mag_struct* x, const mag_struct* y) { mag_set(x, y); }
inline void copy(arb_poly_struct* x, const arb_poly_struct* y) { arb_poly_set(x, y); }
}  // namespace storage

/// Starts as zero.
template <std::semiregular Raw>
class Owned {
 public:
  Owned() { storage::init(&raw_); }
  Owned(const Owned& other) : Owned() { storage::copy(&raw_, &other.raw_); }
  Owned(Owned&& other) noexcept : raw_(other.raw_) { storage::init(&other.raw_); }
  Owned& operator=(const Owned& other) { return *this = Owned(other); }
  Owned& operator=(Owned&& other) noexcept {
    std::swap(raw_, other.raw_);
    return *this;
  }
  ~Owned() { storage::clear(&raw_); }

  Raw* raw() { return &raw_; }
  [[nodiscard]] const Raw* raw() const { return &raw_; }

 private:
  Raw raw_;
};

/// A binary floating-point number of any length, or an infinity.
using Float = Owned<arf_struct>;
using Ball = Owned<arb_struct>;
/// A rectangle: a ball for each of the real and imaginary parts.
using Complex = Owned<acb_struct>;

inline bool operator<(const Float& a, const Float& b) { return arf_cmp(a.raw(), b.raw()) < 0; }
inline bool operator<=(const Float& a, const Float& b) { return arf_cmp(a.raw(), b.raw()) <= 0; }
inline int sign(const Float& a) { return arf_sgn(a.raw()); }
/// |a| < 2^exponent.
inline bool is_under(const Float& a, long exponent) { return arf_cmpabs_2exp_si(a.raw(), exponent) < 0; }

class Rational : public Owned<fmpq> {
 public:
  Rational() = default;
  Rational(std::int64_t above, std::uint64_t below = 1) { fmpq_set_si(raw(), above, below); }

  [[nodiscard]] const fmpz* numerator() const { return fmpq_numref(raw()); }
  [[nodiscard]] const fmpz* denominator() const { return fmpq_denref(raw()); }
  [[nodiscard]] bool is_integer() const { return fmpz_is_one(denominator()) != 0; }
  [[nodiscard]] long bits() const { return static_cast<long>(fmpq_height_bits(raw())); }
  [[nodiscard]] Rational floor() const {
    Rational whole;
    fmpz_fdiv_q(fmpq_numref(whole.raw()), numerator(), denominator());
    return whole;
  }
  [[nodiscard]] Rational power(long exponent) const {
    Rational result;
    fmpq_pow_si(result.raw(), raw(), exponent);
    return result;
  }
  [[nodiscard]] std::string text() const {
    return std::unique_ptr<char, decltype(&flint_free)>(fmpq_get_str(nullptr, 10, raw()), flint_free).get();
  }

  static Rational of(void (*operation)(fmpq*, const fmpq*, const fmpq*), const Rational& a, const Rational& b) {
    Rational result;
    operation(result.raw(), a.raw(), b.raw());
    return result;
  }
  friend Rational operator+(const Rational& a, const Rational& b) { return of(fmpq_add, a, b); }
  friend Rational operator-(const Rational& a, const Rational& b) { return of(fmpq_sub, a, b); }
  friend Rational operator*(const Rational& a, const Rational& b) { return of(fmpq_mul, a, b); }
  /// b is not 0.
  friend Rational operator/(const Rational& a, const Rational& b) { return of(fmpq_div, a, b); }
  friend bool operator==(const Rational& a, const Rational& b) { return fmpq_equal(a.raw(), b.raw()) != 0; }
  friend auto operator<=>(const Rational& a, const Rational& b) { return fmpq_cmp(a.raw(), b.raw()) <=> 0; }
};

}  // namespace rotcert::checker
