#pragma once

#include "arithmetic/elementary.hpp"
#include "formula/expr.hpp"

namespace rotcert::core {

template <Scalar T>
struct ComplexBox {
  Interval<T> real{0};
  Interval<T> imaginary{0};
};

/// Each function is analytic near its box and within its result there, or has no result.
template <Scalar T>
struct Analytic {
  using I = Interval<T>;
  using E = Elementary<T>;
  using Z = ComplexBox<T>;
  using Maybe = std::optional<Z>;

  static Z sum(const Z& a, const Z& b) { return {a.real + b.real, a.imaginary + b.imaginary}; }
  static Z negative(const Z& a) { return {-a.real, -a.imaginary}; }
  static Z product(const Z& a, const Z& b) {
    return {a.real * b.real - a.imaginary * b.imaginary, a.real * b.imaginary + a.imaginary * b.real};
  }
  static Z squared(const Z& a) { return {square(a.real) - square(a.imaginary), T(2) * a.real * a.imaginary}; }
  static I size_squared(const Z& a) { return square(a.real) + square(a.imaginary); }

  static Maybe reciprocal(const Z& a) {
    const I size = size_squared(a);
    if (zero_in(size)) return std::nullopt;
    return Z{a.real / size, -a.imaginary / size};
  }

  static Z exp(const Z& a) {
    const I size = E::exp(a.real);
    const I turns = a.imaginary / (T(2) * E::pi());
    return {size * E::sine(turns + T(0.25)), size * E::sine(turns)};
  }

  // sin(2 pi a). The hyperbolic functions are monotone on each side of 0, so their ends are enough.
  static Z sine(const Z& a) {
    if (norm(a.imaginary) == 0) return {E::sine(a.real)};
    const I height = T(2) * E::pi() * a.imaginary;
    I cosh = zero_in(height) ? I(1) : I::whole();
    std::optional<I> sinh;
    for (const T& end : {height.lower(), height.upper()}) {
      const I rising = E::exp(I(end));
      const I falling = E::exp(I(-end));
      const I even = (rising + falling) / T(2);
      const I odd = (rising - falling) / T(2);
      cosh = sinh || zero_in(height) ? hull(cosh, even) : even;
      sinh = sinh ? hull(*sinh, odd) : odd;
    }
    return {E::sine(a.real) * cosh, E::sine(a.real + T(0.25)) * *sinh};
  }

  static Maybe log(const Z& a) {
    const I size = size_squared(a);
    if ((a.real.lower() <= 0 && zero_in(a.imaginary)) || zero_in(size)) return std::nullopt;
    const I half_turns = a.real.lower() > 0        ? T(0.5) - E::angle(a.real, a.imaginary)
                         : a.imaginary.lower() > 0 ? E::angle(a.imaginary, a.real)
                                                   : -E::angle(a.imaginary, a.real);
    return Z{E::log(size) / T(2), E::pi() * half_turns};
  }

  static Maybe power(const Z& base, const Z& exponent) {
    const Maybe logarithm = log(base);
    if (!logarithm) return std::nullopt;
    return exp(product(*logarithm, exponent));
  }

  static Maybe by_sign(const Z& a, const Z& if_positive, const Z& if_negative) {
    if (zero_in(a.real)) return std::nullopt;
    return a.real.lower() > 0 ? if_positive : if_negative;
  }

  // 1/2 - atan(x / |y|) / pi, where atan z = (log(1 + i z) - log(1 - i z)) / 2i.
  static Maybe angle(const Z& y, const Z& x) {
    const Maybe height = by_sign(y, y, negative(y));
    const Maybe inverse = height ? reciprocal(*height) : std::nullopt;
    if (!inverse) return std::nullopt;
    const Z z = product(x, *inverse);
    const Maybe first = log({T(1) - z.imaginary, z.real});
    const Maybe second = log({T(1) + z.imaginary, -z.real});
    if (!first || !second) return std::nullopt;
    const Z gap = sum(*first, negative(*second));
    return Z{T(0.5) - gap.imaginary / (T(2) * E::pi()), gap.real / (T(2) * E::pi())};
  }

  static Maybe floor(const Z& a) {
    const I level = E::floor(a.real);
    if (!singleton(level) || level.lower() == a.real.lower()) return std::nullopt;
    return Z{level};
  }

  static Maybe function(Op op, const Z& a, const Z& b) {
    switch (op) {
      case Op::sqrt: return power(a, {I(T(0.5))});
      case Op::exp: return exp(a);
      case Op::log: return log(a);
      case Op::power: return power(a, b);
      case Op::sine: return sine(a);
      case Op::angle: return angle(a, b);
      case Op::abs: return by_sign(a, a, negative(a));
      case Op::min: return by_sign(sum(a, negative(b)), b, a);
      case Op::max: return by_sign(sum(a, negative(b)), a, b);
      case Op::step: return by_sign(a, {I(1)}, {});
      case Op::floor: return floor(a);
      case Op::frac: {
        const Maybe level = floor(a);
        return level ? Maybe(sum(a, negative(*level))) : std::nullopt;
      }
      case Op::select:
      case Op::variable:
      case Op::pi:
      case Op::root:
      case Op::group: break;
    }
    throw std::logic_error("not a function of a variable");
  }
};

template <Scalar T>
ComplexBox<T> operator+(const ComplexBox<T>& a, const ComplexBox<T>& b) {
  return Analytic<T>::sum(a, b);
}

template <Scalar T>
ComplexBox<T> operator-(const ComplexBox<T>& a, const ComplexBox<T>& b) {
  return a + Analytic<T>::negative(b);
}

template <Scalar T>
ComplexBox<T> operator*(const ComplexBox<T>& a, const ComplexBox<T>& b) {
  return Analytic<T>::product(a, b);
}

template <Scalar T>
ComplexBox<T> conjugate(const ComplexBox<T>& a) {
  return {a.real, -a.imaginary};
}

template <Scalar T>
Interval<T> modulus(const ComplexBox<T>& a) {
  return Elementary<T>::sqrt(Analytic<T>::size_squared(a));
}

}  // namespace rotcert::core
