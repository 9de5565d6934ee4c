#pragma once

#include "method/conjugacy/proof/conjugacy_proof.hpp"
#include "method/conjugacy/search/linearisation.hpp"

namespace rotcert::core {

/// Newton's method on one candidate, one step at a time. Its lattice grows with the accuracy. The residual is
/// computed in doubles while they suffice, and then in the proof's arithmetic; each correction is solved in
/// doubles.
///
/// A level is the base-2 logarithm of a residual, as those go far below the range of doubles.
class Newton {
 public:
  /// Proves what it can of a candidate, and returns whether that is enough. It fills the samples if it gets so
  /// far.
  using Prove = std::function<bool(const Candidate&, Samples&)>;

  enum class State { running, done, failed };

  Newton(ConjugacyProof& proof, const FloatCyclicSystem& floats, Candidate first);

  /// The aim is that the proof's bound on the residual, over the candidate's regularity, is 2^aim.
  State step(double aim, const Prove& prove, Job& job);
  /// Proves the last candidate whose residual is known, if that is likely to give a bound under 2^level.
  void prove_so_far(double level, const Prove& prove, Job& job);

  /// Of the next step, in nominal nanoseconds and in bytes.
  [[nodiscard]] double cost() const;
  [[nodiscard]] double bytes() const;
  /// Whether the residual is small and has been falling.
  [[nodiscard]] bool is_converging() const;
  /// Whether the digits have doubled since the last proof, with the aim still far off.
  [[nodiscard]] bool is_due_for_proof(double aim) const;
  [[nodiscard]] double points() const;
  [[nodiscard]] const Candidate& candidate() const { return candidate_; }

 private:
  struct Measured {
    Candidate candidate;
    double level = 0;
    double regularity = 0;
  };

  [[nodiscard]] bool is_precise() const;
  [[nodiscard]] double level_of(const Samples& residual) const;
  bool correct(const Linearisation& linearisation, const Samples& residual, double level, double goal,
               double floor);
  void measure_spills(const Lattice& lattice, const Samples& residual, double level);
  void choose_lattice(double wanted);
  State retreat();

  ConjugacyProof& proof_;
  const FloatCyclicSystem& floats_;
  Candidate candidate_;
  /// That of the candidate, as it is expected to be.
  double expected_ = 0;
  /// Whether the next step tries the proof, on the grid that is chosen for it.
  bool proves_next_ = false;
  /// For each axis, the level of the part of the last residual that its lattice could not hold.
  std::vector<double> spills_;
  std::optional<Measured> best_;
  double proved_level_ = 0;
  int steps_ = 0;
  /// Since the last good step, and in all.
  int setbacks_ = 0;
  int retreats_ = 0;
  /// Empty unless smaller lattices have been seen to mislead.
  std::vector<std::size_t> least_grid_;
  double caution_ = 1;
  /// By how much lattices are larger than the decay of the coefficients asks.
  double room_ = 1;
};

}  // namespace rotcert::core
