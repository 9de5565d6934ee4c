// `certify`, `crosscheck` and their certificates, on systems whose rotation numbers are known by construction.
#include <fmt/core.h>
#include <unistd.h>

#include <boost/test/unit_test.hpp>
#include <fstream>
#include <sstream>

#include "checker/check.hpp"
#include "oracle.hpp"
#include "rotcert/report.hpp"
#include "systems.hpp"

namespace rotcert::test {
namespace {

using Kind = Base::Kind;

constexpr std::uint64_t work_limit = 3'000'000;

// A function of the base with values in [0, 1], and a formula for its mean.
struct Shape {
  std::string formula;
  std::string mean;
};

Shape random_shape(Random& random, const Base& base) {
  const auto shape = random.pick<Shape>({{"{u}", "1/2"},
                                         {"{u}^2", "1/3"},
                                         {"sqrt({u})", "2/3"},
                                         {"{u} < 1/4", "1/4"},
                                         {"{u} >= 1/3", "2/3"},
                                         {"frac(3*{u})", "1/2"},
                                         {"abs(2*{u} - 1)", "1/2"},
                                         {"sin(pi*{u})", "2/pi"}});
  Generator generator = base.generator(random);
  const auto at = [&](const std::string& u) {
    return "(" + generator.write(shape.formula, 0, {{"u", u}}) + ")";
  };
  if (!base.is_finite()) return {at(random.pick(base.variables)), shape.mean};
  std::string mean = "0";
  for (std::size_t state = 0; state < base.states.size(); ++state)
    mean += fmt::format(" + {}*{}", base.law[state].get_str(), at(base.states[state].get_str()));
  return {at(base.variables.empty() ? "0" : "w"), mean};
}

struct Known {
  SystemText system;
  std::string value;
};

// The lift of a Moebius map of the circle. That with -r is its inverse.
std::string moebius(const std::string& x, const std::string& r) {
  return fmt::format("({0} + atan({1}*sin(2*pi*({0}))/(1 - {1}*cos(2*pi*({0}))))/pi)", x, r);
}

// Each is conjugate to the rotations by `angle`, which is in (0, 1), by one map for all w.
Table conjugate_of_rotation(Random& random, Generator& generator, const std::string& angle) {
  switch (random.below(6)) {
    case 0: return arnold_fibre(generator.write("{zero@w}", 1), angle);
    case 1: return linear_fibre(angle, generator.write("1/3 + {zero@w}", 0), angle + " + 1/3");
    case 2: return formula_fibre(fmt::format("mod(x + 2*pi*({} + 2), 2*pi)", angle), "2*pi");
    case 3: return formula_fibre(moebius(moebius("x", "(-1/8)") + " + " + angle, "(1/8)"));
    case 4: return formula_fibre(generator.write("{same}", 2, {{"f", "x + " + angle}}));
    default: break;
  }
  const std::string shear = random.pick({"0", "1/2", "(-1)"});
  const std::string cosine = "cos(pi*" + angle + ")";
  const std::string sine = "sin(pi*" + angle + ")";
  return matrix_fibre(fmt::format("{} + {}*{}", cosine, shear, sine),
                      fmt::format("-(1 + ({})^2)*{}", shear, sine), sine,
                      fmt::format("{} - {}*{}", cosine, shear, sine));
}

Known known_system(Random& random, const Base& base) {
  Generator generator = base.generator(random);
  const std::string constant = random.pick({"1/8", "1/4", "1/3", "0.3", "golden/2"});
  switch (random.below(8)) {
    case 0: {
      const LockedSystem locked = locked_system(random, base);
      return {locked.system, mean_of(locked.turns, base).get_str()};
    }
    case 1: {
      const std::string potential = generator.write("{same@w}", 2, {{"f", "1"}});
      return {{base, schroedinger_fibre(fmt::format("1 + 2*cos(pi*{})", constant), potential)}, constant};
    }
    case 2: {
      // Slopes s on [0, 1/5) and t after it: the share of steps in the second piece balances their logarithms.
      const std::string start = generator.write("{same@w}", 1, {{"f", constant}});
      return {{base, linear_fibre(start, "1/5", "1")},
              fmt::format("log(5*(1 - {0}))/(log(5*(1 - {0})) - log(5*{0}/4))", constant)};
    }
    default: break;
  }
  const Shape shape = random_shape(random, base);
  const std::string angle =
      generator.write("{same@w}", random.between(0, 1), {{"f", constant + " + " + shape.formula + "/2"}});
  return {{base, conjugate_of_rotation(random, generator, angle)},
          fmt::format("{} + ({})/2", constant, shape.mean)};
}

std::optional<Certified> try_to_certify(const SystemText& system, Random& random,
                                        std::uint64_t accelerate = 1) {
  const bool is_cheap = system.base.kind == Kind::none || system.base.kind == Kind::periodic;
  const char* width = is_cheap ? "1e-3" : system.base.variables.size() > 1 ? "0.4" : "0.1";
  const bool is_direct = !system.base.piece_ends.empty() && random.one_in(3);
  const System read = system.read();
  try {
    return certify(read, {.width = fmt::format("{}*{}", accelerate, width),
                          .method = is_direct ? Method::direct : Method::automatic,
                          .accelerate = accelerate,
                          .control = brief_control()});
  } catch (const InputError&) {
    return std::nullopt;
  }
}

bool is_cut_short(const Certified& result) { return result.stop == Stop::interrupted; }

std::string text_of(const Enclosure& enclosure) {
  return fmt::format("[{}, {}]", enclosure.lower.decimal(), enclosure.upper.decimal());
}

bool excludes(const Enclosure& enclosure, const Value& value) {
  return is_surely_less(value, Oracle(enclosure.lower.decimal()).at()) ||
         is_surely_less(Oracle(enclosure.upper.decimal()).at(), value);
}

void expect_value(const Certified& result, const Value& truth) {
  if (!truth.is_number()) fail("the oracle has no value");
  if (excludes(result.enclosure, truth))
    fail("a false enclosure", text_of(result.enclosure) + " for " + truth.text());
  if (result.exact && surely_differ(Oracle(*result.exact).at(), truth))
    fail("a false exact value", *result.exact + " for " + truth.text());
}

std::string certificate_of(const Certified& result) {
  const auto file = std::filesystem::temp_directory_path() / fmt::format("rotcert-random-{}.json", getpid());
  write_certificate(result, file);
  std::ostringstream text;
  text << std::ifstream(file).rdbuf();
  std::filesystem::remove(file);
  return text.str();
}

// rotcert writes each key of a certificate on a line of its own.
std::string with_field(std::string certificate, const std::string& key, const std::string& value) {
  const std::string opening = fmt::format("\n\"{}\": ", key);
  const std::size_t line = certificate.find(opening);
  if (line == std::string::npos) fail("a certificate has another layout", key);
  const std::size_t from = line + opening.size();
  return certificate.replace(from, certificate.find(",\n", from) - from, value);
}

void expect_rejection(const std::string& certificate, const std::string& fault) {
  if (checker::check(certificate, {.work_limit = work_limit}).verdict == checker::Verdict::verified)
    fail(fault, certificate);
}

}  // namespace

RANDOM_SUITE(known_values, {7, 30}) {
  Random& random = trial.random;
  const Known known = known_system(random, any_base(random));
  trial.input = known.system.toml() + "has the value " + known.value;
  const Value truth = Oracle(known.value).at();
  const int accelerate = random.pick({1, 1, 1, 3});
  const std::optional<Certified> result = try_to_certify(known.system, random, accelerate);
  if (!result) return Outcome::refused;
  if (is_cut_short(*result)) return Outcome::undecided;
  expect_value(*result, accelerate * truth);

  const std::string error = random.pick({"0", "1/8", "-1/8", "1", "-1"});
  const Crosschecked checked = crosscheck(known.system.read(), fmt::format("{} + {}", known.value, error),
                                          {.tolerance = "1/2", .control = brief_control()});
  if (is_cut_short(checked.certified)) return Outcome::undecided;
  expect_value(checked.certified, truth);
  if (checked.verdict == (abs(Fraction(error)) < 1 ? Verdict::refuted : Verdict::confirmed))
    fail("a false verdict of crosscheck", "on a value that is off by " + error);
  return checked.verdict == Verdict::undecided ? Outcome::undecided : Outcome::accepted;
}

RANDOM_SUITE(wrapped_maps, {15, 10}) {
  Random& random = trial.random;
  const LockedSystem locked =
      wrapped_system(random, base_of(random.pick({Kind::periodic, Kind::iid, Kind::markov}), random));
  trial.input = locked.system.toml();
  const std::optional<Certified> result = try_to_certify(locked.system, random);
  if (!result) return Outcome::refused;
  if (is_cut_short(*result)) return Outcome::undecided;
  expect_value(*result, mean_of(locked.turns, locked.system.base));
  return Outcome::accepted;
}

// x -> -x takes rho to -rho, and to 1 - rho for the standard lift of a matrix that moves the direction 0.
RANDOM_SUITE(mirror_images, {3, 30}) {
  Random& random = trial.random;
  const Base base = any_base(random);
  Generator generator = base.generator(random);
  const std::string u = generator.write("{unit@w}", 1);
  const std::string v = generator.write("{unit@w}", 0);
  const auto fibre = [&, kind = random.below(5)](const std::string& sign) -> std::pair<Table, int> {
    switch (kind) {
      case 0: return {arnold_fibre(v + "*0.9", sign + u), 0};
      case 1: return {formula_fibre(fmt::format("x + {0}({1} + {2}*cos(2*pi*x)/8)", sign, u, v)), 0};
      case 2: return {linear_fibre(sign + u, "1/2", fmt::format("1/2 + {0}({1} + {2}/3)", sign, u, v)), 0};
      case 3: return {matrix_fibre(u, sign + "(-1)", fmt::format("{}(1 + {}/2)", sign, v), "0"), 1};
      default: return {schroedinger_fibre(sign + "1/2", sign + "2*" + u), 1};
    }
  };
  const auto [keys, sum] = fibre("");
  const SystemText system{base, keys};
  const SystemText mirror{base, fibre("-").first};
  trial.input = system.toml() + "has the mirror image\n" + mirror.toml();
  const std::optional<Certified> left = try_to_certify(system, random);
  if (!left) return Outcome::refused;
  const std::optional<Certified> right = try_to_certify(mirror, random);
  if (!right) return Outcome::refused;
  if (is_cut_short(*left) || is_cut_short(*right)) return Outcome::undecided;
  const auto total = [](const auto& a, const auto& b) {
    return Oracle(a.decimal()).at() + Oracle(b.decimal()).at();
  };
  if (is_surely_less(sum, total(left->enclosure.lower, right->enclosure.lower)) ||
      is_surely_less(total(left->enclosure.upper, right->enclosure.upper), sum)) {
    fail("mirror images disagree", text_of(left->enclosure) + " and " + text_of(right->enclosure));
  }
  return Outcome::accepted;
}

// What rotcert writes must verify, but not for another system or with another claim.
RANDOM_SUITE(certificates, {5, 30}) {
  Random& random = trial.random;
  const Base base = random_base(random);
  Generator generator = base.generator(random);
  const SystemText system = random.one_in(2) ? known_system(random, base).system
                                             : SystemText{base, random_fibre(random, generator).keys};
  trial.input = system.toml();
  const std::optional<Certified> result = try_to_certify(system, random);
  if (!result) return Outcome::refused;
  if (is_cut_short(*result)) return Outcome::undecided;
  const std::string certificate = certificate_of(*result);
  const checker::Report report = checker::check(certificate, {.work_limit = work_limit});
  if (report.text.ends_with("within the work limit")) return Outcome::undecided;
  if (report.verdict != checker::Verdict::verified) {
    const bool is_hypothesis = report.text.find("hypothesis") != std::string::npos;
    fail(fmt::format("the checker {} {} of rotcert's",
                     report.verdict == checker::Verdict::undecided ? "cannot prove" : "denies",
                     is_hypothesis ? "a hypothesis" : "a witness"),
         report.text);
  }

  const Known other = known_system(random, base);
  if (excludes(result->enclosure, Oracle(other.value).at())) {
    const std::string moved = with_field(certificate, "system", other.system.json());
    expect_rejection(with_field(moved, "lift", in_quotes("given")), "it verifies for another system");
  }
  const std::string beyond = fmt::format("({}) + 1e-30", result->enclosure.upper.decimal());
  const std::string widened = with_field(certificate, "upper", in_quotes("1000"));
  expect_rejection(with_field(widened, "exact", in_quotes(beyond)), "it verifies with another claim");
  return Outcome::accepted;
}

}  // namespace rotcert::test
