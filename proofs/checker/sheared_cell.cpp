// Lemma 24.2, in units of 2^-64. If the middle of a cell and the angle are each off by less than 2, then at the
// step i the cell is within
//     half_width + 2 (i + 1)   in w1,        half_height + |i - shear| half_width + 2 (i + 1)^2   in w2
// of the orbit that whole numbers give. The maps are monotone, so the image of a bound is a bound (Lemma 2.2).
#include "sheared_cell.hpp"

#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr long unit_bits = 64;
constexpr long skew_float_bits = 62;
constexpr int deepest_skew_split = 24;
constexpr std::size_t most_skew_parts = 1U << 14U;
constexpr std::size_t most_stretches = 4;
constexpr long middle_log2 = -32;

// Rounded down, modulo 1.
std::uint64_t in_units(const Rational& value) {
  return fmpz_get_ui(((value - value.floor()) * Rational(2).power(unit_bits)).floor().numerator());
}

// One or two ranges in [0, 1], of positive length, that cover an arc of the circle.
struct Arcs {
  std::array<Range, 2> parts;
  std::size_t count = 1;

  // The middle is rounded to a double, by less than 2^-52.
  Arcs(std::uint64_t middle, double radius) {
    const Range arc = exactly(static_cast<double>(middle) * 0x1p-64) + plus_or_minus(above(radius + 0x1p-52));
    parts[0] = radius < 0.49 ? within(arc, {0, 1}) : Range{0, 1};
    if (radius < 0.49 && arc.lower < 0) parts[count++] = {below(arc.lower + 1), 1};
    if (radius < 0.49 && arc.upper > 1) parts[count++] = {0, above(arc.upper - 1)};
  }
};

// Boxes that cover the images of a cell, step by step.
class CellOrbit {
 public:
  CellOrbit(const ShearedCell& cell, std::uint64_t angle)
      : angle_(angle),
        w1_(in_units(cell.across)),
        w2_(in_units(cell.up)),
        half_width_(range_of(interval::of(cell.half_width, unit_bits)).upper),
        half_height_(range_of(interval::of(cell.half_height, unit_bits)).upper),
        shear_(cell.shear) {}

  // Visits each box of the present step, and moves on. Unsigned sums wrap, as the torus does.
  template <std::invocable<const Range&, const Range&> Visit>
  void step(const Visit& visit) {
    const auto later = static_cast<double>(step_ + 1);
    const auto lean = static_cast<double>(std::abs(step_ - shear_));
    const Arcs across(w1_, raised(half_width_ + later * 0x1p-63));
    const Arcs up(w2_, raised(half_height_ + lean * half_width_ + later * later * 0x1p-63));
    for (std::size_t i = 0; i < across.count; ++i)
      for (std::size_t j = 0; j < up.count; ++j) visit(across.parts[i], up.parts[j]);
    w2_ += w1_;
    w1_ += angle_;
    ++step_;
  }

 private:
  std::uint64_t angle_;
  std::uint64_t w1_;
  std::uint64_t w2_;
  double half_width_;
  double half_height_;
  std::int64_t shear_;
  std::int64_t step_ = 0;
};

// A bound turns + fraction on a point of an orbit, with the fraction in [0, 1).
struct RoughBound {
  std::int64_t turns = 0;
  double fraction = 0;

  // The difference is exact unless the image is negative. Returns false if the image is out of range.
  [[nodiscard]] bool move_to(double image, Side side) {
    if (!(std::abs(image) < 0x1p21)) return false;
    const double whole = std::floor(image);
    turns += static_cast<std::int64_t>(whole);
    fraction = image - whole;
    if (image < 0 && image != whole)
      fraction = side == Side::lower ? std::max(below(fraction), 0.0) : above(fraction);
    if (fraction >= 1) *this = {turns + 1, 0};
    return true;
  }

  [[nodiscard]] bool shows(std::int64_t count, Side side) const {
    return side == Side::lower ? turns >= count : turns + (fraction > 0 ? 1 : 0) <= count;
  }
};

Interval exact_interval(const Range& range) {
  Interval result;
  for (const Side side : both_sides) arf_set_d(result[side].raw(), range[side]);
  return result;
}

// The two halves of the side that spreads the cell most.
std::array<ShearedCell, 2> halves_of(const ShearedCell& cell, std::int64_t steps, int depth) {
  const std::int64_t lean = std::max({std::abs(cell.shear), std::abs(steps - cell.shear), std::int64_t{2}});
  std::array parts{cell, cell};
  // Every fourth split is across, as the map may depend on w1 alone.
  const bool is_across = cell.half_width * lean > 2 * cell.half_height || depth % 4 == 3;
  for (const Side side : both_sides) {
    ShearedCell& part = parts[side == Side::lower ? 0 : 1];
    Rational& half = is_across ? part.half_width : part.half_height;
    half = half / 2;
    const Rational move = half * inward(side);
    if (is_across) part.across = part.across + move;
    part.up = is_across ? part.up - move * cell.shear : part.up + move;
  }
  return parts;
}

}  // namespace

