#include "method/chain/noise.hpp"

#include <bit>

#include "formula/transform.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t marks_in_task = 16384;

// The c for which F_w(x) = G(x) + c w, with c not 0.
std::optional<Real> additive_slope(const Model& model) {
  if (!std::holds_alternative<UniformNoise>(model.base.dynamics)) return std::nullopt;
  const auto parts =
      collect(model.maps.front().lift, [](const Atom& atom) { return atom.depends_on(Variable::w); });
  std::optional<Real> slope;
  for (const auto& [monomial, coefficient] : parts) {
    if (monomial.empty()) continue;
    if (from_term(1, monomial) != Expr(Variable::w) || !coefficient.is_constant()) return std::nullopt;
    slope = Real(coefficient);
  }
  return slope && slope->sign().value_or(0) != 0 ? slope : std::nullopt;
}

Noise finite_noise(const Model& model, const Chain& chain) {
  Noise noise{{}, model.maps};
  for (const std::vector<Real>& row : chain.rows) {
    const std::size_t state = noise.edges.size();
    std::vector<Edge>& edges = noise.edges.emplace_back();
    for (std::size_t next = 0; next < row.size(); ++next) {
      if (row[next].expr().is_zero()) continue;
      edges.push_back(chain.is_independent() ? Edge{next, 0, row[next]} : Edge{state, next, row[next]});
    }
  }
  return noise;
}

std::vector<DoubleBall> equal_cells(const Span& span, std::size_t count) {
  constexpr long bits = 100;
  const Range from = span.from.enclose(bits);
  const Range length = span.to.enclose(bits) - from;
  std::vector<DoubleBall> cells;
  for (std::size_t i = 0; i < count; ++i) {
    const Rational low = (from + length * ratio(i, count)).lower.value;
    const Rational high = (from + length * ratio(i + 1, count)).upper.value;
    cells.push_back(ball_round({{to_double(low, Round::down)}, {to_double(high, Round::up)}}));
  }
  return cells;
}

void round_part(const Noise& noise, VectorKernel kernel, std::size_t map, std::size_t first,
                RoundedMaps& rounded) {
  const std::size_t lanes = std::min(most_lanes, rounded.marks);
  Floors<double> floors(1, lanes, 1);
  if (!noise.cells.empty()) {
    floors.centres.assign(lanes, noise.cells[map].centre);
    floors.radii.assign(lanes, noise.cells[map].radius);
  }
  // Scaling by a power of two is exact.
  const auto marks = static_cast<double>(rounded.marks);
  std::vector<Bracket<double>> brackets(lanes);
  for (std::size_t j = first; j < std::min(rounded.marks, first + marks_in_task); j += lanes) {
    for (std::size_t lane = 0; lane < lanes; ++lane)
      brackets[lane] = bracket_at(Position<double>{-rounded.turns[map], static_cast<double>(j + lane) / marks});
    kernel.advance(floors, brackets);
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const auto& [lower, upper] = brackets[lane];
      const auto mark_below = [&](const Position<double>& at) {
        return at.turns * static_cast<std::int64_t>(rounded.marks) +
               static_cast<std::int64_t>(at.fraction * marks);
      };
      const double scaled = upper.value.fraction * marks;
      const bool on_mark = scaled == static_cast<double>(static_cast<std::int64_t>(scaled));
      rounded.images.lower.value[map * rounded.marks + j + lane] =
          static_cast<std::uint32_t>(mark_below(lower.value));
      rounded.images.upper.value[map * rounded.marks + j + lane] =
          static_cast<std::uint32_t>(mark_below(upper.value) + (on_mark ? 0 : 1));
    }
  }
}

}  // namespace

bool is_random(const Base& base) {
  return !std::holds_alternative<Cycle>(base.dynamics) && !std::holds_alternative<Translation>(base.dynamics);
}

std::size_t cell_factor(const Model& model) {
  if (const auto* expanding = std::get_if<Expanding>(&model.base.dynamics))
    return static_cast<std::size_t>(expanding->factor);
  return model.base.is_finite() || additive_slope(model) ? 1 : 2;
}

// On an expanding base a cell is the first d digits of w. The state is all of them but the last, which is
// independent of those and uniform. Uniform noise is the case of one digit.
Noise noise_of(const Model& model, std::size_t cells) {
  if (const auto* chain = std::get_if<Chain>(&model.base.dynamics)) return finite_noise(model, *chain);
  const Span& span = model.base.box.front();
  const FibreMap& map = model.maps.front();
  if (const auto slope = additive_slope(model)) {
    const bool rising = slope->sign() == 1;
    const FibreMap lowest{substitute(map.lift, Variable::w, (rising ? span.from : span.to).expr()), map.reach};
    return {{{Edge{0, 0, 1}}}, {lowest}, {}, (span.to - span.from) * (rising ? *slope : -*slope)};
  }
  Noise noise{{}, model.maps, equal_cells(span, cells)};
  const std::size_t choices =
      std::holds_alternative<Expanding>(model.base.dynamics) ? cell_factor(model) : cells;
  const std::size_t states = cells / choices;
  const Real chance = ratio(1, choices);
  noise.edges.resize(states);
  for (std::size_t cell = 0; cell < cells; ++cell)
    noise.edges[cell / choices].push_back({cell, cell % states, chance});
  return noise;
}

std::pair<std::size_t, std::size_t> RoundedMaps::window_of(Round side) const {
  if (!window) return {0, 1};
  if (side == Round::down) return {0, std::max<std::size_t>(window->lower.value, 1)};
  return {1, window->upper.value};
}

std::size_t most_marks(const Noise& noise) {
  std::int64_t turns = 1;
  for (const FibreMap& map : noise.fibres)
    turns = std::max(turns, map.reach.upper.value - map.reach.lower.value + 1);
  return std::bit_floor(std::numeric_limits<std::uint32_t>::max() / static_cast<std::size_t>(turns));
}

RoundedMaps round_to_marks(const Noise& noise, std::size_t marks, Job& job) {
  if (!std::has_single_bit(marks) || marks < lane_group || marks > most_marks(noise))
    throw std::logic_error("the number of marks does not fit");
  RoundedMaps rounded{marks, {}, {}};
  rounded.images.lower.value.resize(noise.maps() * marks);
  rounded.images.upper.value.resize(noise.maps() * marks);
  const auto fibre_of = [&](std::size_t map) { return noise.cells.empty() ? map : 0; };
  for (std::size_t map = 0; map < noise.maps(); ++map)
    rounded.turns.push_back(noise.fibres[fibre_of(map)].reach.lower.value);
  if (noise.spread) {
    const Range length = noise.spread->enclose(64) * Rational(marks);
    rounded.window = {{static_cast<std::size_t>(to_int64(floor_of(std::max(length.lower.value, Rational(0)))))},
                      {static_cast<std::size_t>(to_int64(ceil_of(length.upper.value)))}};
  }
  const std::vector<VectorKernel> kernels(noise.fibres.begin(), noise.fibres.end());
  const std::size_t parts = (marks + marks_in_task - 1) / marks_in_task;
  parallel_for(noise.maps() * parts, [&](std::size_t task) {
    job.poll();
    round_part(noise, kernels[fibre_of(task / parts)], task / parts, task % parts * marks_in_task, rounded);
  });
  const std::size_t steps = noise.maps() * marks;
  job.record(steps, static_cast<double>(steps) * (4 + kernels.front().step_cost(most_lanes) / most_lanes));
  return rounded;
}

}  // namespace rotcert::core
