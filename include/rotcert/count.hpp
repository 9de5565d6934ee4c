#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "rotcert/control.hpp"
#include "rotcert/error.hpp"
#include "rotcert/system.hpp"

namespace rotcert {

/// One orbit of a system. Points of the circle are in turns.
struct Orbit {
  std::uint64_t steps = 0;
  /// One number for each variable of the base; 0 by default. On a periodic base, one of its values; on a
  /// substitution, a position in its sequence.
  std::vector<Number> w0{};
  Number x0 = 0;
  /// Where visits are counted.
  Number z = 0;
  /// On a random base, either a seed (0 by default) or the symbols, one for each step: the states, numbered
  /// from 1; the values of uniform noise; or the digits of w on an expanding base, which zeros follow.
  std::optional<std::uint64_t> seed{};
  std::vector<Number> symbols{};
  /// The lift of the classical average. The two counts need none.
  Lift lift{};
  /// Each step is this many steps of the system.
  std::uint64_t accelerate = 1;
};

struct CountOptions {
  Orbit orbit;
  /// For the classical average; without it, 1e-12 is tried for but not insisted on.
  std::optional<Number> width{};
  bool keep_code = false;
  Control control{};
};

/// The true count is in [lower, upper].
struct CountRange {
  std::uint64_t lower = 0;
  std::uint64_t upper = 0;

  [[nodiscard]] bool is_decided() const { return lower == upper; }
  bool operator==(const CountRange&) const = default;
};

struct Counted {
  /// Li and Lloyd's n B_f and n V_f.
  CountRange binary;
  CountRange visits;
  /// Their A_F. Missing only if the job was stopped before it had been along the whole orbit.
  std::optional<Enclosure> classical;
  /// If asked for: the binary word, with '?' for a symbol that is undecided.
  std::string code;
  /// The step, from 1, from which a count or the word could not be decided.
  std::optional<std::uint64_t> undecided_step;

  std::uint64_t steps = 0;
  Lift lift;
  /// The precision that was needed.
  unsigned bits = 0;
  std::vector<std::string> assumptions;
  Stop stop = Stop::done;
  std::vector<std::string> notes;
};

/// Proves the counts along one orbit. Throws InputError or HypothesisError.
[[nodiscard]] Counted count(const System& system, const CountOptions& options);

}  // namespace rotcert
