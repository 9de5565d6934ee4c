// The linear parts of two sheets differ by the advance, so
//     E_t(y)  =  (F_t(w, x) - x - advance)  +  k_t(y) - k_(t + 1)(y + step),    at x = K_t(y).
#include "embedding.hpp"

namespace rotcert::checker {

Expr Embedding::advance() const {
  Expr sum = Rational(turns, series.sheets.size());
  for (std::size_t i = 0; i < step.size(); ++i) sum += slopes[i] * step[i];
  return sum;
}

Residuals::Residuals(const Embedding& embedding, const Cyclic& cyclic, const System& system)
    : embedding_(embedding), cyclic_(cyclic) {
  const std::vector<Expr> lifts = cyclic.by_state(system.maps);
  demand_whole_cycles(embedding.series, lifts.size());
  const long bits = embedding.series.bits;
  for (const Expr& lift : lifts)
    drifts_.emplace_back(lift - Expr::variable(fibre_variable) - embedding.advance(), "the lift", bits);
  for (const Expr& step : embedding.step) step_.push_back(ball_of(step, bits));
}

// The drift has period 1 in x, so whole numbers are left out of K_t.
Probe Residuals::probe(std::size_t sheet, const Grid& grid, Note note) const {
  const long bits = embedding_.series.bits;
  const Rational level(embedding_.turns * static_cast<std::int64_t>(sheet), embedding_.series.sheets.size());
  return [this, grid, bits, note = std::move(note), start = ball_of(level - level.floor(), bits),
          drift = drifts_[sheet % drifts_.size()], x = Ball(),
          term = Ball()](const Indices& indices, std::span<const Ball> k) mutable {
    arb_add(x.raw(), start.raw(), k[0].raw(), bits);
    for (std::size_t i = 0; i < grid.size(); ++i) {
      if (i < cyclic_.dimension()) drift.set(cyclic_.variable(i), embedding_.cover[i] * indices[i], grid[i]);
      if (embedding_.slopes[i] == 0) continue;
      arb_set_si(term.raw(), embedding_.slopes[i] * indices[i] % grid[i]);
      arb_div_si(term.raw(), term.raw(), grid[i], bits);
      arb_add(x.raw(), x.raw(), term.raw(), bits);
    }
    drift.set(fibre_variable, x);
    arb_sub(term.raw(), k[0].raw(), k[1].raw(), bits);
    arb_add(term.raw(), term.raw(), drift.value(), bits);
    note(0, term);
  };
}

std::vector<Survey> Residuals::surveys(const Grid& grid) const {
  const auto& sheets = embedding_.series.sheets;
  std::vector<Survey> all;
  for (std::size_t t = 0; t < sheets.size(); ++t) {
    all.push_back({{{sheets[t].data()}, {sheets[(t + 1) % sheets.size()].data(), step_}},
                   [this, t, grid](Note note) { return probe(t, grid, std::move(note)); },
                   drifts_[t % drifts_.size()].cost()});
  }
  return all;
}

// On the strip, |Im K_t| <= |slope| height + |Im k_t|, and |Im w_axis| <= cover height. So |E_t| is at most the
// bound on the drift there (Lemma 13.2), plus those on k_t and k_(t + 1).
Size Residuals::bound_on_strip(std::size_t axis, const Size& height, int effort) const {
  Size sheet_size;
  std::vector<Size> rises(drifts_.size());
  for (std::size_t t = 0; t < embedding_.series.sheets.size(); ++t) {
    const auto [size, imaginary_part] = bounds_on_strip(embedding_.series.sheets[t][0], axis, height);
    sheet_size = std::max(sheet_size, size);
    rises[t % rises.size()] = std::max(rises[t % rises.size()], imaginary_part);
  }
  Size drift;
  for (std::size_t state = 0; state < drifts_.size() && drift.is_finite(); ++state) {
    Heights heights{{fibre_variable, embedding_.slopes[axis] * height + rises[state]}};
    if (axis < cyclic_.dimension()) heights[cyclic_.variable(axis)] = embedding_.cover[axis] * height;
    drift = std::max(drift, drifts_[state].bound_on(heights, effort));
  }
  return drift + 2 * sheet_size;
}

Strips Residuals::strips() const {
  return {std::bind_front(&Residuals::bound_on_strip, this), embedding_.series.strips};
}

}  // namespace rotcert::checker
