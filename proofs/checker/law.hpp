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

/// The law of one real variable. Its null sets are those of Lebesgue measure on its support: the prover may
/// omit such a set, and refutes a claim that fails on an interval.
using VariableLaw = OneOf<Uniform>;

struct FiniteLaw {
  std::vector<Expr> values;
  /// Absent for a Markov chain, whose stationary law is not computed.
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
/// The chance of a box within the support.
Expr measure_of(const ProductLaw& law, const Box& box);
/// Whether the law is proved to be Lebesgue measure on the unit cube of this dimension.
bool is_lebesgue(const Law& law, std::size_t dimension);

}  // namespace rotcert::checker
