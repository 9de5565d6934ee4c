#include <numbers>

#include <nlohmann/json.hpp>
#include "arithmetic/decimal.hpp"
#include "method/direct/proof/skew_proof.hpp"
#include "report/witness.hpp"
#include "support/checked.hpp"
#include "support/verified.hpp"

using namespace rotcert;
using namespace rotcert::test;

BOOST_AUTO_TEST_SUITE(skew_test)

std::string skew_shift(const std::string& angle) { return "kind = 'skew-shift'\nangle = '" + angle + "'"; }

// The reference value is from floating point, good to 1e-3.
BOOST_AUTO_TEST_CASE(the_potential_has_two_digits) {
  BOOST_TEST(agrees(present(reached(example("skew-shift"), {.width = "1e-2"}).ids), "0.5522", "1e-3"));
  BOOST_TEST(is_verified(reached(example("skew-shift"), {.width = "0.05"})));
}

BOOST_AUTO_TEST_CASE(rigid_rotations_give_their_mean_at_any_angle) {
  for (const std::string angle : {"golden", "0", "2/7", "1e-6", "1/2 + 1e-5", "pi"}) {
    const System system = system_of(skew_shift(angle), "kind = 'formula'\nmap = 'x + w1*w2/2 + w2^2/5'");
    const Certified result = reached(system, {.width = "0.1", .method = Method::direct});
    BOOST_TEST(result.enclosure.contains("1/8 + 1/15"), angle);
    BOOST_TEST(is_verified(result), angle);
  }
}

BOOST_AUTO_TEST_CASE(steps_and_cells_give_the_papers_bound) {
  const Certified result = certify(example("skew-shift"), {.steps = 12, .cells = 2000});
  BOOST_TEST(agrees(present(result.theorem_bound), "0.4478", "1e-3"));
  BOOST_TEST(is_verified(result));
}

BOOST_AUTO_TEST_CASE(common_marks_give_a_lock) {
  const Certified result = certify(system_of(skew_shift("golden"), arnold("0.9", "0.5 + sin(2*pi*w2)/200")));
  BOOST_TEST(present(result.exact) == "1/2");
  BOOST_TEST(is_verified(result));
}

// The rises are steep, so a ball that is too small soon gives a wrong count.
BOOST_AUTO_TEST_CASE(the_counts_hold_at_the_corners_of_any_cells) {
  std::mt19937_64 random(24);
  core::Job job({});
  constexpr std::size_t rows = 70;
  constexpr double unit = 0x1p-62;
  const double golden = std::numbers::phi - 1;
  const auto turn = [](double value) { return value - std::floor(value); };
  for (const bool is_periodic : {true, false}) {
    const core::Model model = core::build_model(
        system_of(skew_shift("golden"), is_periodic ? "kind = 'formula'\nmap = 'x + 300*sin(2*pi*w2)'"
                                                    : "kind = 'formula'\nmap = 'x + 300*w2 - 100*w1'"));
    const auto proof = core::SkewProof::of(model);
    for (int trial = 0; trial < 6; ++trial) {
      const auto stride = static_cast<std::int64_t>((random() % 100 + 20) << 47U);
      std::vector<core::GridCell> intervals;
      for (std::int64_t from = 0; intervals.size() < 100; from += stride)
        intervals.push_back({from, from + stride});
      const auto band = static_cast<double>(100 * stride) * unit;
      const std::uint64_t returns = 1 + random() % 3;
      const core::ProvedEnclosure proved = proof->from_columns(100 * stride, returns, intervals, rows, job);
      BOOST_TEST(core::to_enclosure(proved.rho().range, 20).contains(is_periodic ? "0" : "100"));
      std::size_t wrong = 0;
      const nlohmann::ordered_json columns = core::json_of(*proved.witness()).at("columns");
      BOOST_TEST(columns.size() > 80U);
      for (const auto& column : columns) {
        for (std::size_t corner = 0; corner < 4 * rows; ++corner) {
          const double offset = static_cast<double>(stride) * unit * (corner % 2 == 0 ? -0.4999 : 0.4999);
          const std::size_t row = corner / 4;
          double w1 =
              (std::stod(column["from"].get<std::string>()) + static_cast<double>(stride) / 2) * unit + offset;
          double w2 = turn((static_cast<double>(row) + (corner % 4 < 2 ? 1e-4 : 0.9999)) / rows -
                           column["shear"].get<double>() * offset);
          double x = 0;
          std::uint64_t seen = 0;
          for (std::uint64_t step = 0; step < column["steps"]; ++step) {
            x += is_periodic ? 300 * std::sin(2 * std::numbers::pi * w2) : 300 * w2 - 100 * w1;
            w2 = turn(w2 + w1);
            w1 = turn(w1 + golden);
            seen += w1 < band ? 1 : 0;
          }
          const auto& counts = column["counts"][row];
          if (x < counts[0].get<double>() || x > counts[1].get<double>() || seen != returns || w1 >= band)
            ++wrong;
        }
      }
      BOOST_TEST(wrong == 0U);
    }
  }
}

BOOST_AUTO_TEST_CASE(orbits_are_exact_through_ties) {
  // In 60ths.
  std::int64_t w1 = 12;
  std::int64_t w2 = 15;
  std::int64_t total = 0;
  for (int step = 0; step < 70000; ++step) {
    total += w2;
    w2 = (w2 + w1) % 60;
    w1 = (w1 + 8) % 60;
  }
  const System system = system_of(skew_shift("2/15"), "kind = 'formula'\nmap = 'x + w2'");
  const Orbit orbit{.steps = 70000, .w0 = {"1/5", "1/4"}, .x0 = "1/7"};
  BOOST_TEST(present(count(system, {.orbit = orbit}).classical).contains(std::to_string(total) + "/60/70000"));
  const Orbit generic{.steps = 2000, .w0 = {"0.1", "0.2"}};
  BOOST_TEST(agrees(present(count(example("skew-shift"), {.orbit = generic}).classical),
                    present(estimate(example("skew-shift"), {.orbit = generic}).value), "1e-7"));
}

BOOST_AUTO_TEST_SUITE_END()
