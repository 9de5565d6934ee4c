#pragma once

#include "formula/evaluate.hpp"
#include "method/corrector/proof/disc_rule.hpp"

namespace rotcert::core {

/// The constants of Lemma 18.1, and the nodes of Lemma 18.2. Throws OutOfFixedRange if T is too coarse for
/// them.
template <Multiprecision T>
struct DiscNodes {
  using I = Interval<T>;
  using Z = ComplexBox<T>;
  using A = Analytic<T>;

  /// At one value of t, u = alpha + beta zeta. Over a uniform term, the weight is divided by its length, and is
  /// negative at its lower end.
  struct Node {
    Z weight;
    Z alpha;
    Z beta;
    Z log_alpha;
  };

  explicit DiscNodes(const DiscRule& rule)
      : is_integrated(!rule.disorder->noise.lengths.empty()),
        centre{to_interval<T>(rule.centre.real), to_interval<T>(rule.centre.height)},
        twice_height{I(0), T(2) * centre.imaginary},
        slope_of_s(inverse(twice_height)),
        c_at_zero(A::negative(conjugate(centre)) * slope_of_s),
        slope_of_c(centre * slope_of_s) {
    const AdditiveNoise& noise = rule.disorder->noise;
    const I deviation = Elementary<T>::sqrt(number(noise.variance));
    const I step = to_interval<T>(rule.step);
    for (const auto& [value, chance] : rule.disorder->levels) {
      total_chance += to_interval<T>(chance);
      for (long k = -rule.half_count; k <= rule.half_count; ++k) {
        Watch::spend(64);
        Z weight{to_interval<T>(chance)};
        Z t{number(value), -number(noise.cauchy_scale)};
        if (rule.half_count > 0) {
          const Z z{step * T(k), I(-3)};
          weight = weight * A::exp(A::squared(z) * Z{I(T(-0.5))}) *
                   Z{step / Elementary<T>::sqrt(T(2) * Elementary<T>::pi())};
          t = t + Z{deviation} * z;
        }
        if (is_integrated) {
          const I length = number(noise.lengths.front());
          add(weight * Z{T(1) / length}, t + Z{length / T(2)});
          add(weight * Z{T(-1) / length}, t - Z{length / T(2)});
        } else {
          add(weight, t);
        }
      }
    }
  }

  /// Without a uniform term g = f - f(1). With one, g = -2ih G.
  [[nodiscard]] Smoothed<T> smoothed(const BoxPolynomial<T>& f) const {
    // Division by zeta - 1 leaves the value at 1 in front of the quotient.
    const auto divided = [](BoxPolynomial<T> polynomial) {
      for (std::size_t j = polynomial.size(); j-- > 1;) polynomial[j - 1] = polynomial[j - 1] + polynomial[j];
      return polynomial;
    };
    const BoxPolynomial<T> once = divided(f);
    Smoothed<T> result{f, once.front() * Z{total_chance}};
    result.polynomial.front() = f.front() - once.front();
    if (!is_integrated || f.size() == 1) return result;
    result.polynomial = divided({once.begin() + 1, once.end()});
    result.slope = std::exchange(result.polynomial.front(), Z{});
    for (std::size_t j = 1; j < result.polynomial.size(); ++j)
      result.polynomial[j] = result.polynomial[j] * twice_height * Z{T(-1) / I(T(j))};
    return result;
  }

  static I number(const Real& value) { return Evaluate<T>::constant(value.expr()); }
  static Z inverse(const Z& value) { return known(A::reciprocal(value)); }

  bool is_integrated;
  Z centre;
  /// 2ih.
  Z twice_height;
  Z slope_of_s;
  Z c_at_zero;
  Z slope_of_c;
  I total_chance{0};
  std::vector<Node> nodes;

 private:
  static Z known(const std::optional<Z>& value) {
    if (!value) throw OutOfFixedRange{};
    return *value;
  }

  void add(const Z& weight, const Z& t) {
    const Z reduced = t - centre - inverse(conjugate(centre));
    nodes.push_back({weight, c_at_zero * reduced, (t - centre) * slope_of_c - slope_of_s,
                     known(A::log(c_at_zero)) + known(A::log(reduced))});
  }
};

}  // namespace rotcert::core
