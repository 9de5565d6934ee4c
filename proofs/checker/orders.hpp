#pragma once

#include "box.hpp"

/// Bounds beside a removable singularity or a tie at the end of a box, from orders of vanishing.
namespace rotcert::checker {

struct Face {
  std::size_t axis;
  Side side;
};

/// Holds at each point of a box where the expression is defined, off the faces named.
struct BoundOffFaces {
  std::vector<Face> faces;
  Interval range;
  /// It is positive, though its range may hold 0.
  bool is_positive;
};

/// Empty if the expression seems to be 0 or undefined on no face of the box.
std::optional<BoundOffFaces> bound_off_faces(const Expr& expr, const Box& box, Known known);

/// Contains the value at almost every point of the box at which it is defined, and at all that the box claims.
Interval essential_range(const Expr& expr, const Box& box);

}  // namespace rotcert::checker
