#pragma once

#include "base.hpp"
#include "field.hpp"

/// A random base as a Markov chain with finitely many states.
namespace rotcert::checker {

/// Independent draws of one of finitely many maps.
struct FiniteNoise {
  std::vector<Expr> weights;
};

/// Independent draws of one uniform variable.
struct ContinuousNoise {
  Uniform law;
};

/// The bases whose next state depends on the past only through the present one. The law of an expanding base is
/// here Lebesgue measure.
using Noise = OneOf<FiniteNoise, ContinuousNoise, Markov, Expanding>;

/// Throws a Rejection if the base is none of these.
Noise noise_of(const Base& base);

/// A step draws a map and the next state. With cells, a map stands for all those over one cell of w.
struct Edge {
  std::size_t map;
  std::size_t next;
  Interval chance;
};

/// A span in `count` parts of one length.
struct EqualCells {
  Span whole;
  std::int64_t count;
};

struct FiniteChain {
  std::size_t states = 1;
  /// Absent if an edge draws one of the system's maps.
  std::optional<EqualCells> cells{};
  /// Their chances sum to 1.
  std::function<std::vector<Edge>(std::size_t state)> edges_from;
};

/// The chain that a witness is about, with its chances enclosed to `bits`. If the witness takes out additive
/// noise, one map is left, and it is drawn for certain.
FiniteChain finite_chain(const Noise& noise, const Field& witness, long bits);

}  // namespace rotcert::checker
