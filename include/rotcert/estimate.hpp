#pragma once

#include "rotcert/count.hpp"

namespace rotcert {

enum class Algorithm { classical, binary, visit };

struct EstimateOptions {
  Algorithm algorithm = Algorithm::classical;
  Orbit orbit;
  /// Averages over w = 1/m, ..., 1 in place of `orbit.w0`, or on a random base over m seeds.
  std::optional<std::uint64_t> samples{};
  /// Each operation is rounded to this many bits; without it, doubles are used.
  std::optional<unsigned> bits{};
  Control control{};
};

/// A floating-point result, with no bound on its error.
struct Estimate {
  static constexpr bool certified = false;

  /// A decimal. Missing if the job was stopped.
  std::optional<std::string> value;
  Algorithm algorithm = Algorithm::classical;
  unsigned bits = 0;
  std::vector<std::string> assumptions;
  Stop stop = Stop::done;
  std::vector<std::string> notes;
};

/// Runs one of the algorithms of algorithms.hpp on a system. Throws InputError or HypothesisError.
[[nodiscard]] Estimate estimate(const System& system, const EstimateOptions& options);

}  // namespace rotcert
