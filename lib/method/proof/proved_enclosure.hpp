#pragma once

#include "method/proof/insist.hpp"
#include "rotcert/certify.hpp"
#include "system/lift.hpp"

namespace rotcert::core {

struct Witness;

/// Where the width of an enclosure comes from. What these leave over is rounding. No bound rests on them.
struct Sources {
  Rational truncation;
  Rational quadrature;
};

/// For the class of a proof. What a move leaves behind would meet its checks by being empty.
struct Unmovable {
  Unmovable() = default;
  Unmovable(const Unmovable&) = delete;
  Unmovable& operator=(const Unmovable&) = delete;
};

/// Contains the mean rotation number of one model's maps. Only the proofs that are its friends can make one,
/// and nobody can change its bounds. So a search that hands one on cannot have made it false.
class ProvedEnclosure {
 public:
  /// A move copies, as it would otherwise leave other bounds behind.
  ProvedEnclosure(const ProvedEnclosure&) = default;
  ProvedEnclosure& operator=(const ProvedEnclosure&) = default;

  [[nodiscard]] bool is_about(const Model& model) const { return model_ == model.identity.number(); }
  [[nodiscard]] Method method() const { return method_; }
  [[nodiscard]] const Value& rho() const { return rho_; }
  [[nodiscard]] const Sources& sources() const { return sources_; }
  [[nodiscard]] const std::shared_ptr<const Witness>& witness() const { return witness_; }
  /// The paper's 1/n bound, from the direct method.
  [[nodiscard]] const std::optional<Range>& theorem_bound() const { return theorem_bound_; }

  void explain(Sources sources) { sources_ = std::move(sources); }
  /// If the value is exact, encloses it afresh to 2^-bits.
  void sharpen(long bits) {
    if (rho_.exact) rho_ = exactly(*rho_.exact, bits);
  }

 private:
  friend class ChainProof;
  friend class ConjugacyProof;
  friend class DirectProof;
  friend class FourierProof;
  friend class LineProof;
  friend class MeanProof;
  friend class OrbitProof;
  friend class PartsProof;
  friend class SkewProof;
  friend class SubstitutionProof;
  friend class TowerProof;
  friend class WordsProof;

  ProvedEnclosure(const Model& model, Method method, Value rho, Sources sources,
                  std::shared_ptr<const Witness> witness, std::optional<Range> theorem_bound = {})
      : model_(model.identity.number()),
        method_(method),
        rho_(std::move(rho)),
        sources_(std::move(sources)),
        witness_(std::move(witness)),
        theorem_bound_(std::move(theorem_bound)) {
    insist(!model.fold || method == Method::corrector,
           "a method that needs monotone maps has run without them");
  }

  Identity::Number model_;
  Method method_;
  Value rho_;
  Sources sources_;
  std::shared_ptr<const Witness> witness_;
  std::optional<Range> theorem_bound_;
};

}  // namespace rotcert::core
