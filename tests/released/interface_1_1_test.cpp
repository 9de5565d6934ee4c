// A program as users of release 1.1 write it, with every name that it adds. Add to it, but change nothing in
// it.

#include <nlohmann/json.hpp>

#include "support/support.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(interface_1_1_test)

static_assert(Method::conjugacy != Method::corrector && Taken::undecided != Taken::never &&
              std::derived_from<StoppedError, InputError>);
static_assert(std::is_aggregate_v<IntervalOptions> && std::is_aggregate_v<SolveOptions> &&
              std::is_aggregate_v<TonguesOptions> && std::is_aggregate_v<Between>);
static_assert(std::same_as<decltype(Certified::continuous), std::optional<OtherLift>> &&
              std::same_as<decltype(SweepRow::least), std::optional<IntervalEnd>> &&
              std::same_as<decltype(SweepRow::greatest), std::optional<IntervalEnd>> &&
              std::same_as<decltype(SweepOptions::interval), bool>);
static_assert(std::same_as<decltype(RotationInterval::notes), std::vector<std::string>> &&
              std::same_as<decltype(Solved::notes), std::vector<std::string>> &&
              std::same_as<decltype(Tongues::notes), std::vector<std::string>>);

const System arnold = System::from_map("x + b + k/(2*pi)*sin(2*pi*x)").with("b", 0).with("k", "1/2");

void expect_keys(const std::string& json, const std::string& keys) {
  const auto parsed = nlohmann::json::parse(json);
  std::istringstream words(keys + " format");
  for (std::string key; words >> key;) BOOST_TEST(parsed.contains(key), key);
}

BOOST_AUTO_TEST_CASE(additions_to_certify) {
  const Certified r = certify(System::from_map("t + 1/4").with_variable("t"), {.lift = Lift::continuous()});
  BOOST_TEST((r.exact == "1/4" && r.monotone && r.lift.kind == Lift::Kind::continuous));
  const OtherLift other{.enclosure = r.enclosure, .exact = r.exact};
  BOOST_TEST((other.enclosure.contains("1/4") && Number("1/4").approximate() == 0.25));
  BOOST_TEST((StoppedError("late", Stop::time_limit).reason() == Stop::time_limit));
}

BOOST_AUTO_TEST_CASE(rotation_intervals) {
  const RotationInterval r = rotation_interval(
      arnold.with("k", 2),
      {.width = "1e-3", .method = Method::automatic, .lift = {}, .accelerate = 1, .control = {}});
  BOOST_TEST((r.least.exact == "0" && r.greatest.enclosure.contains(0) && !r.monotone && r.filled));
  BOOST_TEST((r.method == Method::orbit && r.lift.kind == Lift::Kind::given && r.accelerate == 1 &&
              r.assumptions.empty() && r.seconds >= 0 && r.stop == Stop::done && r.proof));
  const Scratch scratch;
  expect_keys(report(r, Format::json, write_certificate(r, scratch.path("interval.json"))), "least greatest");
}

BOOST_AUTO_TEST_CASE(solving) {
  const Solved s = solve(arnold, {.parameter = "b",
                                  .value = 0,
                                  .is_ids = false,
                                  .between = Between{.from = "-1/2", .to = "1/2"},
                                  .width = "1e-6",
                                  .method = Method::automatic,
                                  .lift = {},
                                  .accelerate = 1,
                                  .control = {}});
  const LevelSet& set = s.set;
  BOOST_TEST((set.taken == Taken::yes && present(set.left).contains("-1/(4*pi)") &&
              present(set.right).contains("1/(4*pi)") && set.locked && set.connected && !set.from.empty() &&
              !set.to.empty()));
  BOOST_TEST((s.parameter == "b" && s.value == "0" && !s.ids && s.lift.kind == Lift::Kind::given &&
              s.accelerate == 1 && s.assumptions.empty() && s.seconds >= 0 && s.stop == Stop::done && s.proof));
  const Scratch scratch;
  expect_keys(report(s, Format::json, write_certificate(s, scratch.path("solved.json"))), "left right");
}

BOOST_AUTO_TEST_CASE(tongues) {
  const Scratch scratch;
  const Tongues t = solve_along(arnold, {.parameter = "b",
                                         .values = {0},
                                         .is_ids = false,
                                         .along = Axis{"k", "1/2", 1, 2},
                                         .between = Between{"-1/2", "1/2"},
                                         .width = "1e-3",
                                         .method = Method::automatic,
                                         .lift = {},
                                         .accelerate = 1,
                                         .output = scratch.path("tongues.csv"),
                                         .retry = false,
                                         .control = {}});
  const TongueRow& row = t.rows.at(1);
  BOOST_TEST((row.value == "0" && row.along == "1" && present(present(row.set).right).contains("1/(2*pi)") &&
              row.stop == Stop::done && !row.error && row.assumptions.empty()));
  BOOST_TEST((t.name == arnold.name() && t.parameter == "b" && t.along && !t.is_ids && t.computed == 2 &&
              t.stop == Stop::done && t.assumptions.empty()));
  expect_keys(report(t, Format::json), "computed");
  plot(t, scratch.path("tongues.svg"));
  BOOST_TEST(std::filesystem::exists(scratch.path("tongues.svg")));
}

BOOST_AUTO_TEST_CASE(stored_tongues_open_whole) {
  const Scratch scratch;
  const auto ran = scratch.run(
      "S=$E/../tests/released/1.1; cp $S/tongues.csv . && $R solve $S/arnold.toml --vary b --value 0,1/2 "
      "--along k=0.5:1:2 --width 1e-4 --output tongues.csv --format json && cmp tongues.csv $S/tongues.csv");
  BOOST_TEST(ran.exit == 0);
  BOOST_TEST(mentions(ran.out, "\"computed\": 0,"));
}

BOOST_AUTO_TEST_SUITE_END()