SkewCounter::SkewCounter(const Expr& map, const Expr& angle, Interval lift_bounds)
    : map_(map),
      angle_(in_units(to_rational(enclose(angle, 2 * unit_bits).lower))),
      lift_bounds_(std::move(lift_bounds)) {
  if (!is_under(interval::width(enclose(angle, 2 * unit_bits)), -unit_bits)) undecided("the angle to 64 bits");
  if (const auto pieces = split_at_jumps(map, whole_fibre());
      pieces.size() > 1 && pieces.size() <= most_stretches) {
    for (const auto& [span, expr] : pieces) {
      const Range inside{range_of(enclose(span.from, unit_bits)).upper,
                         range_of(enclose(span.to, unit_bits)).lower};
      stretches_.push_back({inside, Tape({expr})});
    }
  }
  stretches_.push_back({all_doubles, Tape({map})});
}

double SkewCounter::work() const {
  const std::uint64_t before = work_done();
  Tape(stretches_[0].tape).run();
  return static_cast<double>(work_done() - before + 1);
}

Counts SkewCounter::in_doubles(const ShearedCell& cell, std::int64_t steps, Counts counts) const {
  const Range limits{arf_get_d(lift_bounds_.lower.raw(), ARF_RND_FLOOR),
                     arf_get_d(lift_bounds_.upper.raw(), ARF_RND_CEIL)};
  std::vector<Stretch> stretches = stretches_;
  CellOrbit orbit(cell, angle_);
  Bounds<RoughBound> points;
  for (std::int64_t step = 0; step < steps; ++step) {
    spend(2);
    Range image{unbounded, -unbounded};
    orbit.step([&](const Range& w1, const Range& w2) {
      for (const Side side : both_sides) {
        if (!counts[side]) continue;
        const double x = points[side].fraction;
        Tape& tape = std::ranges::find_if(stretches, [&](const Stretch& stretch) {
                       return stretch.inside.lower < x && x < stretch.inside.upper;
                     })->tape;
        tape.set(first_axis, w1);
        tape.set(first_axis + 1, w2);
        tape.set(fibre_variable, exactly(x));
        tape.run();
        const Range& range = tape.output(0).range;
        image = side == Side::lower ? Range{std::min(image.lower, range.lower), image.upper}
                                    : Range{image.lower, std::max(image.upper, range.upper)};
      }
    });
    for (const Side side : both_sides)
      if (counts[side] && !points[side].move_to(within(image, limits)[side], side)) return counts;
  }
  for (const Side side : both_sides)
    if (counts[side] && points[side].shows(*counts[side], side)) counts[side].reset();
  return counts;
}

std::optional<Rational> SkewCounter::bound_on(const ShearedCell& cell, std::int64_t steps, Side end) const {
  Evaluator map(map_, skew_float_bits);
  CellOrbit orbit(cell, angle_);
  OrbitBound point(0, end, skew_float_bits);
  bool is_finite = true;
  for (std::int64_t step = 0; step < steps && is_finite; ++step) {
    std::optional<OrbitBound> worst;
    orbit.step([&](const Range& w1, const Range& w2) {
      map.set(first_axis, exact_interval(w1));
      map.set(first_axis + 1, exact_interval(w2));
      OrbitBound next = point;
      is_finite = next.advance(map, lift_bounds_) && is_finite;
      if (!worst || (is_finite && (next.value() - worst->value()) * inward(end) < 0)) worst = next;
    });
    point = worst.value_or(point);
  }
  return is_finite ? std::optional(point.value()) : std::nullopt;
}

Counts SkewCounter::in_floats(const ShearedCell& cell, std::int64_t steps, Counts counts) const {
  for (const Side side : both_sides) {
    const auto bound = counts[side] ? bound_on(cell, steps, side) : std::nullopt;
    if (bound && (*bound - *counts[side]) * inward(side) >= 0) counts[side].reset();
  }
  return counts;
}

bool SkewCounter::fails_in_middle(ShearedCell cell, std::int64_t steps, const Counts& counts) const {
  for (Rational* half : {&cell.half_width, &cell.half_height}) *half = *half * Rational(2).power(middle_log2);
  return std::ranges::any_of(both_sides, [&](Side side) {
    const auto bound = counts[side] ? bound_on(cell, steps, opposite(side)) : std::nullopt;
    return bound && (*bound - *counts[side]) * inward(side) < 0;
  });
}

// Doubles settle most cells, and a few halvings nearly all. Arb's floats are far slower, but keep a tie in
// short binary numbers, so they are tried now and then. It goes breadth first, so that a false count is soon
// refuted.
Verdict SkewCounter::prove(const ShearedCell& cell, std::int64_t steps, const Counts& counts) const {
  const auto is_open = [](const Counts& left) { return left.lower || left.upper; };
  std::vector<std::pair<ShearedCell, Counts>> open{{cell, counts}};
  for (int depth = 0; !open.empty(); ++depth) {
    if (depth > deepest_skew_split || open.size() > most_skew_parts) return Verdict::undecided;
    for (auto& [part, left] : std::exchange(open, {})) {
      if (is_open(left)) left = in_doubles(part, steps, left);
      if (is_open(left) && depth % 4 == 3) {
        left = in_floats(part, steps, left);
        if (fails_in_middle(part, steps, left)) return Verdict::refuted;
      }
      if (!is_open(left)) continue;
      for (const ShearedCell& half : halves_of(part, steps, depth)) open.emplace_back(half, left);
    }
  }
  return Verdict::verified;
}

}  // namespace rotcert::checker
