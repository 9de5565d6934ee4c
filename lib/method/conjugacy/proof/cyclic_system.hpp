#pragma once

#include <variant>
#include "method/conjugacy/proof/witness.hpp"

namespace rotcert::core {

/// A model as section 11 of the manual reads it: states in turn, over the rotation of a torus. Its formulas
/// have no switch or kink, and are periodic by their form. Whether they have poles is left to `size_on_strips`.
struct CyclicSystem {
  CyclicAxes axes;
  std::vector<Real> angles;
  /// For each state.
  std::vector<FibreMap> maps;
  /// Beside them, or empty.
  std::vector<Matrix> matrices;
  /// Otherwise the lifts of the matrices are continuous in w.
  bool has_standard_lift = false;

  [[nodiscard]] bool has_matrices() const { return !matrices.empty(); }
  [[nodiscard]] std::size_t states() const { return maps.size(); }
  /// That of an angle, in the formulas.
  [[nodiscard]] Variable variable(std::size_t angle) const { return base_variable(axes.kept[angle]); }
  [[nodiscard]] Box box() const;
  /// The entries of a state's matrix, or else its displacement F(x) - x.
  [[nodiscard]] std::vector<Expr> formulas(std::size_t state) const;
  /// The step beta, for each variable of a frame.
  [[nodiscard]] std::vector<Real> steps(const Frame& frame) const;
  /// p/L + m . beta.
  [[nodiscard]] Real drift(const Frame& frame, std::size_t sheets) const;
};

/// Or why it is none, as the end of a sentence.
std::variant<CyclicSystem, std::string> cyclic_system_of(const Model& model);

}  // namespace rotcert::core
