#pragma once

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
  /// If not empty, map i is fibres[0] over the i-th run of `axes` balls; otherwise it is fibres[i].
  std::vector<DoubleBall> cells{};
  /// Additive noise: after each map, an independent uniform amount from [0, spread] is added.
  std::optional<Real> spread{};
  std::size_t axes = 1;

  [[nodiscard]] std::size_t maps() const { return cells.empty() ? fibres.size() : cells.size() / axes; }
};

/// Whether the base is random in a way that `noise_of` can describe.
bool has_noise(const Base& base);

/// For any other base: its states, or cells that cover its support, with no edges.
/// `cells` is a power of the growth factor.
Noise cover_of(const Model& model, std::size_t cells);

/// How finely `noise_of` or `cover_of` can describe a model.
struct CellGrowth {
  /// By how many times the cells can be split finer; 1 if this noise has none.
  std::size_t factor = 1;
  /// Whether the states grow with the cells.
  bool adds_states = false;
};

CellGrowth cell_growth_of(const Model& model);

/// `cells` is a power of the growth factor, and above 1 if the states grow with it.
Noise noise_of(const Model& model, std::size_t cells);

}  // namespace rotcert::core
