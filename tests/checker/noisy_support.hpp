#pragma once

#include <complex>
#include <functional>

#include "smooth_support.hpp"

/// Certificates of noisy systems, and their gains by brute force.
namespace rotcert::checker::test {

/// An `iid` base with these keys, such as `"normal": ["0", "1"]`.
Json iid(const std::string& keys);
Json schroedinger(const std::string& energy, const std::string& potential);
inline Json noisy(const Json& base, const Json& fibre, const Json& witness) {
  return certify(base, fibre, witness, "-9", "9");
}
inline Json not_monotone(Json certificate) {
  certificate["monotone"] = false;
  return certificate;
}

using Coefficients = std::vector<std::complex<double>>;
Json fourier_witness(const Coefficients& coefficients, const Json& centre = nullptr);
/// Re of the sum of c_j e(jx).
double fourier_value(const Coefficients& coefficients, double x);

/// The values at equally spaced knots, whose number is a power of two.
using Row = std::vector<double>;
Json line_witness(const std::vector<Row>& lower, const std::vector<Row>& upper = {});
double line_value(const Row& row, double x);

using RealFunction = std::function<double(double)>;
/// By Simpson's rule.
double mean_over(double from, double to, const RealFunction& f);
double normal_mean(const RealFunction& f);

Json claiming_near(const Json& certificate, double lower, double upper);
/// The witness proves bounds that are `margin` outside the gain's range, and none that is `margin` inside it.
/// `ripple` is what it may lose besides.
void expect_range(const Json& certificate, const RealFunction& gain, double margin, double ripple = 0);
/// It proves this value to within the margin, and no claim beside it.
void expect_value(const Json& certificate, double value, double margin);

}  // namespace rotcert::checker::test
