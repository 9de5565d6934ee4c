#pragma once

#include "study/orbit/exact_point.hpp"

namespace rotcert::core {

/// The maps at single base points. A model's hypotheses hold almost everywhere, which says nothing of one
/// point, so this is the only way from a model to the map at a point of an orbit.
class PointMaps {
 public:
  /// `box` lies within the base, and holds every point that will be asked for.
  PointMaps(const Description& description, const Model& model, Box box);

  [[nodiscard]] const Model& model() const { return model_; }
  /// The model's maps, with lift bounds for the regular points. Empty if no point is regular.
  [[nodiscard]] const std::vector<FibreMap>& regular_maps() const { return regular_maps_; }
  /// True only if the model's own map is defined and satisfies the hypotheses at the orbit's point.
  bool is_regular(const ExactOrbit& orbit);
  /// In x alone, with its hypotheses proved there. Null if the point is not known exactly. Throws InputError if
  /// a hypothesis fails.
  const FibreMap* at(const ExactOrbit& orbit);
  /// The exact image, if the point is known exactly and the image has a short form.
  std::optional<Real> image(const ExactOrbit& orbit, const Real& x);

 private:
  /// A closed part of the base, which is split only once an orbit comes to it.
  struct Cell {
    Box box;
    /// What is not yet proved at each of its points; nothing if the cell is regular.
    std::vector<Claim> conditions;
    std::vector<Expr> switches;
    std::size_t axis = 0;
    Interval<Float128> middle{};
    std::vector<Cell> parts{};
  };

  static void settle(Cell& cell);
  bool is_regular_on(Cell& cell, std::span<const Interval<Float128>> point, int depth);

  const Description& description_;
  const Model& model_;
  std::vector<FibreMap> regular_maps_;
  Cell whole_;
  std::size_t cells_ = 0;
  /// By the point, written as a linear form in the variables.
  std::map<Expr, FibreMap, FormOrder> known_;
};

}  // namespace rotcert::core
