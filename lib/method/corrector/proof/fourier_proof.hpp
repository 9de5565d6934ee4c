#pragma once

#include <complex>
#include "method/corrector/proof/circle_rule.hpp"
#include "method/corrector/proof/disc_rule.hpp"
#include "method/proof/proved_enclosure.hpp"

namespace rotcert::core {

/// Proves enclosures from trigonometric correctors, for a model with independent noise that outlives it.
class FourierProof : Unmovable {
 public:
  /// Up to so many bits, doubles are tried first.
  static constexpr long most_double_bits = 41;

  /// What a corrector has proved, and what a search may learn from it.
  struct Result {
    ProvedEnclosure proved;
    /// The gain's Fourier coefficients from the mode 1 on, times 2^exponent.
    std::vector<std::complex<double>> residual;
    long exponent = 0;
    /// The part of the width that no corrector could remove with these rules.
    Rational floor;
  };

  /// A rule and a grid for one corrector. It may not outlive the proof.
  class Plan {  // NOLINT(bugprone-exception-escape): as for OneOf.
   public:
    [[nodiscard]] const RulePlan& rule() const;
    /// On any grid.
    [[nodiscard]] std::unique_ptr<DoubleTerms> double_terms(std::size_t points) const;
    /// In nominal nanoseconds.
    [[nodiscard]] double cost(bool in_doubles) const;

    /// Theorem 16.1 and Lemma 17.3: the enclosure contains the corrector's gain at every x. Nothing if the
    /// numbers are too large for fixed point.
    [[nodiscard]] std::optional<Result> prove(Job& job) const;

   private:
    friend class FourierProof;

    Plan(const Model& model, FourierCorrector corrector, OneOf<CircleRule, DiscRule> rule, long bits)
        : model_(&model), corrector_(std::move(corrector)), rule_(std::move(rule)), bits_(bits) {}

    const Model* model_;
    FourierCorrector corrector_;
    OneOf<CircleRule, DiscRule> rule_;
    long bits_;
  };

  /// `finest_bits` is the most that any plan will be asked for.
  FourierProof(const Model& model, long finest_bits, Job& job);

  /// Null unless correctors may have a centre.
  [[nodiscard]] const Disorder* disorder() const { return disorder_ ? &*disorder_ : nullptr; }
  /// Its errors are about 2^-bits. Nothing if the model does not suit such a corrector. Throws OutOfEffort as
  /// CirclePlanner does.
  [[nodiscard]] std::optional<Plan> plan_for(const FourierCorrector& corrector, long bits, double most_effort,
                                             Job& job);

 private:
  static ProvedEnclosure sealed(const Model& model, const Range& gain, Sources sources, FourierWitness witness);

  const Model* model_;
  long finest_bits_;
  std::optional<Disorder> disorder_;
  std::optional<std::unique_ptr<CirclePlanner>> circle_;
};

}  // namespace rotcert::core
