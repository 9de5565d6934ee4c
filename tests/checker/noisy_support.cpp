#include "noisy_support.hpp"

#include <bit>
#include <iomanip>
#include <numbers>

namespace rotcert::checker::test {
namespace {

constexpr int witness_scale_bits = 50;

std::int64_t in_units(double value) { return std::llround(std::ldexp(value, witness_scale_bits)); }

Json rises_of(const std::vector<Row>& rows) {
  Json all = Json::array();
  for (const Row& row : rows) {
    all.push_back(Json::array());
    for (std::size_t k = 0; k < row.size(); ++k)
      all.back().push_back(in_units(row[k]) - (k == 0 ? 0 : in_units(row[k - 1])));
  }
  return all;
}

std::string in_decimal(double value) {
  std::ostringstream text;
  text << std::fixed << std::setprecision(18) << value;
  return text.str();
}

}  // namespace

Json iid(const std::string& keys) { return Json::parse(R"({"kind": "iid", )" + keys + "}"); }

Json schroedinger(const std::string& energy, const std::string& potential) {
  return {{"kind", "schroedinger"}, {"energy", energy}, {"potential", potential}};
}

Json fourier_witness(const Coefficients& coefficients, const Json& centre) {
  Json pairs = Json::array();
  for (const auto& c : coefficients)
    pairs.push_back(Json::array({std::to_string(in_units(c.real())), std::to_string(in_units(c.imag()))}));
  return {{"kind", "fourier"},
          {"scale_bits", witness_scale_bits},
          {"coefficients", pairs},
          {"centre", centre},
          {"grid", 16},
          {"strip", "1/4"}};
}

double fourier_value(const Coefficients& coefficients, double x) {
  double sum = 0;
  for (std::size_t j = 0; j < coefficients.size(); ++j)
    sum += (coefficients[j] * std::polar(1.0, 2 * std::numbers::pi * static_cast<double>(j + 1) * x)).real();
  return sum;
}

Json line_witness(const std::vector<Row>& lower, const std::vector<Row>& upper) {
  Json depths = Json::array();
  for (const Row& row : lower) depths.push_back(std::vector<int>(row.size(), std::countr_zero(row.size())));
  return {{"kind", "line"},
          {"scale_bits", witness_scale_bits},
          {"depths", depths},
          {"lower", rises_of(lower)},
          {"upper", upper.empty() ? Json() : rises_of(upper)}};
}

double line_value(const Row& row, double x) {
  const double place = (x - std::floor(x)) * static_cast<double>(row.size());
  const auto k = static_cast<std::size_t>(place);
  return std::lerp(row[k % row.size()], row[(k + 1) % row.size()], place - static_cast<double>(k));
}

double mean_over(double from, double to, const RealFunction& f) {
  constexpr int steps = 512;
  double sum = f(from) + f(to);
  for (int k = 1; k < steps; ++k) sum += (k % 2 == 0 ? 2 : 4) * f(from + (to - from) * k / steps);
  return sum / (3 * steps);
}

double normal_mean(const RealFunction& f) {
  return 14 * mean_over(-7, 7, [&](double z) { return f(z) * std::exp(-z * z / 2); }) /
         std::sqrt(2 * std::numbers::pi);
}

Json claiming_near(const Json& certificate, double lower, double upper) {
  return claiming(certificate, in_decimal(lower), in_decimal(upper));
}

void expect_range(const Json& certificate, const RealFunction& gain, double margin, double ripple) {
  constexpr int coarse = 128;
  std::array<double, 2> extremes{};
  for (const int direction : {1, -1}) {
    double best = 0;
    double least = direction * gain(best);
    const auto visit = [&](double x) {
      x -= std::floor(x);
      if (const double value = direction * gain(x); value < least) std::tie(best, least) = std::pair(x, value);
    };
    for (int k = 0; k < coarse; ++k) visit(1.0 * k / coarse);
    for (int halvings = 1; halvings < 30; ++halvings)
      for (const int side : {-1, 1}) visit(best + std::ldexp(1.0 * side / coarse, -halvings));
    extremes[direction == 1 ? 0 : 1] = direction * least;
  }
  const auto [lower, upper] = extremes;
  const double outer = margin + ripple * (upper - lower);
  expect(claiming_near(certificate, lower - outer, upper + outer), Verdict::verified);
  for (const Json& wrong : {claiming_near(certificate, lower + margin, upper + outer),
                            claiming_near(certificate, lower - outer, upper - margin)}) {
    const Report report = check(wrong.dump());
    BOOST_CHECK_MESSAGE(report.verdict != Verdict::verified && report.text.find("gain") != std::string::npos,
                        wrong["system"] << " gives: " << report.text);
  }
}

void expect_value(const Json& certificate, double value, double margin) {
  expect(claiming_near(certificate, value - margin, value + margin), Verdict::verified);
  expect(claiming_near(certificate, value + margin, value + 3 * margin), Verdict::refuted);
  expect(claiming_near(certificate, value - 3 * margin, value - margin), Verdict::refuted);
}

}  // namespace rotcert::checker::test
