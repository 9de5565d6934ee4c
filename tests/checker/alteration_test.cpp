#include <random>

#include "support.hpp"

namespace rotcert::checker::test {
namespace {

using Pointer = Json::json_pointer;

// Quick to check, and narrow enough that a wrong count can carry the sum past the truth.
const std::vector<Json>& originals() {
  static const std::vector<Json> all{
      produce("one-quarter", ""),
      produce("almost-mathieu", ""),
      produce("staircase", "--width 1e-6"),
      produce("staircase", "--steps 6 --cells 4"),
      produce("arnold", "--width 1e-4"),
      produce("markov", "--method chain --width 1e-2"),
      produce("additive-noise", "--method chain --width 1e-2"),
      Json::parse(R"({"format": 1, "lift": "given", "accelerate": 1, "assumptions": [],
        "system": {"parameters": {}, "fibre": {"kind": "arnold", "alpha": "0.9", "beta": "w"},
          "base": {"kind": "markov", "values": ["0", "1"], "transitions": [["0.9", "0.1"], ["0.3", "0.7"]]}},
        "lower": "0.25", "upper": "0.25", "exact": "1/4", "witness": {"kind": "marks",
          "marks": {"lower": ["1/4"], "upper": ["3/4"]}, "counts": [0, 1], "law": ["3/4", "1/4"]}})"),
      small_plateau()};
  return all;
}

enum Original { one_floor, gap, refined, direct, orbit, markov, additive, marks, plateau };

Json changed(Json certificate, const std::string& pointer, const Json& value) {
  certificate.at(Pointer(pointer)) = value;
  return certificate;
}

// The true value is within the original bounds, which are not negative. Each claim misses them by a hair.
std::vector<Json> with_false_claims(const Json& altered, const Json& original) {
  const auto upper = original["upper"].get<std::string>();
  const std::string above = upper + (upper.find('.') == std::string::npos ? "." : "") + "000000000000000000001";
  const std::string below = std::to_string(std::stod(original["lower"].get<std::string>()) - 2e-6);
  if (original["witness"]["kind"] == "plateau")
    return {claiming(altered, above, above, above), claiming(altered, below, below, below)};
  return {claiming(altered, above, "9"), claiming(altered, "-9", below)};
}

class Alterer {
 public:
  // Changes one value, chosen by a random descent from `root`.
  void alter(Json& root) {
    Json* value = &root;
    while (value->is_structured() && !value->empty() && (value == &root || pick(8) != 0))
      value = &*std::next(value->begin(), static_cast<std::ptrdiff_t>(pick(value->size())));
    if (pick(5) == 0 || value->empty()) {
      const Json absurd{nullptr, Json::array(), Json::object(), "NaN", "inf", "",
                        "1/0",   "1e9999",      "9^9^9^9",      0,     -1,    0.5,
                        1e300,   1LL << 40,     1LL << 62,      ~0ULL, true};
      *value = absurd[pick(absurd.size())];
    } else if (value->is_number_integer()) {
      const std::array<std::int64_t, 6> steps{1, -1, 1, -1, 1000, -1000};
      *value = value->get<std::int64_t>() % (1LL << 62) + steps[pick(steps.size())];
    } else if (value->is_string()) {
      const std::array<std::string, 6> endings{"0", " + 1", " - 1", " + 1e-5", " - 1/3", "*2"};
      *value = value->get<std::string>() + endings[pick(endings.size())];
    } else if (value->is_structured()) {
      const auto some = [&] {
        return std::next(value->begin(), static_cast<std::ptrdiff_t>(pick(value->size())));
      };
      const auto chosen = some();
      const std::size_t how = value->is_array() ? pick(3) : 0;
      if (how == 0) value->erase(chosen);
      if (how == 1) value->insert(chosen, Json(*chosen));
      if (how == 2) std::iter_swap(chosen, some());
    }
  }

  std::size_t pick(std::size_t count) { return random_() % count; }

