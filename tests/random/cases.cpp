#define BOOST_TEST_MODULE random
#include "cases.hpp"

#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <map>

namespace rotcert::test {
namespace {

constexpr std::uint64_t default_cases = 6000;
constexpr std::uint64_t fewest_cases_for_a_share = 15;
constexpr std::uint64_t most_reports_of_a_fault = 5;
constexpr double seconds_for_a_job = 0.3;

struct Failure {
  std::string fault;
  std::string detail;
};

std::uint64_t setting(const char* name, std::uint64_t otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::stoull(text) : otherwise;
}

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

Outcome outcome_of(const std::function<Outcome(Case&)>& test, Case& trial) {
  try {
    return test(trial);
  } catch (const std::exception& error) {
    fail("an unexpected exception", error.what());
  }
}

}  // namespace

void fail(const std::string& fault, const std::string& detail) { throw Failure{fault, detail}; }

Control brief_control() {
  return {.threads = 1,
          .interrupted = [end = processor_seconds() + seconds_for_a_job] { return processor_seconds() > end; }};
}

void run_cases(const Plan& plan, const std::function<Outcome(Case&)>& test) {
  const std::string suite = boost::unit_test::framework::current_test_case().p_name;
  const std::uint64_t cases = (setting("ROTCERT_CASES", default_cases) * plan.cases_per_thousand + 999) / 1000;
  const std::uint64_t first_seed = setting("ROTCERT_SEED", 1);
  std::map<Outcome, std::uint64_t> outcomes;
  std::map<std::string, std::uint64_t> faults;
  std::pair<double, std::uint64_t> slowest;
  const double start = processor_seconds();
  for (std::uint64_t seed = first_seed; seed - first_seed < cases; ++seed) {
    BOOST_TEST_CHECKPOINT("seed " << seed);
    Case trial{Random(seed)};
    const double before = processor_seconds();
    try {
      ++outcomes[outcome_of(test, trial)];
    } catch (const Failure& failure) {
      if (++faults[failure.fault] <= most_reports_of_a_fault) {
        BOOST_ERROR(fmt::format("{}: {}\n{}\nRepeat with: ROTCERT_SEED={} ROTCERT_CASES=1 random_tests -t {}\n",
                                failure.fault, failure.detail, trial.input, seed, suite));
      }
    }
    slowest = std::max(slowest, {processor_seconds() - before, seed});
  }
  fmt::print("{}: {} cases, {} accepted, {} refused, {} undecided; {:.1f} s, of which seed {} took {:.1f} s\n",
             suite, cases, outcomes[Outcome::accepted], outcomes[Outcome::refused],
             outcomes[Outcome::undecided], processor_seconds() - start, slowest.second, slowest.first);
  for (const auto& [fault, count] : faults) fmt::print("{}: {} FAILED: {}\n", suite, count, fault);
  std::fflush(stdout);
  BOOST_CHECK_MESSAGE(
      cases < fewest_cases_for_a_share || 100 * outcomes[plan.tested] >= plan.least_percent * cases,
      "under " << plan.least_percent << "% of the cases were really tested");
}

}  // namespace rotcert::test
