#include "method/conjugacy/proof/strips.hpp"
#include <bit>
#include <numeric>
#include "arithmetic/elementary.hpp"

namespace rotcert::core {
namespace {

constexpr double overlap = 0x1p-10;
constexpr double shortest_side = 0x1p-17;
constexpr std::size_t most_strip_boxes = 4096;
// In nominal nanoseconds.
constexpr double strip_box_cost = 4e4;

using StripBoxes = ComplexEvaluator<double>::Boxes;

Size two_pi() { return Float128(2) * Elementary<Float128>::pi(); }

// The longest real or imaginary side among some variables; null if there are none.
Interval<double>* longest_side(StripBoxes& boxes, unsigned variables) {
  Interval<double>* longest = nullptr;
  for (std::size_t i = 0; i < variable_count; ++i) {
    if (((variables >> i) & 1U) == 0) continue;
    for (Interval<double>* side : {&boxes.at(i).real, &boxes.at(i).imaginary}) {
      if (longest == nullptr || width(*side) > width(*longest)) longest = side;
    }
  }
  return longest;
}

// Depth first, so that a singular point ends the search soon.
std::optional<Upper<double>> size_by_boxes(ComplexEvaluator<double>& evaluator, const StripBoxes& whole,
                                           Job& job) {
  Upper<double> size{0};
  std::vector<StripBoxes> open{whole};
  for (std::size_t boxes = 0; !open.empty(); ++boxes) {
    job.record(0, strip_box_cost);
    StripBoxes box = open.back();
    open.pop_back();
    if (const auto found = evaluator.size_on(box)) {
      size.value = std::max(size.value, found->value);
      continue;
    }
    Interval<double>* side = longest_side(box, evaluator.obstacle());
    if (side == nullptr || width(*side) < shortest_side || boxes > most_strip_boxes) return std::nullopt;
    const Interval<double> both = *side;
    const double middle = std::midpoint(both.lower(), both.upper());
    *side = {both.lower(), middle};
    open.push_back(box);
    *side = {middle, both.upper()};
    open.push_back(box);
  }
  return size;
}

}  // namespace

FormulaBounds::FormulaBounds(const CyclicSystem& system) {
  for (std::size_t state = 0; state < system.states(); ++state)
    evaluators_.emplace_back(system.formulas(state));
}

std::optional<Upper<double>> FormulaBounds::size_on_strips(const Heights& heights, Job& job) {
  StripBoxes whole;
  for (std::size_t i = 0; i < variable_count; ++i)
    whole.at(i) = {{-overlap, 1 + overlap}, {-heights.at(i), heights.at(i)}};
  Upper<double> size{0};
  for (ComplexEvaluator<double>& evaluator : evaluators_) {
    const auto found = size_by_boxes(evaluator, whole, job);
    if (!found) return std::nullopt;
    size.value = std::max(size.value, found->value);
  }
  return size;
}

SeriesBounds::SeriesBounds(const Series& series) {
  const std::size_t axes = std::max<std::size_t>(series.grid.size(), 1);
  const Size unit = to_interval<Float128>(power_of_two(-series.scale_bits));
  for (std::size_t axis = 0; axis < axes; ++axis) {
    std::vector<Integer> most(1);
    Integer most_curvature;
    for (const std::vector<Polynomial>& sheet : series.sheets) {
      for (const Polynomial& polynomial : sheet) {
        std::vector<Integer> sums;
        Integer curvature;
        for (const auto& [mode, real, imaginary] : polynomial) {
          Watch::spend(1);
          const auto j = static_cast<std::size_t>(std::abs(mode.at(axis)));
          if (j >= sums.size()) sums.resize(j + 1);
          const Integer size = abs(real) + abs(imaginary);
          sums[j] += size;
          curvature += size * (j * j * static_cast<std::size_t>(std::abs(mode.at(axes - 1))));
        }
        most.resize(std::max(most.size(), sums.size()));
        for (std::size_t j = 0; j < sums.size(); ++j) most[j] = std::max(most[j], sums[j]);
        most_curvature = std::max(most_curvature, curvature);
      }
    }
    std::vector<Size>& profile = profiles_.emplace_back();
    for (const Integer& size : most) profile.push_back(to_interval<Float128>(Rational(size)) * unit);
    curvatures_.push_back(to_interval<Float128>(Rational(most_curvature)) * unit * pow(two_pi(), 3));
  }
}

SeriesBounds::OnStrip SeriesBounds::on_strip(std::size_t axis, double height) const {
  const Size growth = Elementary<Float128>::exp(two_pi() * Float128(height));
  const Size decay = Float128(1) / growth;
  Size rising(0);
  Size falling(0);
  std::for_each(profiles_[axis].rbegin(), profiles_[axis].rend(), [&](const Size& size) {
    Watch::spend(1);
    rising = rising * growth + size;
    falling = falling * decay + size;
  });
  return {(rising + falling) / Float128(2), (rising - falling) / Float128(2)};
}

Size SeriesBounds::derivative(std::size_t axis, int order) const {
  Size total(0);
  for (std::size_t j = 0; j < profiles_[axis].size(); ++j)
    total += order == 0 ? profiles_[axis][j] : profiles_[axis][j] * pow(two_pi() * Float128(j), order);
  return total;
}

// For an embedding E = (F(x) - x) + k_t - k_(t+1) - drift, at x = K_t. For a reduction each entry of E is a sum
// of four products.
std::optional<Size> residual_on_strip(const CyclicSystem& system, FormulaBounds& formulas, const Frame& frame,
                                      const Size& constant_size, const SeriesBounds& series, std::size_t axis,
                                      double height, Job& job) {
  const bool is_angle = axis < system.angles.size();
  const auto [size, imaginary_part] = series.on_strip(axis, height);
  const auto scaled = [&](std::int64_t factor) { return Size(Float128(height)) * Float128(std::abs(factor)); };
  Heights heights{};
  if (is_angle) heights.at(index_of(system.variable(axis))) = to_doubles(scaled(frame.cover[axis])).upper();
  if (!system.has_matrices()) {
    const double of_x = to_doubles(scaled(is_angle ? frame.slopes[axis] : 1) + imaginary_part).upper();
    // No formula that depends on x is of any use so far out.
    if (!(of_x < 0x1p6)) return std::nullopt;
    heights[index_of(Variable::x)] = of_x;
  }
  const auto formula = formulas.size_on_strips(heights, job);
  if (!formula || !is_bounded(size)) return std::nullopt;
  const Size both = Float128(formula->value) + constant_size;
  return system.has_matrices() ? Float128(2) * size * both : Float128(2) * size + both;
}

std::optional<Range> range_everywhere(const Range& on_grid, const Series& series, std::span<const Size> sizes) {
  const Rational middle = midpoint_of(on_grid);
  Size radius = to_interval<Float128>(width_of(on_grid) / 2);
  for (std::size_t axis = series.grid.size(); axis-- > 0;) {
    const Size tail = aliasing_error(sizes[axis] + to_interval<Float128>(abs(middle)), series.strips[axis],
                                     series.grid[axis]);
    radius = tail + lebesgue_constant(series.grid[axis]) * radius;
  }
  if (!is_bounded(radius)) return std::nullopt;
  return Range{{middle - upper_end(radius)}, {middle + upper_end(radius)}};
}

Lower<Rational> least_everywhere(const Lower<Rational>& on_grid, const Series& series,
                                 std::span<const Size> curvatures) {
  Lower<Rational> least = on_grid;
  for (std::size_t axis = 0; axis < series.grid.size(); ++axis)
    least.value -= upper_end(curvatures[axis]) / (8 * Integer(series.grid[axis]) * series.grid[axis]);
  return least;
}

}  // namespace rotcert::core