 private:
  std::mt19937_64 random_{20260318};
};

void expect_rejection(const std::string& text) {
  BOOST_CHECK_MESSAGE(check_briefly(text).verdict != Verdict::verified, "accepted: " << text.substr(0, 2000));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(alteration)

BOOST_AUTO_TEST_CASE(the_originals_pass_and_their_narrowed_bounds_do_not) {
  for (const Json& original : originals()) {
    BOOST_CHECK(check_briefly(original.dump()).verdict == Verdict::verified);
    for (const Json& narrowed : with_false_claims(original, original)) expect(narrowed, Verdict::refuted);
  }
}

BOOST_AUTO_TEST_CASE(no_altered_witness_proves_a_false_claim) {
  Alterer alterer;
  for (const Json& original : originals()) {
    for (int trial = 0; trial < 300; ++trial) {
      Json altered = original;
      for (std::size_t more = 1 + alterer.pick(2); more > 0; --more) alterer.alter(altered["witness"]);
      for (const Json& claim : with_false_claims(altered, original)) expect_rejection(claim.dump());
    }
  }
}

BOOST_AUTO_TEST_CASE(no_altered_witness_of_a_smooth_system_proves_a_false_claim) {
  const std::string options = "--method conjugacy --width 1e-6";
  const auto over = [](const std::string& angle, const std::string& fibre) {
    return "base = {kind = 'rotation', angle = '" + angle + "'}\nfibre = {" + fibre + "}";
  };
  Alterer alterer;
  for (const Json& original :
       {produce("fibre = {kind = 'arnold', alpha = 0.3, beta = 0.3}", options),
        produce(over("golden", "kind = 'formula', map = 'x + golden + 0.1*sin(2*pi*(x - w))'"), options),
        produce(over("golden", "kind = 'schroedinger', energy = 1.5, potential = 'cos(2*pi*w)/5'"), options),
        produce(over("2/5", "kind = 'arnold', alpha = 0.5, beta = 'if(w < 0.3, 0.1, 0.37)'"),
                "--width 1e-6")}) {
    expect(original, Verdict::verified);

    for (int trial = 0; trial < 100; ++trial) {
      Json altered = original;
      alterer.alter(altered["witness"]);
      for (const Json& claim : with_false_claims(altered, original)) expect_rejection(claim.dump());
    }
  }
}

// The claim moves with the witness's own value, so only the residual can give the fault away.
BOOST_AUTO_TEST_CASE(a_moved_step_or_angle_is_refused) {
  const auto moved = [](Json certificate, const std::string& pointer, const std::string& lower,
                        const std::string& upper) {
    Json& value = certificate.at(Pointer(pointer));
    value = value.get<std::string>() + " + 1e-3";
    return claiming(certificate, lower, upper);
  };
  const std::string options = "--method conjugacy --width 1e-9";
  for (const auto& [system, pointer] :
       {std::pair{"arnold", "/witness/step"}, {"conjugated-rotation", "/witness/rotation/1"}}) {
    const Json original = produce(system, options);
    const double value = std::stod(original["upper"].get<std::string>());
    expect(moved(original, pointer, std::to_string(value + 1e-5), std::to_string(value + 2e-3)),
           Verdict::undecided);
  }
}

// Such a certificate may still be true.
BOOST_AUTO_TEST_CASE(any_alteration_gets_an_answer) {
  Alterer alterer;
  for (const Json& original : originals()) {
    for (int trial = 0; trial < 100; ++trial) {
      Json altered = original;
      alterer.alter(trial % 2 == 0 ? altered : altered[trial % 4 == 1 ? "system" : "witness"]);
      BOOST_CHECK(!check_briefly(altered.dump()).text.empty());
    }
  }
}

// The claims are made loose or consistent, so that the sum cannot be what gives the fault away.
BOOST_AUTO_TEST_CASE(each_false_count_is_refuted) {
  const Json towers = claiming(originals()[refined], "-9", "9");
  int tried = 0;
  const Json flat = towers.flatten();
  for (const auto& [pointer, count] : flat.items()) {
    if (pointer.find("/counts/") == std::string::npos) continue;
    const Json& pair = towers.at(Pointer(pointer).parent_pointer());
    if (pair[0] != pair[1]) continue;
    expect(changed(towers, pointer, count.get<int>() + (pointer.ends_with("/0") ? 1 : -1)), Verdict::refuted,
           "count");
    ++tried;
  }
  BOOST_CHECK_GT(tried, 4);
  const std::string tie = "/witness/families/0/towers/1/strips/1/segments/0/counts/0";
  expect(changed(claiming(originals()[one_floor], "0.5", "0.5", "1/2"), tie, {1, 1}), Verdict::refuted,
         "count");
  expect(changed(claiming(originals()[direct], "-9", "9"), "/witness/counts/3", {5, 5}), Verdict::refuted,
         "count");
  expect(changed(claiming(originals()[direct], "-9", "9"), "/witness/reach/0", 1), Verdict::refuted, "reach");
  const int turns = originals()[orbit]["witness"]["lower"]["turns"];
  expect(changed(originals()[orbit], "/witness/lower/turns", turns + 1), Verdict::refuted, "orbit");
  expect(changed(claiming(originals()[marks], "0.5", "0.5"), "/witness/counts/1", 2), Verdict::refuted,
         "count");
  expect(changed(claiming(originals()[marks], "0.5", "0.5"), "/witness/law", {"1/2", "1/2"}), Verdict::refuted,
         "law");
  expect(changed(originals()[additive], "/witness/window/0", 1000), Verdict::refuted, "window");
}

BOOST_AUTO_TEST_CASE(a_cut_that_passes_a_collision_is_refuted) {
  const Json towers = claiming(produce("staircase", "--width 1e-14"), "-9", "9");
  const Json flat = towers.flatten();
  int tried = 0;
  for (const auto& [pointer, cut] : flat.items()) {
    if (!pointer.starts_with("/witness") || !pointer.ends_with("/cuts/1")) continue;
    Json moved = changed(towers, pointer, cut.get<std::string>() + " + 2e-13");
    expect(changed(moved, pointer.substr(0, pointer.size() - 1) + "0", cut.get<std::string>() + " + 1e-13"),
           Verdict::refuted, "count");
    ++tried;
  }
  BOOST_CHECK_GT(tried, 0);
}

BOOST_AUTO_TEST_CASE(towers_must_fill_the_base_once) {
  const Json loose = claiming(originals()[gap], "-9", "9");
  expect(changed(loose, "/witness/families/0/towers/0/laps", 2), Verdict::malformed, "laps");
  Json altered = loose;
  altered["witness"]["families"].push_back(loose["witness"]["families"][0]);
  expect(altered, Verdict::refuted, "disjoint");
  altered = loose;
  altered["witness"]["families"][0]["towers"].erase(1);
  expect(altered, Verdict::refuted, "total length");
  expect(changed(loose, "/system/base/angle", "golden + 1e-30"), Verdict::undecided, "first-return");

  // Two floors over half of the circle have total length 1, but the identity lays one on the other.
  altered = changed(claiming(originals()[one_floor], "1", "1"), "/system/base/angle", "0");
  altered["witness"]["families"][0]["towers"] = Json::parse(
      R"([{"height": 2, "laps": 1, "strips": [{"to": "1/2", "segments": [{"top": 2, "cuts": [], "counts": [[2, 2]]}]}]}])");
  expect(altered, Verdict::undecided, "first-return");
}

BOOST_AUTO_TEST_CASE(a_changed_system_or_value_is_refuted) {
  const std::vector<std::tuple<Original, std::string, Json>> changes{
      {refined, "/system/parameters/a", "0.11"},
      {refined, "/system/fibre/beta", "frac(pi*w)/4 + a"},
      {refined, "/accelerate", 2},
      {refined, "/lift", {{"q", "0"}, {"alpha", "0.2"}}},
      {one_floor, "/lift", "standard"},
      {one_floor, "/system/fibre/beta", "if(w < 1/2 - 1e-40, 1, if(w < 3/4, 0, -1))"},
      {gap, "/exact", "1 - golden + 1e-40"},
      {gap, "/system/parameters/E", "0"},
      {orbit, "/system/parameters/b", "0.31"},
      {orbit, "/system/parameters/k", "1.000000000000000000001"},
      {direct, "/system/parameters/a", "0.6"},
      {markov, "/system/base/transitions/0", {"0.5", "0.5"}},
      {additive, "/system/fibre/beta", "0.25 + w"},
      {marks, "/system/base/values/1", "1.4"},
      {plateau, "/system/fibre/beta", "3*b"},
      {plateau, "/system/fibre/alpha", "1/2 + 11*b"},
      {plateau, "/lift", "standard"},
      {plateau, "/witness/to", "0.2"},
      {plateau, "/witness/from", "-0.2"},
      {plateau, "/witness/spans/0/lower/at", "0"},
      {plateau, "/witness/spans/1/upper/shift", "1/50"},
      {plateau, "/witness/spans/1/upper/shift", "-1/30"},
      {plateau, "/witness/beyond/0/at", "1/3"}};
  for (const auto& [original, pointer, value] : changes) {
    BOOST_TEST_CONTEXT(pointer << " = " << value) {
      expect(changed(originals()[original], pointer, value), Verdict::refuted);
    }
  }
  expect(changed(originals()[plateau], "/system/fibre/beta", "b + (b == 0.01)/2"), Verdict::undecided,
         "continuous");
  expect(changed(originals()[additive], "/system/fibre/beta", "0.2 + w + 50*w^2"), Verdict::undecided,
         "additive");
}

BOOST_AUTO_TEST_CASE(broken_files_are_malformed) {
  const Json& original = originals()[one_floor];
  const std::string text = original.dump();
  for (std::size_t size = 0; size < text.size(); ++size)
    BOOST_CHECK(check(text.substr(0, size)).verdict == Verdict::malformed);
  expect(changed(original, "/format", 2), Verdict::malformed, "version");
  for (const char* pointer : {"/lower", "/exact", "/system/fibre/beta", "/witness/kind"})
    expect(changed(original, pointer, "NaN"), Verdict::malformed);
  for (const char* pointer :
       {"/witness/families", "/witness/families/0/towers", "/witness/families/0/marks/lower"}) {
    expect(changed(original, pointer, Json::array()), Verdict::malformed);
  }
  expect(changed(original, "/assumptions", {"everything"}), Verdict::malformed);
}

BOOST_AUTO_TEST_CASE(absurd_sizes_and_depths_are_refused) {
  constexpr std::size_t depth = 100'000;
  const std::string nest = std::string(depth, '[') + std::string(depth, ']');
  expect_rejection(nest);
  expect_rejection(R"({"format": 1, "system": )" + nest + "}");
  const Json& original = originals()[orbit];
  for (const std::string& formula :
       {std::string(depth, '(') + "1" + std::string(depth, ')'), std::string(depth, '-') + "1",
        std::string("((10^9999)^9999)^9999"), std::string("exp(exp(exp(exp(10))))"),
        std::string("(1 + pi + e)^9999"), std::string("1e99999999999999999999")}) {
    expect_rejection(changed(original, "/system/parameters/b", formula).dump());
  }
  Json doubling = original;
  for (int i = 0; i < 2000; ++i) {
    const std::string next = "p" + std::to_string(i + 1);
    doubling["system"]["parameters"]["p" + std::to_string(i)] =
        std::string("sin(").append(next).append(") + cos(").append(next).append(")");
  }
  doubling["system"]["parameters"]["p2000"] = "1";
  expect_rejection(doubling.dump());
  expect_rejection(changed(claiming(original, "-9", "9"), "/witness/upper/periods", 1LL << 40).dump());
  expect(changed(originals()[markov], "/witness/marks", 1LL << 32), Verdict::malformed);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotcert::checker::test
