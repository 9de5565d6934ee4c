#pragma once

#include <boost/multiprecision/mpfr.hpp>
#include <concepts>

namespace rotcert::core {

/// Fixed precisions only: in Boost 1.74 the variable-precision type shares one setting among all threads.
template <unsigned digits>
using Float = boost::multiprecision::number<
    boost::multiprecision::mpfr_float_backend<digits, boost::multiprecision::allocate_stack>,
    boost::multiprecision::et_off>;

using Float128 = Float<38>;
using Float254 = Float<76>;
using Float510 = Float<153>;
using Float1151 = Float<346>;
using Float4095 = Float<1232>;

#define ROTCERT_FOR_EACH_FLOAT(APPLY) \
  APPLY(Float128) APPLY(Float254) APPLY(Float510) APPLY(Float1151) APPLY(Float4095)
#define ROTCERT_FOR_EACH_SCALAR(APPLY) APPLY(double) ROTCERT_FOR_EACH_FLOAT(APPLY)

template <class T>
concept Multiprecision = std::same_as<T, Float128> || std::same_as<T, Float254> || std::same_as<T, Float510> ||
    std::same_as<T, Float1151> || std::same_as<T, Float4095>;

template <class T>
concept Scalar = std::same_as<T, double> || Multiprecision<T>;

template <Scalar T>
inline constexpr long precision_of = std::numeric_limits<T>::digits;

inline constexpr long most_bits = precision_of<Float4095>;

template <Scalar T>
struct Precision {
  using Type = T;
};

/// Calls `job(Precision<T>{})` with the first multiprecision T that has `bits` bits, or with the last.
template <std::invocable<Precision<Float128>> Job>
decltype(auto) with_precision(long bits, const Job& job) {
  if (bits <= precision_of<Float128>) return job(Precision<Float128>{});
  if (bits <= precision_of<Float254>) return job(Precision<Float254>{});
  if (bits <= precision_of<Float510>) return job(Precision<Float510>{});
  if (bits <= precision_of<Float1151>) return job(Precision<Float1151>{});
  return job(Precision<Float4095>{});
}

/// The bits of the first precision above that which `with_precision(bits, ...)` uses.
inline long next_precision(long bits) {
  return with_precision(bits, []<Scalar T>(Precision<T>) { return precision_of<T> + 1; });
}

}  // namespace rotcert::core
