#pragma once

#include "box.hpp"
#include "one_of.hpp"

/// The law of w at one time. What holds almost everywhere needs only its support; a mean needs its measure.
namespace rotcert::checker {

/// from < to.
struct Uniform {
  Expr from;
  Expr to;
};

/// deviation > 0. The value is mean + deviation * tan(pi u) for a coordinate u in (-1/2, 1/2), which is not
/// uniform.
struct Normal {
  Expr mean;
  Expr deviation;
};

/// scale > 0. The value is centre + scale * tan(pi u), for a coordinate u that is uniform on (-1/2, 1/2).
struct Cauchy {
  Expr centre;
  Expr scale;
};

/// The value is a step function of a coordinate that is uniform on (0, 1).
struct Discrete {
  std::vector<Expr> values;
  std::vector<Expr> chances;
};

/// The law of one real number. A variable of an expression is its coordinate, which has a bounded span and the
/// null sets of Lebesgue measure: the prover may omit such a set, and refutes a claim that fails on an
/// interval.
using VariableLaw = OneOf<Uniform, Normal, Cauchy, Discrete>;

struct FiniteLaw {
  std::vector<Expr> values;
  /// Absent for a Markov chain or a substitution, whose law follows from the dynamics.
  std::optional<std::vector<Expr>> weights;
};

/// Independent variables: factors[i] is the law of the variable first_axis + i.
struct ProductLaw {
  std::vector<VariableLaw> factors;
};

using Law = OneOf<FiniteLaw, ProductLaw>;

/// The ranges of the variables. A finite law has none, as each of its values is put into a map of its own.
Box support_of(const Law& law);

/// The law of a variable of the base.
const VariableLaw& law_of(const ProductLaw& law, Variable variable);
/// The number that is drawn, in terms of its coordinate.
Expr value_drawn(const VariableLaw& law, Variable coordinate);
/// The variables whose coordinates are not uniform.
Variables normal_variables(const ProductLaw& law);
/// The variables that are themselves the numbers drawn.
Variables uniform_variables(const ProductLaw& law);
/// The length of the span of a coordinate. Throws a Rejection unless that is uniform.
Expr uniform_length(const ProductLaw& law, Variable variable);
/// The chance of a box within the support. Throws a Rejection unless its coordinates are uniform.
Expr measure_of(const ProductLaw& law, const Box& box);
/// The same function in terms of z = tan(pi u), for each of these coordinates u in (-1/2, 1/2). Each z takes
/// the place of its u, and is standard normal or standard Cauchy.
Expr unfolded(const Expr& expr, Variables coordinates);
/// Whether the law is proved to be Lebesgue measure on the unit cube of this dimension.
bool is_lebesgue(const Law& law, std::size_t dimension);

}  // namespace rotcert::checker
