#pragma once

#include "method/proof/proved_enclosure.hpp"

namespace rotcert::core {

/// Theorem 14.1, for an axis with a rational angle along which the lift is a step function.
class PartsProof : Unmovable {
 public:
  struct Part {
    Real to;
    /// Of the base.
    Real share;
    /// Nothing where the lift may still vary.
    std::optional<Model> model;
  };

  /// Null unless `axis` is such. Jumps that are not known exactly get parts about 2^-bits long, without a
  /// model.
  static std::unique_ptr<PartsProof> of(const Model& model, std::size_t axis, long bits);

  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }

  /// rho = the sum of share_i rho_i. Each part has an enclosure of its own model, or else gets the lift bounds.
  [[nodiscard]] ProvedEnclosure combine(std::span<const std::optional<ProvedEnclosure>> enclosures,
                                        long bits) const;

 private:
  PartsProof(const Model& model, std::size_t axis) : model_(&model), axis_(axis) {}

  const Model* model_;
  std::size_t axis_;
  std::vector<Part> parts_;
};

}  // namespace rotcert::core
