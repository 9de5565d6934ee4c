#include "arithmetic/elementary.hpp"

#include <algorithm>

namespace rotcert::core {
namespace {

template <Scalar T>
Interval<T> increasing(T (*function)(const T&, Round), const Interval<T>& x) {
  return {function(x.lower(), Round::down), function(x.upper(), Round::up)};
}

// False only if `x` holds no point of the form `phase` + an integer.
template <Scalar T>
bool may_reach(const Interval<T>& x, double phase) {
  const Interval<T> shifted = x - Interval<T>(T(phase));
  return Directed<T>::whole(shifted.lower(), Round::up) <= shifted.upper();
}

// MPFR's atan2 and pow tell -0 from +0.
template <Scalar T>
T without_signed_zero(const T& value) {
  return value == 0 ? T(0) : value;
}

}  // namespace

template <Scalar T>
Interval<T> Elementary<T>::pi() {
  return {Directed<T>::pi(Round::down), Directed<T>::pi(Round::up)};
}

template <Scalar T>
Interval<T> Elementary<T>::sqrt(const I& x) {
  if (x.lower() < 0) throw std::domain_error("sqrt of a negative number");
  return increasing(Directed<T>::sqrt, x);
}

template <Scalar T>
Interval<T> Elementary<T>::exp(const I& x) {
  return increasing(Directed<T>::exp, x);
}

template <Scalar T>
Interval<T> Elementary<T>::log(const I& x) {
  if (x.lower() < 0 || x.upper() == 0) throw std::domain_error("log of a number that is not positive");
  return increasing(Directed<T>::log, x);
}

// The power is monotone in each argument, so its extremes are at corners.
template <Scalar T>
Interval<T> Elementary<T>::power(const I& base, const I& exponent) {
  if (base.lower() < 0 || base.upper() == 0) throw std::domain_error("power of a number that is not positive");
  T least = NeverEmpty<T>::pos_inf();
  T most = 0;
  for (const T& b : {without_signed_zero(base.lower()), base.upper()}) {
    for (const T& e : {exponent.lower(), exponent.upper()}) {
      least = std::min(least, Directed<T>::power(b, e, Round::down));
      most = std::max(most, Directed<T>::power(b, e, Round::up));
    }
  }
  return {least, most};
}

template <Scalar T>
Interval<T> Elementary<T>::sine(const I& x) {
  const bool crest = may_reach(x, 0.25);
  const bool trough = may_reach(x, 0.75);
  if (crest && trough) return {-1, 1};
  const auto at = Directed<T>::sine;
  if (crest) return {std::min(at(x.lower(), Round::down), at(x.upper(), Round::down)), T(1)};
  if (trough) return {T(-1), std::max(at(x.lower(), Round::up), at(x.upper(), Round::up))};
  // The sine is monotone on x. Its direction is read off the place of x in the turn, if rounding lets it be.
  const I phase = x - I(Directed<T>::whole(x.lower(), Round::down));
  if (phase.lower() >= 0.25 && phase.upper() <= 0.75)
    return {at(x.upper(), Round::down), at(x.lower(), Round::up)};
  if (phase.upper() <= 0.25 || (phase.lower() >= 0.75 && phase.upper() <= 1.25)) return increasing(at, x);
  return {-1, 1};
}

// The angle falls as x grows. It rises with |y| where x > 0, and falls with |y| where x < 0.
template <Scalar T>
Interval<T> Elementary<T>::angle(const I& y, const I& x) {
  if (zero_in(y) && zero_in(x)) return {0, 1};
  const I height = abs(y);
  const T low = without_signed_zero(height.lower());
  const T high = without_signed_zero(height.upper());
  return {Directed<T>::angle(x.upper() > 0 ? low : high, x.upper(), Round::down),
          Directed<T>::angle(x.lower() < 0 ? low : high, x.lower(), Round::up)};
}

template <Scalar T>
Interval<T> Elementary<T>::normal_tail(const I& x) {
  const I scaled = x / sqrt(I(2));
  return I(Directed<T>::erfc(scaled.upper(), Round::down), Directed<T>::erfc(scaled.lower(), Round::up)) / T(2);
}

template <Scalar T>
Interval<T> Elementary<T>::floor(const I& x) {
  return {Directed<T>::whole(x.lower(), Round::down), Directed<T>::whole(x.upper(), Round::down)};
}

template <Scalar T>
Interval<T> Elementary<T>::frac(const I& x) {
  const I whole = floor(x);
  return whole.lower() == whole.upper() ? x - whole : I(0, 1);
}

template <Scalar T>
Interval<T> Elementary<T>::step(const I& x) {
  return {x.lower() >= 0 ? 1 : 0, x.upper() >= 0 ? 1 : 0};
}

#define ROTCERT_INSTANTIATE(T) template struct Elementary<T>;
ROTCERT_FOR_EACH_SCALAR(ROTCERT_INSTANTIATE)
#undef ROTCERT_INSTANTIATE

}  // namespace rotcert::core
