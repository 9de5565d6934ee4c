#include "frames.hpp"

#include <algorithm>

namespace rotcert::checker {
namespace {

// The quantities of a survey: the entries of B_t come first.
constexpr std::size_t entry_count = 4;
constexpr std::size_t determinant_quantity = 4;
constexpr std::size_t residual_quantity = 5;

Size largest_entry_on_strip(const Series& series, std::size_t axis, const Size& height) {
  Size largest;
  for (const auto& sheet : series.sheets)
    for (const Polynomial& entry : sheet)
      largest = std::max(largest, bounds_on_strip(entry, axis, height).size);
  return largest;
}

}  // namespace

Frames::Frames(const Series& series, const Cyclic& cyclic, std::vector<std::int64_t> cover,
               const std::vector<Matrix>& cycle, const Matrix& constant)
    : series_(series), cyclic_(cyclic), cover_(std::move(cover)) {
  demand_whole_cycles(series, cycle.size());
  for (const Expr& step : cyclic.step(cover_)) step_.push_back(ball_of(step, series.bits));
  for (const auto& [a, b, c, d] : cycle) {
    std::vector<Periodic>& entries = matrices_.emplace_back();
    for (const Expr& entry : {a, b, c, d}) entries.emplace_back(entry, "the matrix", series.bits);
  }
  for (const Expr& entry : {constant.a, constant.b, constant.c, constant.d})
    constant_.push_back(ball_of(entry, series.bits));
}

Probe Frames::probe(std::size_t sheet, const Grid& grid, Note note) const {
  return [this, grid, bits = series_.bits, note = std::move(note), matrix = matrices_[sheet % matrices_.size()],
          sum = Ball()](const Indices& indices, std::span<const Ball> values) mutable {
    const auto here = values.first(entry_count);
    const auto next = values.last(entry_count);
    std::array<arb_srcptr, entry_count> a{};
    for (std::size_t entry = 0; entry < entry_count; ++entry) {
      for (std::size_t i = 0; i < grid.size(); ++i)
        matrix[entry].set(cyclic_.variable(i), cover_[i] * indices[i], grid[i]);
      a[entry] = matrix[entry].value();
      note(entry, here[entry]);
    }
    arb_mul(sum.raw(), here[0].raw(), here[3].raw(), bits);
    arb_submul(sum.raw(), here[1].raw(), here[2].raw(), bits);
    note(determinant_quantity, sum);
    for (std::size_t entry = 0; entry < entry_count; ++entry) {
      const std::size_t column = entry % 2;
      const std::size_t row_start = entry - column;
      arb_zero(sum.raw());
      for (std::size_t k = 0; k < 2; ++k) {
        arb_addmul(sum.raw(), a[row_start + k], here[2 * k + column].raw(), bits);
        arb_submul(sum.raw(), next[row_start + k].raw(), constant_[2 * k + column].raw(), bits);
      }
      note(residual_quantity, sum);
    }
  };
}

// An entry of a product is at most twice the product of the largest entries.
Size Frames::bound_on_strip(std::size_t axis, const Size& height, int effort) const {
  const Heights heights{{cyclic_.variable(axis), cover_[axis] * height}};
  Size varying;
  for (const auto& matrix : matrices_) {
    for (const Periodic& entry : matrix)
      if (varying.is_finite()) varying = std::max(varying, entry.bound_on(heights, effort));
  }
  Size constant;
  for (const Ball& entry : constant_) constant = std::max(constant, Size(entry));
  return 2 * (varying + constant) * largest_entry_on_strip(series_, axis, height);
}

Strips Frames::strips() const { return {std::bind_front(&Frames::bound_on_strip, this), series_.strips}; }

// The norm of the inverse is |B| / det B, and |B| is at most the root of the sum of the squares of the entries.
// The determinant is bounded by the better of Lemma 13.1 and Lemma 13.3, with (fg)'' = f''g + 2f'g' + fg''.
Size Frames::inverse_bound(std::size_t sheet, const Grid& grid, const std::vector<Interval>& ranges,
                           const Leeway& for_determinant) const {
  const std::vector<Polynomial>& b = series_.sheets[sheet];
  std::array<Size, entry_count> sizes;
  Size squares;
  for (std::size_t entry = 0; entry < entry_count; ++entry) {
    const Size sag = sag_between(grid, [&](std::size_t axis) { return derivative_bound(b[entry], axis, 2); });
    sizes[entry] = std::min(derivative_bound(b[entry], 0, 0), Size(ranges[entry]) + sag);
    squares += sizes[entry] * sizes[entry];
  }
  const Size sag = sag_between(grid, [&](std::size_t axis) {
    Size curvature;
    for (std::size_t entry = 0; entry < entry_count; ++entry) {
      const std::size_t partner = entry_count - 1 - entry;
      curvature += derivative_bound(b[entry], axis, 2) * sizes[partner] +
                   derivative_bound(b[entry], axis, 1) * derivative_bound(b[partner], axis, 1);
    }
    return curvature;
  });
  const Interval& on_grid = ranges[determinant_quantity];
  return quotient(Size::made(mag_sqrt, squares),
                  std::max(widened(on_grid, sag).lower, for_determinant.everywhere(on_grid).lower));
}

void Frames::sample(const Grid& grid) {
  const auto& sheets = series_.sheets;
  std::vector<Survey> surveys(sheets.size());
  for (std::size_t t = 0; t < sheets.size(); ++t) {
    for (const Polynomial& entry : sheets[t]) surveys[t].functions.push_back({&entry});
    for (const Polynomial& entry : sheets[(t + 1) % sheets.size()])
      surveys[t].functions.push_back({&entry, step_});
    surveys[t].make_probe = [this, t, &grid](Note note) { return probe(t, grid, std::move(note)); };
    for (const Periodic& entry : matrices_[t % matrices_.size()]) surveys[t].cost += entry.cost();
  }
  const auto ranges = ranges_on_grid(grid, surveys, series_.bits);
  Strips for_determinants(
      [&](std::size_t axis, const Size& height, int) {
        const Size entry = largest_entry_on_strip(series_, axis, height);
        return 2 * entry * entry;
      },
      series_.strips);
  while (for_determinants.explore()) {
  }
  const Leeway leeway = for_determinants.leeway(grid);
  on_grid_.clear();
  inverses_.clear();
  for (std::size_t t = 0; t < sheets.size(); ++t) {
    on_grid_.emplace_back(ranges[t][residual_quantity]);
    inverses_.push_back(inverse_bound(t, grid, ranges[t], leeway));
  }
}

// The norm of E_t is at most twice its largest entry.
Size Frames::defect(const Leeway& leeway) const {
  Size worst = on_grid_.empty() ? Size::infinite() : 0;
  for (std::size_t t = 0; t < on_grid_.size(); ++t)
    worst = std::max(worst, 2 * Size(leeway.everywhere(on_grid_[t])) * inverses_[(t + 1) % inverses_.size()]);
  return worst;
}

}  // namespace rotcert::checker
