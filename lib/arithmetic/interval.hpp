#pragma once

#include <boost/numeric/interval/arith.hpp>
#include <boost/numeric/interval/arith2.hpp>
#include <boost/numeric/interval/checking.hpp>
#include <boost/numeric/interval/interval.hpp>
#include <boost/numeric/interval/policies.hpp>
#include <boost/numeric/interval/utility.hpp>
#include <optional>
#include <stdexcept>

#include "arithmetic/directed.hpp"

namespace rotcert::core {

/// Boost.Interval's rounding policy. It leaves out the transcendental members on purpose, so that Boost's
/// versions of those functions, which are not rigorous, do not compile. elementary.hpp has ours.
template <Scalar T>
struct OutwardRounding {
  using unprotected_rounding = OutwardRounding;

  static T conv_down(const T& a) { return a; }
  static T conv_up(const T& a) { return a; }
  static T conv_down(int a) { return T(a); }
  static T conv_up(int a) { return T(a); }
  static T add_down(const T& a, const T& b) { return Directed<T>::add(a, b, Round::down); }
  static T add_up(const T& a, const T& b) { return Directed<T>::add(a, b, Round::up); }
  static T sub_down(const T& a, const T& b) { return Directed<T>::add(a, -b, Round::down); }
  static T sub_up(const T& a, const T& b) { return Directed<T>::add(a, -b, Round::up); }
  static T mul_down(const T& a, const T& b) { return Directed<T>::multiply(a, b, Round::down); }
  static T mul_up(const T& a, const T& b) { return Directed<T>::multiply(a, b, Round::up); }
  static T div_down(const T& a, const T& b) { return Directed<T>::divide(a, b, Round::down); }
  static T div_up(const T& a, const T& b) { return Directed<T>::divide(a, b, Round::up); }
};

/// Boost.Interval's checking policy: an interval may be unbounded, but an empty or NaN one throws.
template <Scalar T>
struct NeverEmpty {
  static T pos_inf() { return std::numeric_limits<T>::infinity(); }
  static T neg_inf() { return -pos_inf(); }
  static bool is_nan(const T& a) { return !(a <= pos_inf()); }
  static bool is_empty(const T& /*lower*/, const T& /*upper*/) { return false; }
  [[noreturn]] static T nan() { throw std::domain_error("an interval is empty or not a number"); }
  static T empty_lower() { return nan(); }
  static T empty_upper() { return nan(); }
};

template <Scalar T>
using Interval =
    boost::numeric::interval<T, boost::numeric::interval_lib::policies<OutwardRounding<T>, NeverEmpty<T>>>;

template <Scalar T>
Interval<T> to_interval(const Range& range) {
  return {Directed<T>::from(range.lower.value, Round::down), Directed<T>::from(range.upper.value, Round::up)};
}

template <Scalar T>
Interval<T> to_interval(const Rational& value) {
  return {Directed<T>::from(value, Round::down), Directed<T>::from(value, Round::up)};
}

template <Scalar T>
Interval<double> to_doubles(const Interval<T>& x) {
  return {Directed<T>::to_double(x.lower(), Round::down), Directed<T>::to_double(x.upper(), Round::up)};
}

template <Scalar T>
bool is_bounded(const Interval<T>& x) {
  return Directed<T>::is_moderate(x.lower()) && Directed<T>::is_moderate(x.upper());
}

/// Contains `x`; nothing if that is unbounded.
template <Scalar T>
std::optional<Range> to_range(const Interval<T>& x) {
  if (!is_bounded(x)) return std::nullopt;
  return Range{{Directed<T>::to_rational(x.lower(), Round::down)},
               {Directed<T>::to_rational(x.upper(), Round::up)}};
}

}  // namespace rotcert::core
