// Lemma 13.4. If the curve stays nearer to each node b_n than b_n is to 0, until the next node, then it stays
// in a half plane, and turns by the principal argument of b_(n + 1) / b_n on the way.
#include "winding.hpp"

#include "grid.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr std::int64_t most_winding_nodes = 1 << 21;

// Contains the number of half turns. Empty if the nodes are too far apart.
std::optional<Ball> half_turns_through(const std::vector<Complex>& nodes, const Size& stride) {
  Ball sum;
  Ball angle;
  Complex ratio;
  for (std::size_t n = 0; n < nodes.size(); ++n) {
    spend(32);
    Size distance;
    acb_get_mag_lower(distance.raw(), nodes[n].raw());
    if (!(stride < distance)) return std::nullopt;
    acb_div(ratio.raw(), nodes[(n + 1) % nodes.size()].raw(), nodes[n].raw(), crude_bits);
    acb_arg(angle.raw(), ratio.raw(), crude_bits);
    arb_add(sum.raw(), sum.raw(), angle.raw(), crude_bits);
  }
  arb_const_pi(angle.raw(), crude_bits);
  arb_div(sum.raw(), sum.raw(), angle.raw(), crude_bits);
  return sum;
}

}  // namespace

Verdict prove_winding(const Polynomial& across, const Polynomial& up, const Grid& grid, std::size_t axis,
                      std::int64_t half_turns) {
  const Size speed = derivative_bound(across, axis, 1) + derivative_bound(up, axis, 1);
  Grid line(grid.size(), 1);
  for (line[axis] = std::min(grid[axis], most_winding_nodes); line[axis] <= most_winding_nodes;
       line[axis] *= 2) {
    std::vector<Complex> nodes(static_cast<std::size_t>(line[axis]));
    visit_grid(line, {{&across}, {&up}}, 2 * crude_bits,
               [&](const Indices& indices, std::span<const Ball> values) {
                 acb_set_arb_arb(nodes[static_cast<std::size_t>(indices[axis])].raw(), values[0].raw(),
                                 values[1].raw());
               });
    auto miss = half_turns_through(nodes, speed.over(line[axis]));
    if (!miss) continue;
    // The true number is whole.
    arb_sub_si(miss->raw(), miss->raw(), half_turns, crude_bits);
    if (Size(*miss).is_under(0)) return Verdict::verified;
    return arb_contains_zero(miss->raw()) != 0 ? Verdict::undecided : Verdict::refuted;
  }
  return Verdict::undecided;
}

}  // namespace rotcert::checker
