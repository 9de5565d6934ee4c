#include "arithmetic/decimal.hpp"
#include "formula/evaluate.hpp"
#include "kernel/precise_kernel.hpp"
#include "method/tower/search/strategies.hpp"
#include "support/checked.hpp"

using namespace rotcert;
using namespace rotcert::core;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(tower_test)

Certified tower(const System& system, const std::string& width, const Lift& lift = {}) {
  return reached(system, {.width = width, .method = Method::tower, .lift = lift});
}

const std::vector<std::string> awkward_bases{
    "kind = 'rotation'\nangle = '1/3'",
    "kind = 'rotation'\nangle = 0",
    "kind = 'rotation'\nangle = 0.618034",
    "kind = 'rotation'\nangle = '1/3 + 1e-9*pi'",
    "kind = 'rotation'\nangle = 1e-9",
    "kind = 'exchange'\ncuts = [1e-323, '2.3e-323*sqrt(2)']\norder = [2, 1, 3]",
    "kind = 'exchange'\ncuts = ['golden/2', '1/2', 'sqrt(2)/2']\norder = [2, 1, 4, 3]",
    "kind = 'exchange'\ncuts = ['golden/3', '1 - golden/3']\norder = [3, 2, 1]",
    "kind = 'exchange'\ncuts = ['1/pi', '1/2', '1/2 + 1/pi', 0.9]\norder = [5, 3, 1, 4, 2]"};

// Arb, by towers and bisection. The standard lift's offset is from root finding to 50 digits.
BOOST_AUTO_TEST_CASE(thirty_digits_of_example_9) {
  BOOST_TEST(agrees(tower(example("interval-exchange"), "1e-30").enclosure,
                    "0.245478277823981621412933891130223787", "5e-36"));
  BOOST_TEST(agrees(tower(example("interval-exchange"), "1e-30", Lift::standard()).enclosure,
                    "0.586498886150956952494691831535326777", "2e-35"));
}

// The decimals are from Arb, by towers and bisection; the locks from tower counts that coincide at both ends of
// a plateau (a = 0.2), and from floating point (a = 0.4).
BOOST_AUTO_TEST_CASE(the_staircase_to_forty_digits_and_exactly) {
  const System staircase = example("staircase");
  BOOST_TEST(
      agrees(tower(staircase, "1e-40").enclosure, "0.1369447333427608174100050771156149625848", "1e-40"));
  BOOST_TEST(agrees(tower(staircase.with("a", "0.05"), "1e-40").enclosure,
                    "0.0376908216652841742806080111192891633178", "1e-40"));
  BOOST_TEST(certify(staircase.with("a", "0.2")).exact.value() == "9 - 9*u - 5*v");
  BOOST_TEST(certify(staircase.with("a", "0.4")).exact.value() == "1/2");
  BOOST_TEST(certify(staircase.with("a", "0.2"), {.accelerate = 3}).exact.value() == "27 - 27*u - 15*v");
}

// The paper's Examples 8 and 4, and the label of a gap that was found in floating point.
BOOST_AUTO_TEST_CASE(ties_at_known_points_give_closed_forms) {
  BOOST_TEST(certify(example("one-quarter")).exact.value() == "1/4");
  BOOST_TEST(certify(example("one-quarter"), {.lift = Lift::standard()}).exact.value() == "0");
  BOOST_TEST(certify(example("record-highs")).exact.value() == "0");
  BOOST_TEST(certify(example("almost-mathieu")).exact_ids.value() == "golden");
  const System sturmian = system_of(
      golden_rotation, "kind = 'schroedinger'\nenergy = 0.5\npotential = 'if(w >= 1 - golden, 2, 0)'");
  const Certified gap = reached(sturmian);
  BOOST_TEST(
      (gap.exact_ids &&
       overlap(gap.enclosure, reached(sturmian, {.width = "2e-3", .method = Method::direct}).enclosure)));
}

// Floating point, good to 1e-29; and the angle of the rotation that was conjugated.
BOOST_AUTO_TEST_CASE(systems_that_do_not_contract_agree) {
  BOOST_TEST(agrees(tower(example("smooth-forcing"), "1e-6").enclosure, "0.42548912011202", "1e-13"));
  BOOST_TEST(tower(example("conjugated-rotation"), "1e-5").enclosure.contains("sqrt(2) - 1"));
}

