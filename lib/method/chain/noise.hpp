#pragma once

#include "kernel/job.hpp"
#include "kernel/vector_kernel.hpp"

namespace rotcert::core {

/// From its state, the noise applies `map` and goes to `target` with this chance.
struct Edge {
  std::size_t map = 0;
  std::size_t target = 0;
  Real chance;
};

/// `convert` of each edge's chance. A run of equal chances, as cells have, is converted once.
template <std::invocable<const Real&> Convert>
auto of_chances(std::span<const Edge> edges, const Convert& convert) {
  std::vector<std::invoke_result_t<Convert, const Real&>> converted;
  for (std::size_t e = 0; e < edges.size(); ++e) {
    converted.push_back(e > 0 && edges[e].chance == edges[e - 1].chance ? converted.back()
                                                                        : convert(edges[e].chance));
  }
  return converted;
}

/// A random base as a finite Markov chain that draws one map at each step. A map is a state's own, or stands
/// for all those over one cell of w.
struct Noise {
  /// The edges out of each state. Independent noise has a single state.
  std::vector<std::vector<Edge>> edges;
  std::vector<FibreMap> fibres;
  /// If not empty, map i is fibres[0] over cells[i]; otherwise it is fibres[i].
  std::vector<DoubleBall> cells{};
  /// Additive noise: after each map, an independent uniform amount from [0, spread] is added.
  std::optional<Real> spread{};

  [[nodiscard]] std::size_t maps() const { return cells.empty() ? fibres.size() : cells.size(); }
};

bool is_random(const Base& base);

/// By how many times the cells can be cut finer; 1 if this noise has none.
std::size_t cell_factor(const Model& model);

/// `cells` is a power of `cell_factor(model)`, and above 1 for an expanding base.
Noise noise_of(const Model& model, std::size_t cells);

/// Each map rounded to the N marks j / N, where N is a power of two. For almost every w of map i,
///     (N turns[i] + lower[i N + j]) / N  <=  F_w(j / N)  <=  (N turns[i] + upper[i N + j]) / N.
struct RoundedMaps {
  std::size_t marks = 0;
  std::vector<std::int64_t> turns;
  Bounds<std::vector<std::uint32_t>> images;
  /// With additive noise, the uniform amount is at least, in law, one of the marks 0, ..., lower - 1 drawn
  /// evenly, and at most one of 1, ..., upper. The lower number is 0 if the amount is too short for that.
  std::optional<Bounds<std::size_t>> window{};

  [[nodiscard]] std::span<const std::uint32_t> row(Round side, std::size_t map) const {
    return std::span(side == Round::down ? images.lower.value : images.upper.value).subspan(map * marks, marks);
  }
  /// The first of the marks that a side averages over, and how many they are.
  [[nodiscard]] std::pair<std::size_t, std::size_t> window_of(Round side) const;
};

/// The most marks that RoundedMaps can hold for this noise.
std::size_t most_marks(const Noise& noise);

RoundedMaps round_to_marks(const Noise& noise, std::size_t marks, Job& job);

}  // namespace rotcert::core
