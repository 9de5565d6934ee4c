#pragma once

#include "system/law.hpp"
#include "system/prover.hpp"

namespace rotcert::core {

/// Where the variables live, as a bounded box. It serves claims about almost every w, and says nothing about
/// means. A variable that fills the real line is written as centre + scale u/(1 - u^2), and the box holds u.
class Support {
 public:
  explicit Support(Box box = {}) : box_(std::move(box)) {}
  /// `free` is the span of a family's parameter, or empty.
  explicit Support(const Law& law, Box free = {});

  /// For formulas that have been through `charted`.
  [[nodiscard]] const Box& box() const { return box_; }
  [[nodiscard]] Expr charted(Expr expr) const;
  [[nodiscard]] Claim charted(const Claim& claim) const;
  /// The value that formulas see at a point of the box. It is undefined at an end of the real line.
  [[nodiscard]] Expr value_at(const Coordinate& at) const;
  /// A formula without x at one unremarkable point, for a guess. It may be undefined.
  [[nodiscard]] Real sample_of(const Expr& expr) const;

 private:
  Box box_;
  std::vector<VariableLaw> laws_;
  std::vector<std::pair<Variable, Expr>> charts_;
};

}  // namespace rotcert::core
