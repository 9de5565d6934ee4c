#include "method/search/race.hpp"
#include "support/checked.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(stop_test)

// No search settles |alpha| <= 1, and there are so many such searches that only a stop ends the job.
System endless() {
  std::string points = "[[0, 0]";
  for (int i = 1; i < 900; ++i)
    points +=
        ", ['" + std::to_string(i) + "/900', '" + std::to_string(i) + "*(sin(w + a)^2 + cos(w + a)^2 - 1)']";
  return system_of(golden_rotation, "kind = 'piecewise-linear'\npoints = " + points + "]")
      .with("a", 1)
      .assuming("monotone");
}

Stop reason_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const StoppedError& stopped) {
    return stopped.reason();
  }
  return Stop::done;
}

const Control no_time{.time_limit = std::chrono::seconds(0)};
const Control interrupted{.interrupted = [] { return true; }};

BOOST_AUTO_TEST_CASE(the_hypotheses_can_be_stopped_in_every_command) {
  BOOST_TEST((reason_of([] { std::ignore = certify(endless(), {.control = no_time}); }) == Stop::time_limit));
  BOOST_TEST((reason_of([] { std::ignore = count(endless(), {.orbit = {5}, .control = interrupted}); }) ==
              Stop::interrupted));
  BOOST_TEST(
      (reason_of([] { std::ignore = crosscheck(endless(), "0", {.control = no_time}); }) == Stop::time_limit));
  BOOST_TEST((reason_of([] {
                std::ignore = find_plateau(endless(), {.parameter = "a", .at = 1, .control = no_time});
              }) == Stop::time_limit));
  const Estimate estimated = estimate(endless(), {.orbit = {5}, .control = no_time});
  BOOST_TEST((!estimated.value && estimated.stop == Stop::time_limit));
}

BOOST_AUTO_TEST_CASE(a_sweep_keeps_a_row_that_was_stopped_without_an_enclosure) {
  const Scratch scratch;
  const SweepOptions options{.axes = {{"a", 1, 2, 2}}, .output = scratch.path("rows.csv"), .control = no_time};
  for (const std::size_t computed : {2U, 0U}) {
    const Swept swept = sweep(endless(), options);
    BOOST_TEST((swept.computed == computed && swept.stop == Stop::time_limit));
    BOOST_TEST((!swept.rows.at(0).enclosure && !swept.rows.at(0).error));
  }
}

BOOST_AUTO_TEST_CASE(the_program_exits_with_3_and_says_why) {
  const Scratch scratch;
  std::string map = "x";
  for (int i = 1; i < 900; ++i)
    map += " + 0*sqrt(sin(x + " + std::to_string(i) + ")^2 + cos(x + " + std::to_string(i) + ")^2 - 1)";
  const auto ran = scratch.run("$R certify --map '" + map + "' --assume domain --time-limit 0 --format json");
  BOOST_TEST(ran.exit == 3);
  BOOST_TEST(mentions(ran.out, "\"stop\": \"time-limit\""));
  BOOST_TEST(mentions(ran.err, "before anything was proved"));
}

BOOST_AUTO_TEST_CASE(a_race_ends_though_no_strategy_offers_anything) {
  struct Silent final : core::Strategy {
    explicit Silent(bool goes_on) : goes_on_(goes_on) {}
    bool improve(const core::Stage& /*stage*/) override { return goes_on_; }
    [[nodiscard]] std::optional<double> rate() const override { return 1; }
    bool goes_on_;
  };
  for (const bool goes_on : {false, true}) {
    core::Strategies strategies;
    strategies.push_back(std::make_unique<Silent>(goes_on));
    core::Job job({});
    BOOST_CHECK_THROW(core::race(strategies, {1}, job, {}), std::logic_error);
  }
}

BOOST_AUTO_TEST_SUITE_END()
