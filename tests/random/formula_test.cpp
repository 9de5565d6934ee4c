// Formulas without any promise against the oracle, at and near their singular points.
#include <fmt/core.h>

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "generator.hpp"
#include "internals.hpp"
#include "oracle.hpp"
#include "rotcert/error.hpp"

namespace rotcert::test {
namespace {

struct Place {
  Fraction x;
  Fraction w;

  [[nodiscard]] Point point() const { return {{"x", x}, {"w", w}}; }
  [[nodiscard]] std::string text() const { return fmt::format("x = {}, w = {}", x.get_str(), w.get_str()); }
};

std::string text_of(const Box& box) {
  return fmt::format("x in [{}, {}], w in [{}, {}]", box.x.from.get_str(), box.x.to.get_str(),
                     box.w.from.get_str(), box.w.to.get_str());
}

bool misses(const Enclosed& enclosed, const Value& value) {
  return (enclosed.lower && is_surely_less(value, *enclosed.lower)) ||
         (enclosed.upper && is_surely_less(*enclosed.upper, value));
}

std::string mismatch(const Enclosed& enclosed, const Value& value, const std::string& where) {
  return fmt::format("{} gives [{}, {}] for {} with {}", enclosed.source,
                     enclosed.lower ? enclosed.lower->get_d() : -HUGE_VAL,
                     enclosed.upper ? enclosed.upper->get_d() : HUGE_VAL, value.text(), where);
}

struct Sample {
  explicit Sample(Case& trial)
      : random(trial.random),
        generator(random, {"w"}, true),
        formula(generator.write("{wild}", random.between(2, 4))),
        typed(formula) {
    trial.input = formula;
  }

  Place place() { return {generator.any_point(), generator.any_point()}; }

  Span proper_span() {
    const Fraction centre = generator.any_point();
    const Fraction size = Fraction(1) >> random.pick({1U, 2U, 3U, 10U, 30U});
    const int side = random.between(-1, 1);
    return {side > 0 ? centre : centre - size, side < 0 ? centre : centre + size};
  }

  Span span() {
    if (random.one_in(2)) return proper_span();
    const Fraction point = generator.any_point();
    return {point, point};
  }

  // The ends and the middle are where a span has its singular point.
  Fraction point_in(const Span& range) {
    return range.from + (range.to - range.from) * fraction(random.pick({0, 0, 7, 7, 14, 14, 3}), 14);
  }

