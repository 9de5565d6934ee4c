#pragma once

#include <memory>

#include "system/box.hpp"
#include "system/one_of.hpp"

namespace rotcert::core {

/// Row s has the chances of what follows state s. The chain is irreducible.
using Transitions = std::vector<std::vector<Real>>;

/// The weights that a Markov chain preserves. They are found only if they are needed.
struct StationaryWeights {
  std::shared_ptr<const Transitions> transitions;
};

/// Weights that have no formula. The dynamics can enclose them.
struct InexactWeights {};

/// w takes one value in each state.
struct FiniteLaw {
  std::vector<Real> values;
  OneOf<std::vector<Real>, StationaryWeights, InexactWeights> weights;
};

/// On an interval, with from < to.
struct Uniform {
  Real from;
  Real to;
};

/// With a positive standard deviation.
struct Normal {
  Real mean;
  Real deviation;
};

/// With a positive scale.
struct Cauchy {
  Real centre;
  Real scale;
};

/// One of several variables that takes finitely many values. Its coordinate is uniform on [0, 1), and its value
/// is a step function of that. So no claim about almost every coordinate can miss a value.
struct Listed {
  std::vector<Real> values;
  std::vector<Real> chances;
};

/// The law of one coordinate. It has a density that is positive on all of its support, so its null sets are
/// those of Lebesgue measure.
using VariableLaw = OneOf<Uniform, Normal, Cauchy, Listed>;

/// The variables of w are independent of each other.
struct ContinuousLaw {
  std::vector<VariableLaw> variables;
};

/// The law of w at any one time.
using Law = OneOf<FiniteLaw, ContinuousLaw>;

FiniteLaw equally_likely(std::vector<Real> values);
/// Lebesgue measure on the unit cube.
ContinuousLaw lebesgue(std::size_t dimensions);

bool is_finite(const Law& law);
bool is_lebesgue(const Law& law);
/// Lebesgue measure with one variable.
bool is_unit_interval(const Law& law);

/// Empty for a continuous law.
std::span<const Real> values_of(const Law& law);
/// The chance of each value. Nothing for a continuous law, or if they have no exact form that is short.
std::optional<std::vector<Real>> exact_weights_of(const Law& law);

/// Empty for a finite law.
std::span<const VariableLaw> variables_of(const Law& law);
/// The interval on which a coordinate is uniform, if it is.
std::optional<Uniform> uniform_of(const VariableLaw& law);
/// The value of the variable that has this coordinate, as formulas see it.
Expr value_at(const VariableLaw& law, const Expr& coordinate);
/// Whether each variable that `expr` uses is uniform on an interval.
bool has_uniform_values(const Law& law, const Expr& expr);

}  // namespace rotcert::core
