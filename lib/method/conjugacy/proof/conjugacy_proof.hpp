#pragma once

#include "method/conjugacy/proof/grid_values.hpp"
#include "method/conjugacy/proof/strips.hpp"

namespace rotcert::core {

inline constexpr std::size_t most_sheets = 2000;
inline constexpr std::int64_t most_cover = 1000;
/// Of a mode, a slope, and the points along one axis.
inline constexpr std::int64_t most_mode = std::int64_t{1} << 20U;
inline constexpr long most_scale_bits = 4000;

/// The theorems for a model that is an analytic cyclic system. Any polynomials, grids and strips may be
/// proposed. Each proof returns nothing if they are too poor for it, and fills `samples` if that is not null.
class ConjugacyProof : Unmovable {
 public:
  /// Or why the model is not such a system, as the end of a sentence.
  static std::variant<std::unique_ptr<ConjugacyProof>, std::string> of(const Model& model, Job& job);

  [[nodiscard]] const CyclicSystem& system() const { return system_; }

  /// The M of Lemma 13.1, for choosing strips.
  std::optional<Size> residual_on_strip(const Frame& frame, const std::optional<ConstantMatrix>& constant,
                                        const Series& series, const SeriesBounds& bounds, std::size_t axis,
                                        double height, Job& job);

  /// Theorem 11.1: |rho - m . beta| <= sup |E| / inf dK/dtheta.
  std::optional<ProvedEnclosure> from_conjugacy(Frame frame, Series series, Samples* samples, Job& job);

  /// Whether E >= 0 everywhere, or on the upper side E <= 0.
  bool is_graph(const Frame& frame, const Series& series, Round side, Samples* samples, Job& job);
  /// Theorem 11.2: rho = p/L + m . beta, if E >= 0 on the lower graph and E <= 0 on the upper.
  std::optional<ProvedEnclosure> from_graphs(Frame frame, Bounds<Series> series, Job& job);

  /// Theorem 12.1. The frame's slopes are replaced by the windings. The lift's jumps are integrated to about
  /// 2^-bits. `coarse` is from the direct or the orbit method.
  std::optional<ProvedEnclosure> from_reduction(Frame frame, Series series, ConstantMatrix constant,
                                                const ProvedEnclosure& coarse, long bits, Samples* samples,
                                                Job& job);

 private:
  struct Residual {
    /// Contains it everywhere.
    Range range;
    /// On the grid, as in GridValues.
    Range regularity;
  };

  ConjugacyProof(const Model& model, CyclicSystem system)
      : model_(&model), system_(std::move(system)), formulas_(system_) {}

  void check_shape(const Frame& frame, const Series& series) const;
  std::optional<Residual> residual_of(const Frame& frame, const Series& series, const SeriesBounds& bounds,
                                      const std::optional<ConstantMatrix>& constant, Samples* samples,
                                      Job& job);
  [[nodiscard]] std::optional<Value> mean_jumps(long bits) const;

  const Model* model_;
  CyclicSystem system_;
  FormulaBounds formulas_;
};

}  // namespace rotcert::core
