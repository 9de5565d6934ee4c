#pragma once

#include "method/corrector/proof/line_share.hpp"
#include "method/corrector/proof/noise_parts.hpp"
#include "method/proof/proved_enclosure.hpp"

namespace rotcert::core {

/// Proves enclosures from broken lines, for a model with independent or Markov noise that outlives it.
class LineProof : Unmovable {
 public:
  /// The next state, and its chance.
  struct Target {
    std::size_t state = 0;
    DoubleBall chance;
  };

  /// A state draws one of its cells, applies that map, and then draws a target.
  struct State {
    std::vector<NoiseCell> cells;
    std::vector<Target> targets;
  };

  /// Where the width comes from, for noise that is continuous. No bound rests on it.
  struct Diagnosis {
    /// For each interval, by how much its own errors take the gain past an aim.
    std::vector<float> errors;
    /// The greatest error from the cells together, and that from each cell.
    double spread = 0;
    struct Blame {
      double error = 0;
      /// Nothing if the lift is not linear there.
      std::optional<std::size_t> side{};
    };
    std::vector<Blame> cells{};
  };

  /// What is left out of the law costs about 2^-bits.
  LineProof(const Model& model, long bits, Job& job);

  [[nodiscard]] const std::vector<State>& states() const { return states_; }
  [[nodiscard]] const std::vector<LiftPiece>& pieces_of(const NoiseCell& cell) const {
    return pieces_[cell.part];
  }
  /// Whether some cell has a span.
  [[nodiscard]] bool is_continuous() const { return is_continuous_; }
  /// One half of a cell of the first state takes its place, and the other comes last.
  void halve(std::size_t cell, std::size_t side);

  /// Theorem 16.1 and Lemma 19.1: the enclosure reaches from the least gain of the lower line to the greatest
  /// of the upper one. `aims` are the gains that they were made for.
  [[nodiscard]] ProvedEnclosure from(LineWitness witness, const Bounds<double>& aims, Diagnosis& diagnosis,
                                     Job& job) const;

 private:
  /// Contains the gain in one state. It fills in the diagnosis of the sides that have an aim.
  Bounds<double> gain_of(std::size_t state, std::span<const Line> lines,
                         const Bounds<std::optional<double>>& aims, Diagnosis& diagnosis) const;
  /// Adds one cell's shares, for the intervals from `first` on.
  Diagnosis::Blame add_cell(const NoiseCell& cell, std::size_t state, std::span<const Line> lines,
                            std::size_t first, std::span<GainShare> sums) const;
  [[nodiscard]] Upper<double> lost_error(double chance, double line_size) const;

  const Model* model_;
  RootMeanSquare displacement_;
  std::optional<NoiseParts> noise_;
  Upper<double> tails_{0};
  bool is_continuous_ = false;
  std::vector<std::vector<LiftPiece>> pieces_;
  std::vector<State> states_;
};

}  // namespace rotcert::core
