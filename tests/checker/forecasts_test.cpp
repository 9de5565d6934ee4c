// The clock here is the work done, so nothing depends on the machine.
#include "checker/work.hpp"
#include "support.hpp"

namespace rotcert::checker::test {
namespace {

struct ForecastRun {
  Report report;
  std::vector<Forecast> forecasts{};
  double truth = 0;
};

ForecastRun run_with_forecasts(const Json& certificate, double long_work, std::uint64_t limit = 100'000'000) {
  ForecastRun result;
  const auto clock = [start = work_done()] {
    return static_cast<double>(work_done()) - static_cast<double>(start);
  };
  const Options options{.work_limit = limit,
                        .on_forecast = [&](const Forecast& forecast) { result.forecasts.push_back(forecast); },
                        .long_seconds = long_work,
                        .clock = clock};
  result.report = check(certificate.dump(), options);
  result.truth = clock();
  return result;
}

void expect_fair_forecast(const Json& certificate) {
  const ForecastRun quiet = run_with_forecasts(certificate, 1e12);
  BOOST_REQUIRE(quiet.report.verdict == Verdict::verified);
  BOOST_CHECK(quiet.forecasts.empty());
  BOOST_CHECK(run_with_forecasts(certificate, 3 * quiet.truth).forecasts.empty());
  const ForecastRun told = run_with_forecasts(certificate, quiet.truth / 2);
  BOOST_CHECK_EQUAL(told.report.text, quiet.report.text);
  BOOST_REQUIRE(!told.forecasts.empty());
  BOOST_CHECK_LT(told.forecasts[0].elapsed, quiet.truth / 2);
  BOOST_CHECK_LT(told.forecasts[0].total, 3 * quiet.truth);
  BOOST_CHECK_GT(told.forecasts[0].total, quiet.truth / 3);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(forecasts)

BOOST_AUTO_TEST_CASE(a_refined_tower_is_forecast) {
  expect_fair_forecast(produce("staircase", "--width 1e-12"));
}

BOOST_AUTO_TEST_CASE(a_plateau_is_forecast_as_a_whole) {
  expect_fair_forecast(produce("staircase", "--vary a --at 0.2 --width 1e-3", "plateau"));
}

BOOST_AUTO_TEST_CASE(long_work_is_announced_long_before_it_is_done) {
  Json certificate = produce("arnold", "--width 1e-3");
  for (const char* key : {"turns", "periods"})
    certificate["witness"]["lower"][key] = certificate["witness"]["lower"][key].get<std::int64_t>() << 24U;
  const ForecastRun told = run_with_forecasts(certificate, 1e6, 1'000'000);
  BOOST_CHECK(told.report.verdict == Verdict::undecided);
  BOOST_REQUIRE_EQUAL(told.forecasts.size(), 1U);
  BOOST_CHECK_GT(told.forecasts[0].total, 1e8);
}

// Soundness rests on this, as the pieces are taken out of order.
BOOST_AUTO_TEST_CASE(every_piece_is_done_once) {
  for (const unsigned threads : {1U, 3U}) {
    with_options({.threads = threads}, [] {
      for (std::size_t count = 0; count < 200; ++count) {
        std::vector<int> visits(count);
        parallel_for(count, [&](std::size_t i) { ++visits.at(i); });
        BOOST_CHECK(visits == std::vector<int>(count, 1));
      }
    });
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotcert::checker::test
