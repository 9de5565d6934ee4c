// A program as users of release 1.0 write it, with every public name. Add to it, but change nothing in it.

#include <nlohmann/json.hpp>

#include "support/support.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(interface_test)

static_assert(!std::constructible_from<Number, double> && !std::constructible_from<Number, char> &&
              !std::constructible_from<Number, bool> && !std::convertible_to<LowerBound, UpperBound>);

// The names that the calls below do not spell out.
static_assert(std::same_as<LowerBound, Bound<Side::lower>> && std::same_as<UpperBound, Bound<Side::upper>>);
static_assert(std::same_as<decltype(Certified::budget), Budget> &&
              std::same_as<decltype(Certified::proof), std::shared_ptr<const Proof>>);
static_assert(std::is_aggregate_v<CertifyOptions> && std::is_aggregate_v<CountOptions> &&
              std::is_aggregate_v<EstimateOptions> && std::is_aggregate_v<PlateauOptions> &&
              std::is_aggregate_v<SweepOptions>);
static_assert(algorithms::Arithmetic<double> && algorithms::BaseMap<std::negate<int>, int> &&
              algorithms::FibreMap<std::plus<double>, double, double>);
static_assert(Method::tower != Method::chain && Method::direct != Method::orbit &&
              Format::text != Format::latex && Stop::time_limit != Stop::out_of_reach &&
              Trend::unknown != Trend::falling && Verdict::refuted != Verdict::undecided &&
              HypothesisError::Status::refuted != HypothesisError::Status::unproved);

const System rigid = System::from_map("x + b").with("b", std::string_view("1/4")).assuming("monotone");

void expect_fields(const std::string& json, const std::string& pointers) {
  const auto parsed = nlohmann::json::parse(json);
  std::istringstream words(pointers + " format");
  for (std::string pointer; words >> pointer;)
    BOOST_TEST(parsed.contains(nlohmann::json::json_pointer("/" + pointer)), pointer);
}

BOOST_AUTO_TEST_CASE(numbers_bounds_and_errors) {
  const Enclosure half{LowerBound("5e-1"), UpperBound("0.75")};
  BOOST_TEST((half == Enclosure{Bound<Side::lower>("0.50"), Bound<Side::upper>("0.75")} &&
              half.lower != LowerBound()));
  BOOST_TEST((half.contains(Number::from_binary(0.5)) && half.width().to_double() == 0.25 &&
              half.upper.decimal(1) == "0.8"));
  BOOST_TEST((Number(7).text() == "7" && System::from_toml("name = 'n'\n[fibre]").name() == "n"));
  std::optional<HypothesisError> caught;
  try {
    std::ignore = certify(System::from_map("2*x", "2*pi"));
  } catch (const HypothesisError& error) {
    caught = error;
  }
  BOOST_TEST(
      (caught && caught->hypothesis() == "degree-one" && caught->status() == HypothesisError::Status::refuted));
  BOOST_CHECK_THROW(std::ignore = System::from_file("missing.toml"), InputError);
}

BOOST_AUTO_TEST_CASE(certifying) {
  const Control control{
      .threads = 1,
      .time_limit = std::chrono::hours(1),
      .interrupted = [] { return false; },
      .on_progress =
          [](const Progress& now) { std::ignore = std::tie(now.seconds, now.activity, now.enclosure); },
      .memory_gigabytes = 1};
  const Certified r = certify(example("almost-mathieu"), {.width = std::nullopt,
                                                          .method = Method::direct,
                                                          .steps = 20,
                                                          .cells = 50,
                                                          .lift = Lift::given(),
                                                          .accelerate = 1,
                                                          .control = control});
  BOOST_TEST(
      (r.enclosure.contains("1 - golden") && r.theorem_bound && r.ids && !r.exact && !r.exact_ids && r.proof));
  BOOST_TEST((r.method == Method::direct && r.lift.kind == Lift::Kind::standard && r.accelerate == 1 &&
              r.assumptions.empty()));
  BOOST_TEST((r.steps > 0 && r.seconds >= 0 && r.stop == Stop::done && r.notes.empty()));
  BOOST_TEST(r.budget.truncation.to_double() + r.budget.quadrature.to_double() > r.budget.rounding.to_double());
  expect_fields(
      report(r, Format::json, write_certificate(r, Scratch().path("c.json"))),
      "lower upper width exact method lift accelerate steps seconds budget/truncation budget/quadrature "
      "budget/rounding theorem_bound/lower theorem_bound/upper ids/lower ids/upper ids/exact assumptions stop "
      "notes certificate_sha256");
}

BOOST_AUTO_TEST_CASE(one_orbit) {
  const Orbit orbit{.steps = 4,
                    .w0 = {},
                    .x0 = 0,
                    .z = 0,
                    .seed = {},
                    .symbols = {},
                    .lift = Lift::anchored(0, "-1/2"),
                    .accelerate = 1};
  const Counted c = count(rigid, {.orbit = orbit, .width = "1e-9", .keep_code = true, .control = {}});
  BOOST_TEST((c.binary == CountRange{1, 1} && c.visits.is_decided() && c.classical->contains("1/4") &&
              c.code == "0001"));
  BOOST_TEST((!c.undecided_step && c.steps == 4 && c.lift.q.text() == "0" && c.lift.alpha.text() == "-1/2" &&
              c.bits >= 53));
  BOOST_TEST((c.assumptions.empty() && c.stop == Stop::done && c.notes.empty()));
  expect_fields(report(c, Format::json),
                "binary/lower binary/upper visits/lower visits/upper classical/lower classical/upper "
                "undecided_step steps lift bits assumptions stop notes");

  const Estimate e =
      estimate(rigid, {.algorithm = Algorithm::visit, .orbit = orbit, .samples = 2, .bits = 64, .control = {}});
  BOOST_TEST((e.value == "0.25" && !Estimate::certified && e.algorithm == Algorithm::visit && e.bits == 64));
  BOOST_TEST((e.assumptions.empty() && e.stop == Stop::done && e.notes.empty()));
  expect_fields(report(e, Format::json), "value certified algorithm bits assumptions stop notes");

  const CodeComparison both = compare_codes(rigid, Algorithm::binary, orbit, Control{});
  BOOST_TEST((both.verdict == Verdict::confirmed && !both.first_difference && both.estimated.value &&
              both.counted.steps == 4));
  expect_fields(report(both, Format::json), "verdict first_difference estimate/value count/binary");
}