// Under a rigid rotation of the circle, rho is the mean of beta over any base at all.
BOOST_AUTO_TEST_CASE(awkward_bases_give_valid_enclosures) {
  for (const std::string& base : awkward_bases) {
    const System rigid = system_of(base, arnold("0", "w^2"));
    BOOST_TEST(reached(rigid, {.width = "2e-3", .method = Method::direct}).enclosure.contains("1/3"), base);
    const System system = system_of(base, arnold("0.9", "0.2 + frac(3*w)/4"));
    // Within 1e-8 of a rational, a rotation's towers are too tall to climb, so they say little.
    const bool is_nearly_rational = base.find("1e-9") != std::string::npos;
    BOOST_TEST(tower(rigid, is_nearly_rational ? "1" : "2e-3").enclosure.contains("1/3"), base);
    const Enclosure by_towers = tower(system, is_nearly_rational ? "1" : "5e-3").enclosure;
    BOOST_TEST(overlap(by_towers, reached(system, {.width = "5e-3", .method = Method::direct}).enclosure),
               base);
  }
}

BOOST_AUTO_TEST_CASE(each_floor_lies_in_its_piece_and_first_returns_at_the_top) {
  for (const std::string& base : awkward_bases) {
    const Model model = build_model(system_of(base, arnold("0", "w")));
    const Exchange exchange = present(exchange_of(model));
    Job job({});
    Induction induction(exchange, base.size() % 3);
    induction.grow(1500, job);
    for (const Family& family : induction.families()) {
      for (const Tower& tower : family) {
        Cursor cursor(*tower.word, 0);
        const Cell speck(tower.from, tower.from + (tower.to - tower.from) * power_of_two(-90));
        Real offset = 0;
        for (std::uint64_t floor = 0; floor < tower.height(); ++floor) {
          double rough = 0;
          std::uint16_t piece = 0;
          cursor.read({&rough, 1}, {&piece, 1});
          BOOST_REQUIRE(offset_of(*tower.word, floor) == offset &&
                        abs(offset.enclose(90).lower.value - Rational(rough)) <=
                            Rational(Cursor::offset_error));
          const DoubleBall ball = speck.on_floor(rough);
          BOOST_REQUIRE(abs((speck.from() + offset).enclose(90).lower.value - Rational(ball.centre)) <
                        Rational(ball.radius));
          BOOST_REQUIRE(is_surely_at_most(exchange.ends[piece], tower.from + offset) &&
                        is_surely_at_most(tower.to + offset, exchange.ends[piece + 1]));
          BOOST_REQUIRE(floor == 0 || is_surely_at_most(tower.to + offset, family.front().from) ||
                        is_surely_at_most(family.back().to, tower.from + offset));
          offset = offset + exchange.shifts[piece];
        }
        BOOST_TEST((is_surely_at_most(family.front().from, tower.from + offset) &&
                    is_surely_at_most(tower.to + offset, family.back().to)));
      }
    }
  }
}

