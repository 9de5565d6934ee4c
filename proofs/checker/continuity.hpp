#pragma once

#include "system.hpp"

/// Where a lift is continuous in x. Each statement is for almost every w of a box, and every parameter in it.
namespace rotcert::checker {

/// On the open span, the lift is continuous and equals `formula`. That is defined and continuous at the ends
/// too, where it has the values `limits`.
struct Arc {
  Span span;
  Expr formula;
  Bounds<Expr> limits;
};

/// The arcs, in order, into which the switches of a map divide (from, to), within [0, 1]. Throws a Rejection if
/// they cannot be found.
std::vector<Arc> arcs_of(const Expr& map, const Expr& from, const Expr& to, const Box& box);

/// Throws a Rejection unless this map of the system is continuous on the whole line.
void prove_continuous_in_x(const Expr& map, const System& system, const Box& box);

}  // namespace rotcert::checker