BOOST_AUTO_TEST_CASE(own_callables) {
  const auto lift = [](double w, double x) { return x + w; };
  const auto map = [](double w, double x) { return std::fmod(x + w, 1); };
  const auto along = [&](double w) { return algorithms::classical(lift, std::identity(), w, 0.0, 8); };
  const algorithms::Uncertified<double> mean = algorithms::average<double>(along, 4);
  BOOST_TEST((mean.value == 0.375 && !algorithms::Uncertified<double>::certified));
  BOOST_TEST(algorithms::binary_coding(map, std::identity(), 0.25, 0.0, 8).value == 0.25);
  BOOST_TEST(algorithms::visit_counting(map, std::identity(), 0.25, 0.0, 0.5, 8, algorithms::Ignore()).value ==
             0.25);
}

BOOST_AUTO_TEST_CASE(cross_checks) {
  const CrosscheckOptions options{
      .tolerance = "1e-3", .method = Method::orbit, .lift = Lift::standard(), .accelerate = 1, .control = {}};
  const Crosschecked c = crosscheck(rigid, "0.75", options);
  BOOST_TEST(
      (c.verdict == Verdict::refuted && c.value == "0.75" && c.tolerance == "1e-3" && c.correct_places == 0));
  BOOST_TEST((!c.hints.empty() && c.certified.exact == "1/4"));
  expect_fields(report(c, Format::json), "verdict value tolerance correct_places hints lower upper exact");

  const Scratch scratch;
  const CheckedTable table =
      crosscheck_table(rigid, scratch.write("t.csv", "b,n,value\n0.5,1,0.5\n"), options, {"n"});
  const CheckedRow& row = table.rows.at(0);
  BOOST_TEST(
      (row.line == 2 && row.settings.at(0) == "b=0.5" && row.result && !row.error && table.notes.empty()));
  expect_fields(report(table, Format::json),
                "rows/0/line rows/0/verdict rows/0/settings rows/0/error rows/0/lower assumptions notes");
}

BOOST_AUTO_TEST_CASE(parameters) {
  const Scratch scratch;
  const Swept s =
      sweep(example("arnold"), {.axes = {Axis{.parameter = "b", .from = 0, .to = "0.01", .points = 2}},
                                .width = "1e-3",
                                .method = Method::automatic,
                                .lift = {},
                                .accelerate = 1,
                                .output = scratch.path("s.csv"),
                                .retry = false,
                                .control = {}});
  const SweepRow& row = s.rows.at(0);
  BOOST_TEST((s.name == "Arnold map" && s.axes.size() == 1 && !s.has_ids && s.computed == 2 &&
              s.stop == Stop::done && s.assumptions.empty() && s.notes.empty()));
  BOOST_TEST((row.values.at(0) == "0" && row.enclosure && row.exact == "0" && row.stop == Stop::done &&
              !row.error && row.assumptions.empty() && row.trends.at(0) == Trend::rising));
  expect_fields(report(s, Format::json),
                "points computed done exact_points failed monotone/b/proved monotone/b/gaps plateaus/0/from "
                "plateaus/0/to plateaus/0/exact assumptions stop notes");
  plot(s, scratch.path("s.svg"));

  const PlateauSearch found = find_plateau(example("arnold"), {.parameter = "b",
                                                               .at = 0,
                                                               .width = "0.1",
                                                               .method = Method::automatic,
                                                               .lift = {},
                                                               .accelerate = 1,
                                                               .control = {}});
  const Plateau& p = *found.plateau;
  BOOST_TEST((p.exact == "0" && p.enclosure.contains(0) && !p.exact_ids && p.from != p.to && p.differs_below &&
              p.differs_above));
  BOOST_TEST((found.parameter == "b" && found.lift.kind == Lift::Kind::given && found.accelerate == 1 &&
              found.assumptions.empty() && found.seconds >= 0 && found.stop == Stop::done &&
              found.notes.empty() && found.proof));
  expect_fields(report(found, Format::json, write_certificate(found, scratch.path("p.json"))),
                "parameter exact from to lower upper differs_below differs_above lift accelerate seconds "
                "assumptions stop notes certificate_sha256");
}

BOOST_AUTO_TEST_CASE(options_of_the_program) {
  const std::string shared = " map period set assume threads time-limit memory format lift accelerate";
  const std::string orbit = " steps w0 x0 z seed symbols";
  for (const auto& [command, options] : std::vector<std::pair<std::string, std::string>>{
           {"certify", "width method steps cells certificate"},
           {"count", "width code" + orbit},
           {"estimate", "algorithm samples bits" + orbit},
           {"crosscheck", "value tolerance table ignore method algorithm" + orbit},
           {"sweep", "vary output plot width retry method"},
           {"plateau", "vary at width method certificate"}}) {
    const std::string help = Scratch().run("$R " + command + " --help").out;
    std::istringstream words(options + shared);
    for (std::string option; words >> option;) BOOST_TEST(mentions(help, "  --" + option + " "));
  }
}

BOOST_AUTO_TEST_SUITE_END()
