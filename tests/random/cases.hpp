#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <random>
#include <string>
#include <vector>

#include "rotcert/control.hpp"

namespace rotcert::test {

/// Draws that are the same with every standard library. Make at most one in an argument list, whose order of
/// evaluation is the compiler's choice.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  std::size_t below(std::size_t count) { return engine_() % count; }
  int between(int least, int most) { return least + static_cast<int>(below(most - least + 1)); }
  bool one_in(std::size_t count) { return below(count) == 0; }

  template <class T>
  T pick(const std::vector<T>& items) {
    return items.at(below(items.size()));
  }
  template <class T>
  T pick(std::initializer_list<T> items) {
    return pick(std::vector<T>(items));
  }

 private:
  std::mt19937_64 engine_;
};

/// What the program under test made of a case. A case is also undecided if the oracle could not judge it.
enum class Outcome { accepted, refused, undecided };

struct Case {
  Random random;
  /// Printed if the case fails.
  std::string input{};
};

/// Ends a case. Failures are counted by `fault`, so what varies belongs in `detail`.
[[noreturn]] void fail(const std::string& fault, const std::string& detail = "");

/// One thread, and a stop after a little processor time. A job that it stops must count as undecided.
Control brief_control();

struct Plan {
  /// This suite's share of ROTCERT_CASES, which is the number for all suites together.
  unsigned cases_per_thousand = 0;
  /// At least this share of its cases must have the outcome that shows them to be really tested.
  unsigned least_percent = 0;
  Outcome tested = Outcome::accepted;
};

/// Runs `test` on consecutive seeds from ROTCERT_SEED, and prints the counts.
void run_cases(const Plan& plan, const std::function<Outcome(Case&)>& test);

}  // namespace rotcert::test

/// A suite of one property. The block that follows is one case, `trial`, and returns its Outcome.
#define RANDOM_SUITE(name, ...)                                       \
  Outcome name##_case(Case& trial);                                   \
  BOOST_AUTO_TEST_CASE(name) { run_cases(__VA_ARGS__, name##_case); } \
  Outcome name##_case(Case& trial)