  Random& random;
  Generator generator;
  std::string formula;
  Oracle typed;
};

// The library may refuse a formula only if a constant in it is undefined, and the formula with it.
Outcome test_formula(Case& trial, Outcome (*test)(Sample&, const Rewritten&)) {
  Sample sample(trial);
  try {
    return test(sample, Rewritten(sample.formula));
  } catch (const HypothesisError& error) {
    const Place place = sample.place();
    if (sample.typed.at(place.point()).is_number())
      fail("a formula with a value is refused", fmt::format("{}: {}", place.text(), error.what()));
  } catch (const InputError&) {
    // A tape may refuse an undefined constant in a branch of an `if`.
    return Outcome::refused;
  }
  return Outcome::refused;
}

void expect_value(const std::string& step, const Rewritten& form, const Place& place, const Value& truth) {
  const std::string text = form.text();
  const Value value = Oracle(text).at(place.point());
  if (!value.is_undefined() && !surely_differ(value, truth)) return;
  fail(step + (value.is_undefined() ? " loses a value" : " changes a value"),
       fmt::format("{} is {} and not {} at {}", text, value.text(), truth.text(), place.text()));
}

Outcome test_rewriting(Sample& sample, const Rewritten& rewritten) {
  Outcome outcome = Outcome::undecided;
  for (int i = 0; i < 4; ++i) {
    const Place place = sample.place();
    const Value truth = sample.typed.at(place.point());
    Value all_hold = 1;
    for (const std::string& condition : rewritten.conditions())
      all_hold = all_hold * Oracle(condition).at(place.point());
    if (truth.is_undefined() && all_hold.sign() == 1) fail("a domain condition is missing", place.text());
    if (!truth.is_number()) continue;
    if (all_hold.sign() == 0) fail("a domain condition is too strict", place.text());
    expect_value("rewriting", rewritten, place, truth);
    const Rewritten half = rewritten.substituted('w', Rewritten(place.w.get_str()));
    expect_value("substitution", half, place, truth);
    expect_value("substitution", half.substituted('x', Rewritten(place.x.get_str())), place, truth);
    const Rewritten line(fmt::format("w + {}", Fraction(place.x - place.w).get_str()));
    expect_value("substitution", rewritten.substituted('x', line), place, truth);
    outcome = Outcome::accepted;
  }
  return outcome;
}

Outcome test_enclosures(Sample& sample, const Rewritten& rewritten) {
  const Oracle form(rewritten.text());
  Outcome outcome = Outcome::undecided;
  for (int i = 0; i < 3; ++i) {
    const Box box{sample.span(), sample.span()};
    const std::vector<Enclosed> enclosures = rewritten.enclosures(box);
    for (int j = 0; j < 3; ++j) {
      const Place place{sample.point_in(box.x), sample.point_in(box.w)};
      const Value truth = sample.typed.at(place.point());
      const bool is_undefined = !truth.is_number() && form.at(place.point()).is_undefined();
      const std::string where = place.text() + "; " + text_of(box);
      for (const Enclosed& enclosed : enclosures) {
        if (misses(enclosed, truth)) fail("a range misses a value", mismatch(enclosed, truth, where));
        if (enclosed.defined && is_undefined)
          fail("an undefined form is called defined",
               mismatch(enclosed, truth, where) + "; " + rewritten.text());
        if (enclosed.defined && truth.is_number()) outcome = Outcome::accepted;
      }
    }
  }
  return outcome;
}

Outcome test_derivatives(Sample& sample, const Rewritten& rewritten) {
  Outcome outcome = Outcome::undecided;
  for (const char variable : {'x', 'w', 'x', 'w'}) {
    const Span along = sample.proper_span();
    const Fraction other = sample.generator.any_point();
    const Box box = variable == 'x' ? Box{along, {other, other}} : Box{{other, other}, along};
    const auto is_continuous = [](const Enclosed& enclosed) { return enclosed.defined && enclosed.continuous; };
    if (std::ranges::none_of(rewritten.enclosures(box), is_continuous)) continue;
    const auto value_at = [&](const Fraction& t) {
      return sample.typed.at((variable == 'x' ? Place{t, other} : Place{other, t}).point());
    };
    const Fraction middle = (along.from + along.to) / 2;
    const Value centre = value_at(middle);
    const std::vector<Enclosed> slopes = rewritten.derivative(variable).enclosures(box);
    for (const Fraction& end : {along.from, along.to}) {
      const Value quotient = (value_at(end) - centre) / Fraction(end - middle);
      for (const Enclosed& slope : slopes) {
        if (misses(slope, quotient))
          fail("a derivative misses a difference quotient", mismatch(slope, quotient, text_of(box)));
        if (quotient.is_number() && slope.lower && slope.upper) outcome = Outcome::accepted;
      }
    }
  }
  return outcome;
}

Outcome test_kernels(Sample& sample, const Rewritten& rewritten) {
  std::vector<Lane> lanes(6);
  for (Lane& lane : lanes) {
    const Place place = sample.place();
    lane = {std::min(place.x.get_d(), std::nextafter(1.0, 0.0)), place.w.get_d(),
            sample.random.pick({0.0, 0.0, 0x1p-52, 0x1p-20, 0x1p-3})};
    lane.w += lane.radius * sample.random.between(-1, 1);
  }
  const std::vector<std::vector<Enclosed>> images = rewritten.images(lanes);
  Outcome outcome = Outcome::undecided;
  for (std::size_t i = 0; i < lanes.size(); ++i) {
    const Lane& lane = lanes[i];
    for (int side = lane.radius > 0 ? -1 : 1; side <= 1; ++side) {
      const Place place{lane.x, Fraction(lane.w) + side * Fraction(lane.radius)};
      const Value truth = sample.typed.at(place.point());
      if (!is_surely_less(truth * truth, Rewritten::largest_image * Rewritten::largest_image)) continue;
      for (const Enclosed& image : images[i]) {
        if (misses(image, truth)) {
          fail("a bracket misses an image",
               mismatch(image, truth,
                        fmt::format("{} in the ball {} +- {}", place.text(), lane.w, lane.radius)));
        }
      }
      if (misses(images[i].front(), truth + 1)) outcome = Outcome::accepted;
    }
  }
  return outcome;
}

}  // namespace

RANDOM_SUITE(simplifier, {150, 60}) { return test_formula(trial, test_rewriting); }
RANDOM_SUITE(enclosures, {160, 60}) { return test_formula(trial, test_enclosures); }
RANDOM_SUITE(derivatives, {150, 50}) { return test_formula(trial, test_derivatives); }
RANDOM_SUITE(kernels, {140, 50}) { return test_formula(trial, test_kernels); }

}  // namespace rotcert::test
