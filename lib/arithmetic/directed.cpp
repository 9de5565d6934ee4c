#include "arithmetic/directed.hpp"

#include <bit>
#include <cmath>
#include <stdexcept>

#include "io/limits.hpp"

namespace rotcert::core {
namespace {

mpfr_rnd_t mode_of(Round direction) { return direction == Round::down ? MPFR_RNDD : MPFR_RNDU; }

// A double is exact in Float128. Rounding twice in one direction is the same as rounding once.
Float128 widened(double value) {
  Float128 wide;
  mpfr_set_d(wide.backend().data(), value, MPFR_RNDN);
  return wide;
}

template <Multiprecision T>
const T& widened(const T& value) {
  return value;
}

template <Scalar T, std::invocable<mpfr_ptr, mpfr_rnd_t> Call>
T through_mpfr(Round direction, const Call& call) {
  if constexpr (std::same_as<T, double>) {
    MPFR_DECL_INIT(result, 53);
    call(result, mode_of(direction));
    return mpfr_get_d(result, mode_of(direction));
  } else {
    T result;
    call(result.backend().data(), mode_of(direction));
    return result;
  }
}

using Unary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
using Binary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

template <Scalar T>
T call(Unary function, const T& a, Round direction) {
  return through_mpfr<T>(
      direction, [&](mpfr_ptr out, mpfr_rnd_t mode) { function(out, widened(a).backend().data(), mode); });
}

template <Scalar T>
T call(Binary function, const T& a, const T& b, Round direction) {
  return through_mpfr<T>(direction, [&](mpfr_ptr out, mpfr_rnd_t mode) {
    function(out, widened(a).backend().data(), widened(b).backend().data(), mode);
  });
}

// In this range no error-free transformation below can overflow or underflow.
bool is_ordinary(double value) { return std::abs(value) > 0x1p-400 && std::abs(value) < 0x1p400; }

// `nearest` is not zero unless it is exact, and `excess` has the sign of the exact result minus `nearest`.
double step_outward(double nearest, double excess, Round direction) {
  if (direction == Round::down ? excess >= 0 : excess <= 0) return nearest;
  const auto bits = std::bit_cast<std::uint64_t>(nearest);
  return std::bit_cast<double>((nearest > 0) == (direction == Round::up) ? bits + 1 : bits - 1);
}

}  // namespace

template <Scalar T>
T Directed<T>::add(const T& a, const T& b, Round direction) {
  if constexpr (std::same_as<T, double>) {
    if (std::abs(a) < 0x1p400 && std::abs(b) < 0x1p400) {
      const double sum = a + b;
      const double b_share = sum - a;
      return step_outward(sum, (a - (sum - b_share)) + (b - b_share), direction);
    }
  }
  return call(mpfr_add, a, b, direction);
}

template <Scalar T>
T Directed<T>::multiply(const T& a, const T& b, Round direction) {
  if constexpr (std::same_as<T, double>) {
    if (is_ordinary(a) && is_ordinary(b)) return step_outward(a * b, std::fma(a, b, -(a * b)), direction);
  }
  return call(mpfr_mul, a, b, direction);
}

template <Scalar T>
T Directed<T>::divide(const T& a, const T& b, Round direction) {
  if constexpr (std::same_as<T, double>) {
    if (is_ordinary(a) && is_ordinary(b)) {
      const double remainder = std::fma(-(a / b), b, a);
      return step_outward(a / b, b > 0 ? remainder : -remainder, direction);
    }
  }
  return call(mpfr_div, a, b, direction);
}

template <Scalar T>
T Directed<T>::sqrt(const T& a, Round direction) {
  return call(mpfr_sqrt, a, direction);
}

template <Scalar T>
T Directed<T>::exp(const T& a, Round direction) {
  return call(mpfr_exp, a, direction);
}

template <Scalar T>
T Directed<T>::log(const T& a, Round direction) {
  return call(mpfr_log, a, direction);
}

template <Scalar T>
T Directed<T>::erfc(const T& a, Round direction) {
  return call<T>(mpfr_erfc, a, direction);
}

template <Scalar T>
T Directed<T>::power(const T& base, const T& exponent, Round direction) {
  return call(mpfr_pow, base, exponent, direction);
}

template <Scalar T>
T Directed<T>::sine(const T& a, Round direction) {
  return through_mpfr<T>(
      direction, [&](mpfr_ptr out, mpfr_rnd_t mode) { mpfr_sinu(out, widened(a).backend().data(), 1, mode); });
}

template <Scalar T>
T Directed<T>::angle(const T& y, const T& x, Round direction) {
  // Very near 1/2 or 1, MPFR works with as many bits as the exponents differ. So the smaller coordinate is
  // first moved to the side of the rounding: the angle falls as x grows, and for x < 0 as y grows.
  if constexpr (Multiprecision<T>) {
    constexpr int far = 2 * precision_of<T>;
    const bool falls = direction == Round::down;
    if (y > 0 && x < 0 && y < ldexp(-x, -far) && isfinite(x))
      return call(mpfr_atan2pi, falls ? ldexp(-x, -far) : T(0), x, direction);
    if (x != 0 && abs(x) < ldexp(y, -far) && isfinite(y))
      return call(mpfr_atan2pi, y, falls == (x > 0) ? ldexp(falls ? y : -y, -far) : T(0), direction);
  }
  return call(mpfr_atan2pi, y, x, direction);
}

template <Scalar T>
T Directed<T>::pi(Round direction) {
  return through_mpfr<T>(direction, mpfr_const_pi);
}

template <Scalar T>
T Directed<T>::whole(const T& a, Round direction) {
  return call(mpfr_rint, a, direction);
}

template <Scalar T>
T Directed<T>::from(const Rational& value, Round direction) {
  return through_mpfr<T>(direction,
                         [&](mpfr_ptr out, mpfr_rnd_t mode) { mpfr_set_q(out, value.backend().data(), mode); });
}

template <Scalar T>
double Directed<T>::to_double(const T& a, Round direction) {
  return mpfr_get_d(widened(a).backend().data(), mode_of(direction));
}

template <Scalar T>
bool Directed<T>::is_moderate(const T& a) {
  const auto& wide = widened(a);
  const mpfr_srcptr raw = wide.backend().data();
  return mpfr_zero_p(raw) || (mpfr_regular_p(raw) && mpfr_get_exp(raw) <= limits::number_bits);
}

template <Scalar T>
Rational Directed<T>::to_rational(const T& a, Round direction) {
  if (!is_moderate(a)) throw std::overflow_error("a bound is too large for exact arithmetic");
  if (a == 0) return 0;
  const auto& wide = widened(a);
  if (mpfr_get_exp(wide.backend().data()) < -limits::number_bits) {
    if ((a > 0) == (direction == Round::down)) return 0;
    return (a > 0 ? 1 : -1) * power_of_two(-limits::number_bits);
  }
  Rational exact;
  mpfr_get_q(exact.backend().data(), wide.backend().data());
  return exact;
}

#define ROTCERT_INSTANTIATE(T) template struct Directed<T>;
ROTCERT_FOR_EACH_SCALAR(ROTCERT_INSTANTIATE)
#undef ROTCERT_INSTANTIATE

}  // namespace rotcert::core
