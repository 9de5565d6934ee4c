#include "smooth_support.hpp"

#include <cmath>

namespace rotcert::checker::test {

Json series(const std::vector<int>& grid, const std::vector<std::vector<Terms>>& sheets) {
  constexpr int scale_bits = 56;
  const auto scaled = [](double value) { return std::to_string(std::llround(std::ldexp(value, scale_bits))); };
  Json result{
      {"scale_bits", scale_bits}, {"grid", grid}, {"strips", std::vector<std::string>(grid.size(), "1/4")}};
  for (const std::vector<Terms>& sheet : sheets) {
    Json polynomials = Json::array();
    for (const Terms& terms : sheet) {
      Json& polynomial = polynomials.emplace_back(Json::array());
      for (const auto& [frequencies, u, v] : terms) {
        Json& term = polynomial.emplace_back(frequencies);
        term.push_back(scaled(u));
        term.push_back(scaled(v));
      }
    }
    result["sheets"].push_back(polynomials);
  }
  return result;
}

Json rotation_by(const Json& angle) { return {{"kind", "rotation"}, {"angle", angle}}; }
Json listed(const std::string& kind, const std::vector<std::string>& values) {
  return {{"kind", kind}, {"values", values}};
}
Json formula(const std::string& map) { return {{"kind", "formula"}, {"map", map}}; }
Json rows(const std::array<std::string, 4>& entries) { return matrix(entries)["system"]["fibre"]; }

Json certify(const Json& base, const Json& fibre, const Json& witness, const std::string& lower,
             const std::string& upper) {
  return with(claiming(loosely(fibre, base), lower, upper), "/witness", witness);
}

Json certify_exactly(const Json& base, const Json& fibre, const Json& witness, const std::string& exact) {
  return with(certify(base, fibre, witness, "-99", "99"), "/exact", exact);
}

Json with(Json certificate, const std::string& pointer, const Json& value) {
  certificate.at(Json::json_pointer(pointer)) = value;
  return certificate;
}

void refuse(const Json& certificate, const std::string& words) {
  const Report report = check(certificate.dump(), {.threads = 2});
  BOOST_CHECK_MESSAGE(report.verdict != Verdict::verified && report.text.find(words) != std::string::npos,
                      certificate["system"] << " gives: " << report.text);
}

}  // namespace rotcert::checker::test