// The floors end soon after the orbits from the two marks have drawn close, while they can still be told
// apart.
BOOST_AUTO_TEST_CASE(a_linear_enclosure_holds_the_orbits_of_both_marks_from_both_ends_of_its_cell) {
  const Model model = build_model(system_of(golden_rotation, arnold("0.3", "sin(2*pi*w)/50")));
  Job job({});
  const Exchange exchange = present(exchange_of(model));
  Induction induction(exchange, 0);
  induction.grow(1000, job);
  const Tower tower = induction.families().front().front();
  const Branches branches(model, 80, job);
  const Marks marks(std::vector{Bracket<double>{{{0, 0.375}}, {{0, 0.625}}}});
  for (const long bits : {34, 60}) {
    const Cell cell(tower.from, tower.from + power_of_two(-bits));
    const auto linear = LinearEnclosure::of(branches, {tower.word, 0, 66, &marks, &marks}, cell, job);
    BOOST_REQUIRE(linear && linear->floor() == 66);
    const Range found = range_of(linear->brackets(cell).front());
    BOOST_TEST((width_of(found) < power_of_two(-30)));
    for (const Real& end : {cell.from(), cell.to()}) {
      for (const double mark : {0.375, 0.625}) {
        Interval<Float254> x(Float254{mark});
        for (std::uint64_t floor = 0; floor < linear->floor(); ++floor) {
          const std::array point{x, to_interval<Float254>((end + offset_of(*tower.word, floor)).enclose(240))};
          x = Evaluate<Float254>::over(model.maps[0].lift, point).range;
        }
        BOOST_TEST((found.lower.value <= to_range(x).value().lower.value &&
                    to_range(x).value().upper.value <= found.upper.value));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(marks_count_ties_on_the_safe_side) {
  const auto at = [](std::int64_t turns, double fraction) {
    return bracket_at(Position<double>{turns, fraction});
  };
  const Marks marks(std::vector{at(0, 0.25), at(0, 0.75)});
  BOOST_TEST((marks.count(std::vector{at(0, 0.75), at(1, 0.25)}) == Count{{1}, {1}}));
  BOOST_TEST((marks.count(std::vector{at(0, 0.7), at(1, 0.3)}) == Count{{0}, {2}}));
  BOOST_TEST((marks.count(std::vector{at(-1, 0.5), at(-1, 0.8)}) == Count{{-2}, {-1}}));
}

BOOST_AUTO_TEST_CASE(other_intervals_precisions_and_methods_always_intersect) {
  std::mt19937_64 random(6);
  int deep = 0;
  for (int trial = 0; trial < 12; ++trial) {
    const System system = random_system(random);
    const Model model = build_model(system);
    std::vector<Enclosure> found{reached(system, {.width = "3e-3", .method = Method::direct}).enclosure,
                                 tower(system, "1e-5").enclosure};
    Job job({});
    for (std::uint64_t variant = 0; variant < 3; ++variant) {
      const long bits = 36 + 24 * static_cast<long>(variant);
      const auto outcome =
          refine_towers(Branches(model, bits + 20, job), {100000 * (variant + 1), variant, bits, 1e9}, job);
      const auto* refinement = std::get_if<Refinement>(&outcome);
      if (refinement == nullptr) continue;
      found.push_back(to_enclosure(refinement->proved.rho().range, 40));
      BOOST_TEST(is_within(found.back(), "1e-4"), "trial " << trial << ": " << found.back().width().decimal());
      deep += is_within(found.back(), "1e-17") ? 1 : 0;
    }
    for (const Enclosure& a : found) {
      for (const Enclosure& b : found) BOOST_TEST(overlap(a, b), "trial " << trial);
    }
  }
  BOOST_TEST(deep >= 10);
}

// Steps stand for time, as they do not depend on the machine.
BOOST_AUTO_TEST_CASE(asking_for_less_costs_little_more) {
  for (const char* a : {"0.431", "0.045", "0.77"}) {
    const auto steps_to = [&](const char* width) {
      return certify(example("staircase").with("a", a), {width}).steps;
    };
    BOOST_TEST(2 * steps_to("1e-6") <= 3 * steps_to("1e-20"), a);
  }
}

BOOST_AUTO_TEST_CASE(a_run_without_a_width_says_what_more_would_cost) {
  const Certified result = certify(example("skew-shift"));
  BOOST_TEST((result.stop == Stop::done));
  BOOST_TEST(mentions(result.notes.at(0), "stopped at width " + result.enclosure.width().decimal()));
  BOOST_TEST(mentions(result.notes.at(0), "one more digit would take"));
}

BOOST_AUTO_TEST_CASE(stopping_short_says_why_and_stays_true) {
  int polls = 0;
  const Certified result =
      certify(example("smooth-forcing"),
              {.width = "1e-20", .control = {.threads = 1, .interrupted = [&] { return ++polls > 3000; }}});
  // Floating point, good to 1e-29.
  BOOST_TEST((result.stop == Stop::interrupted && is_within(result.enclosure, "2e-3") &&
              agrees(result.enclosure, "0.42548912011202", "1e-13")));
  BOOST_TEST(mentions(report(result), "do not contract"));
  BOOST_TEST(mentions(report(result), "would take"));
}

BOOST_AUTO_TEST_SUITE_END()
