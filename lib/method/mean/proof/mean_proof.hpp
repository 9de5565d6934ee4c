#pragma once

#include "job/job.hpp"
#include "method/proof/proved_enclosure.hpp"

namespace rotcert::core {

/// Theorem 15.1: for lifts x + g(w), rho is the mean of g.
class MeanProof : Unmovable {
 public:
  /// Null unless the lifts have that form.
  static std::unique_ptr<MeanProof> of(const Model& model);

  /// Exact if the mean has a closed form. Otherwise about 2^-bits wide, if `effort` is enough for that. Nothing
  /// if no bound is found.
  [[nodiscard]] std::optional<ProvedEnclosure> enclose(long bits, double effort, Job& job) const;

 private:
  MeanProof(const Model& model, std::vector<Expr> rises) : model_(&model), rises_(std::move(rises)) {}

  const Model* model_;
  /// The g of each map.
  std::vector<Expr> rises_;
};

}  // namespace rotcert::core
