#include <fstream>
#include <map>
#include <regex>
#include "arithmetic/elementary.hpp"
#include "support/support.hpp"

using namespace rotcert;
using namespace rotcert::core;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(itf1788_test)

using Doubles = Interval<double>;
using Arguments = const std::vector<Doubles>&;
using E = Elementary<double>;

struct Operation {
  std::function<Doubles(Arguments)> apply;
  /// Whether it is one rounding from exact, and so should give the very interval that the standard does.
  bool tightest = true;
};

const std::map<std::string, Operation>& operations() {
  static const std::map<std::string, Operation> all{
      {"neg", {[](Arguments x) { return -x[0]; }}},
      {"add", {[](Arguments x) { return x[0] + x[1]; }}},
      {"sub", {[](Arguments x) { return x[0] - x[1]; }}},
      {"mul", {[](Arguments x) { return x[0] * x[1]; }}},
      {"div", {[](Arguments x) { return x[0] / x[1]; }}},
      {"recip", {[](Arguments x) { return Doubles(1) / x[0]; }}},
      {"sqr", {[](Arguments x) { return square(x[0]); }}},
      {"sqrt", {[](Arguments x) { return E::sqrt(x[0]); }}},
      {"exp", {[](Arguments x) { return E::exp(x[0]); }}},
      {"log", {[](Arguments x) { return E::log(x[0]); }}},
      {"floor", {[](Arguments x) { return E::floor(x[0]); }}},
      {"abs", {[](Arguments x) { return abs(x[0]); }}},
      {"min", {[](Arguments x) { return min(x[0], x[1]); }}},
      {"max", {[](Arguments x) { return max(x[0], x[1]); }}},
      {"pow", {[](Arguments x) { return E::power(x[0], x[1]); }, false}},
      {"fma", {[](Arguments x) { return x[0] * x[1] + x[2]; }, false}},
      {"sin", {[](Arguments x) { return E::sine(x[0] / (2.0 * E::pi())); }, false}},
      {"cos", {[](Arguments x) { return E::sine(x[0] / (2.0 * E::pi()) + 0.25); }, false}},
      {"atan", {[](Arguments x) { return E::pi() * (0.5 - E::angle(Doubles(1), x[0])); }, false}},
      {"atan2",
       {[](Arguments x) {
          return x[0].lower() < 0 ? throw std::domain_error("lower half plane")
                                  : E::pi() * E::angle(x[0], x[1]);
        },
        false}}};
  return all;
}

// The arguments and then the result. A decimal in these files means the nearest double.
std::vector<Doubles> intervals_in(const std::string& line) {
  static const std::regex interval(R"(\[([^,\]]+)(,([^\]]+))?\])");
  std::vector<Doubles> found;
  for (auto match = std::sregex_iterator(line.begin(), line.end(), interval); match != std::sregex_iterator();
       ++match) {
    const auto end = [&](int group) { return std::strtod(match->str(group).c_str(), nullptr); };
    found.push_back(match->str(1) == "entire" ? Doubles::whole() : Doubles(end(1), end(3)));
  }
  return found;
}

BOOST_AUTO_TEST_CASE(the_applicable_vectors_pass) {
  const char* folder = std::getenv("ITF1788_DIR");
  BOOST_REQUIRE_MESSAGE(folder != nullptr, "set ITF1788_DIR");
  std::size_t passed = 0;
  std::size_t refused = 0;
  for (const char* name : {"libieeep1788_elem.itl", "atan2.itl"}) {
    std::ifstream file(std::filesystem::path(folder) / name);
    for (std::string line; std::getline(file, line);) {
      std::string word;
      std::istringstream(line) >> word;
      const bool plain = line.find("]_") == std::string::npos && line.find("nai") == std::string::npos &&
                         line.find("empty") == std::string::npos;
      if (!operations().contains(word) || !plain) continue;
      const std::vector<Doubles> values = intervals_in(line);
      const Operation& operation = operations().at(word);
      try {
        const Doubles found = operation.apply(values);
        // Where the divisor holds 0, Boost may give the whole line.
        const bool tightest = operation.tightest && (word != "div" || !zero_in(values[1]));
        BOOST_TEST((tightest ? equal(found, values.back()) : subset(values.back(), found)), line);
        ++passed;
      } catch (const std::domain_error&) {
        BOOST_TEST((values[0].lower() < 0 || values[0].upper() == 0), "refused inside its domain: " + line);
        ++refused;
      }
    }
  }
  BOOST_TEST_MESSAGE(passed << " vectors passed, and " << refused << " outside a domain were refused");
  BOOST_TEST(passed > 1500U);
}

BOOST_AUTO_TEST_SUITE_END()
