// The hypotheses and `count`, against the oracle's own lift of each fibre.
#include <fmt/core.h>

#include <algorithm>
#include <boost/test/unit_test.hpp>

#include "internals.hpp"
#include "oracle.hpp"
#include "rotcert/count.hpp"
#include "systems.hpp"

namespace rotcert::test {
namespace {

using Kind = Base::Kind;

constexpr std::size_t orbit_steps = 24;

bool is_refutation(const InputError& error) {
  const auto* hypothesis = dynamic_cast<const HypothesisError*>(&error);
  return hypothesis != nullptr && hypothesis->status() == HypothesisError::Status::refuted;
}

// What the oracle sees of a map's hypotheses.
struct Sight {
  bool is_judged = false;
  std::string fault{};
  std::string where{};
};

Sight look_along(const Oracle& lift, Point point, std::vector<Fraction> xs) {
  std::string where;
  for (const auto& [name, value] : point) where += fmt::format("{} = {}, ", name, value.text());
  std::erase(xs, 1);
  std::sort(xs.begin(), xs.end());
  point.insert_or_assign("x", 0);
  const Value start = lift.at(point);
  Value last = start;
  bool is_judged = true;
  for (const Fraction& x : xs) {
    point.insert_or_assign("x", x);
    const Value image = lift.at(point);
    if (image.is_undefined()) return {true, "is undefined", where + "x = " + x.get_str()};
    if (is_surely_less(image, last) || is_surely_less(start + 1, image))
      return {true, "decreases", where + "x = " + x.get_str()};
    is_judged = is_judged && image.is_number();
    last = image;
  }
  return {is_judged};
}

// In every state of a finite base, and at generic points of a continuous one.
Sight look_at(const Oracle& lift, const Base& base, Generator& generator) {
  bool is_judged = false;
  for (std::size_t i = 0; i < (base.is_finite() ? base.states.size() : 3); ++i) {
    Point point;
    std::vector<Fraction> xs{0};
    for (const std::string& variable : base.variables) {
      const Fraction w = base.is_finite() ? base.states[i] : generator.generic_point();
      point.emplace(variable, w);
      xs.insert(xs.end(), {w, w / 2});
    }
    for (int j = 0; j < 8; ++j) xs.push_back(generator.any_point());
    Sight sight = look_along(lift, point, xs);
    if (!sight.fault.empty()) return sight;
    is_judged = is_judged || sight.is_judged;
  }
  return {is_judged};
}

struct BaseOrbit {
  Base base;
  Orbit orbit;
  std::vector<Fraction> points{};
};

// On a continuous base it starts at a singular point, or meets one later.
BaseOrbit follow(const Base& base, Random& random, Generator& generator) {
  BaseOrbit path{base, {.steps = orbit_steps}};
  const Fraction angle(random.pick({"1/16", "3/8", "1/6", "1/10", "5/101"}));
  Fraction w = generator.singular_point();
  if (base.kind == Kind::rotation) {
    path.base.keys.back().second = in_quotes(angle.get_str());
    w -= angle * random.between(0, 5);
  }
  if (base.kind == Kind::expanding) {
    path.base.keys.back().second = in_quotes("2");
    w = (w + 5) / 8;
  }
  for (std::size_t step = 0; step < orbit_steps; ++step) {
    if (base.kind == Kind::uniform) {
      w = random.one_in(8) ? generator.singular_point() : generator.generic_point();
      path.orbit.symbols.emplace_back(w.get_str());
    } else if (base.kind == Kind::iid || base.kind == Kind::markov) {
      const std::size_t state = random.below(base.states.size());
      w = base.states[state];
      path.orbit.symbols.emplace_back(state + 1);
    } else if (base.is_finite()) {
      w = base.states[step % base.states.size()];
    } else {
      if (step > 0) w += base.kind == Kind::rotation ? angle : w;
      w -= whole_part(w);
      if (step == 0) path.orbit.w0 = {w.get_str()};
    }
    path.points.push_back(w);
  }
  return path;
}

struct Tally {
  Value binary = 0;
  Value visits = 0;
  Value classical = 0;
  std::optional<Fraction> undefined_at{};
};

// Each count is the turns that the orbit makes past a point z, beyond those that the image of z makes.
Tally tally(const Oracle& lift, const std::vector<Fraction>& points, const Fraction& x0, const Fraction& z) {
  Tally total;
  Value x = x0;
  for (const Fraction& w : points) {
    const auto image_of = [&](const Value& from) { return lift.at({{"x", from}, {"w", w}}); };
    const Value image = image_of(x);
    const Value of_zero = image_of(0);
    const Value of_z = image_of(z);
    if ((image + of_zero + of_z).is_undefined()) return {.undefined_at = w};
    total.binary = total.binary + floor_of(image) - floor_of(of_zero);
    total.visits = total.visits + floor_of(image - z) - floor_of(x - z) - floor_of(of_z - z);
    x = image - floor_of(image);
  }
  total.classical = (total.binary + x - x0) / Fraction(points.size());
  return total;
}

void expect_within(const std::string& name, const Value& lower, const Value& upper, const Value& truth) {
  if (is_surely_less(truth, lower) || is_surely_less(upper, truth))
    fail("a false " + name, fmt::format("[{}, {}] for {}", lower.text(), upper.text(), truth.text()));
}

}  // namespace

RANDOM_SUITE(valid_maps, {25, 40}) {
  const Base base = random_base(trial.random);
  Generator generator = base.generator(trial.random);
  const Fibre fibre = random_fibre(trial.random, generator);
  const SystemText system{base, fibre.keys};
  trial.input = system.toml();
  const Sight sight = look_at(Oracle(fibre.lift), base, generator);
  if (!sight.fault.empty()) fail("the generator is wrong: its valid map " + sight.fault, sight.where);
  const System read = system.read();
  try {
    prove_hypotheses(read);
  } catch (const HypothesisError& error) {
    if (is_refutation(error)) fail("a valid map is refuted for " + error.hypothesis(), error.what());
    return Outcome::undecided;
  } catch (const InputError&) {
    return Outcome::refused;
  }
  return Outcome::accepted;
}

RANDOM_SUITE(bounded_coefficients, {5, 90}) {
  const Base base = base_of(trial.random.pick({Kind::rotation, Kind::uniform}), trial.random);
  const SystemText system{base, arnold_fibre("1/2", base.generator(trial.random).write("{bounded@w}", 0))};
  trial.input = system.toml();
  try {
    prove_hypotheses(system.read());
  } catch (const InputError& error) {
    fail("a bounded coefficient is refused", error.what());
  }
  return Outcome::accepted;
}

RANDOM_SUITE(accepted_maps, {20, 20}) {
  Random& random = trial.random;
  const Base base = random_base(random);
  Generator generator = base.generator(random);
  const Fibre fibre =
      random_fibre(random, generator, "{wild@w}",
                   random.pick({"{wild@w}", "0*{wild}", "x*(1 - x)*{wild}/4", "{null}", "{flaw}"}));
  const SystemText system{base, fibre.keys};
  trial.input = system.toml();
  const System read = system.read();
  try {
    prove_hypotheses(read);
  } catch (const InputError& error) {
    return is_refutation(error) ? Outcome::refused : Outcome::undecided;
  }
  const Sight sight = look_at(Oracle(fibre.lift), base, generator);
  if (!sight.fault.empty()) fail("an accepted map " + sight.fault, sight.where);
  return sight.is_judged ? Outcome::accepted : Outcome::undecided;
}

RANDOM_SUITE(counts, {20, 20}) {
  Random& random = trial.random;
  const Base base = base_of(random.pick({Kind::rotation, Kind::rotation, Kind::rotation, Kind::uniform,
                                         Kind::expanding, Kind::periodic, Kind::markov, Kind::none}),
                            random);
  Generator generator = base.generator(random);
  const Fibre fibre = random_fibre(random, generator);
  BaseOrbit path = follow(base, random, generator);
  const Fraction x0(random.pick({"0", "0", "1/2", "1/4", "2/7"}));
  // Any other z calls for a search for fixed points, which is slow over a continuous base.
  const Fraction z(base.is_finite() ? random.pick({"0", "1/2", "1/3"}) : "0");
  path.orbit.x0 = x0.get_str();
  path.orbit.z = z.get_str();
  path.orbit.lift = Lift::standard();
  const SystemText system{path.base, fibre.keys};
  trial.input = fmt::format("{}x0 = {}, z = {}, w =", system.toml(), x0.get_str(), z.get_str());
  for (const Fraction& w : path.points) trial.input += " " + w.get_str();

  const Tally truth = tally(Oracle(fibre.lift), path.points, x0, z);
  if (!truth.binary.is_number()) return Outcome::undecided;
  const System read = system.read();
  Counted counted;
  try {
    counted = count(read, {.orbit = path.orbit, .width = "1e-3", .control = brief_control()});
  } catch (const InputError&) {
    return Outcome::refused;
  }
  if (counted.stop == Stop::interrupted) return Outcome::undecided;
  if (truth.undefined_at) {
    if (!counted.binary.is_decided()) return Outcome::undecided;
    fail("a count through a point where the map is undefined",
         fmt::format("{}, through w = {}", counted.binary.lower, truth.undefined_at->get_str()));
  }
  expect_within("binary count", Fraction(counted.binary.lower), Fraction(counted.binary.upper), truth.binary);
  expect_within("count of visits", Fraction(counted.visits.lower), Fraction(counted.visits.upper),
                truth.visits);
  if (const std::optional<Enclosure>& average = counted.classical) {
    expect_within("classical average", Oracle(average->lower.decimal()).at(),
                  Oracle(average->upper.decimal()).at(), truth.classical);
  }
  return counted.binary.is_decided() ? Outcome::accepted : Outcome::undecided;
}

}  // namespace rotcert::test
