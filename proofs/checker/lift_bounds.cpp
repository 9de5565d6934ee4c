// The bounds of Lemma 2.3. F(0) <= F(x) <= F(0) + 1 on [0, 1), so bounds on F(0) bound the map.
#include "lift_bounds.hpp"

#include <algorithm>

namespace rotcert::checker {
namespace {

constexpr std::int64_t search_limit = std::int64_t{4} << turns_log2;
constexpr long bound_bits = 62;

// The greatest whole number that is proved to be at most `value`, almost everywhere on the box.
std::optional<std::int64_t> whole_bound_below(const Expr& value, const Box& box, Effort effort) {
  const auto holds = [&](std::int64_t bound) {
    return prove({value - bound}, box, effort) == Verdict::verified;
  };
  const Float sample = range_over(value, sample_box(box)).upper;
  std::int64_t failed =
      (is_under(sample, turns_log2) ? arf_get_si(sample.raw(), ARF_RND_FLOOR) : search_limit) + 1;
  std::int64_t step = 1;
  for (; !holds(failed - step); step *= 2) {
    failed -= step;
    if (failed < -search_limit) return std::nullopt;
  }
  std::int64_t proved = failed - step;
  while (failed - proved > 1) {
    const std::int64_t middle = proved + (failed - proved) / 2;
    (holds(middle) ? proved : failed) = middle;
  }
  return proved;
}

// Its ends differ from `offset` by whole numbers.
Interval bounds_from(const Expr& offset, const Expr& map, const Box& box, Effort effort) {
  const Expr start = lift_at(map, 0) - offset;
  Interval bounds = interval::whole_line();
  for (const Side side : both_sides) {
    if (const auto bound = whole_bound_below(inward(side) * start, box, effort))
      bounds[side] = enclose(offset + inward(side) * *bound + (side == Side::upper ? 1 : 0), bound_bits)[side];
  }
  return bounds;
}

bool may_have_singularity(const Expr& map, const System& system) {
  const Box box = joined(support_of(system.base.law), whole_fibre());
  const auto has_pole = [&](const Expr& part) { return may_be_singular(enclose_on(part, box)); };
  if (system.matrices.empty()) return has_pole(map);
  const auto& [a, b, c, d] = system.matrices[0];
  return std::ranges::any_of(std::array{a, b, c, d}, has_pole);
}

}  // namespace

// A witness for a shifted map may rest on whole bounds of the map either before or after the shift.
Interval lift_bounds_of(const Expr& map, const System& system) {
  // The enclosures of a standard lift lie in [0, 2] whatever its coefficients are.
  if (system.form == System::Form::standard) return interval::whole_line();
  const Box box = support_of(system.base.law);
  const Effort effort = may_have_singularity(map, system) ? Effort::brief : Effort::minimal;
  const Interval after = bounds_from(0, map, box, effort);
  return system.shift == 0 ? after : interval::within(after, bounds_from(system.shift, map, box, effort));
}

}  // namespace rotcert::checker
