#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "rotcert/control.hpp"
#include "rotcert/enclosure.hpp"
#include "rotcert/error.hpp"
#include "rotcert/system.hpp"

namespace rotcert {

/// The data that a result's proof rests on. It is opaque: certificates and LaTeX theorems are made from it.
struct Proof;

enum class Method { automatic, direct, tower, chain, orbit, conjugacy, corrector };

struct CertifyOptions {
  /// Without a width, a fixed amount of work is done: a few seconds' worth at most.
  std::optional<Number> width{};
  Method method = Method::automatic;
  /// The direct method's n and m. Either one selects that method, and neither goes with `width`.
  std::optional<std::uint64_t> steps{};
  std::optional<std::uint64_t> cells{};
  Lift lift{};
  /// Encloses the rotation number of this many steps of the lift, taken as one.
  std::uint64_t accelerate = 1;
  Control control{};
};

/// The width of an enclosure, by source.
struct Budget {
  /// From following orbits for a finite time.
  UpperBound truncation;
  /// From treating a cell of base points as one.
  UpperBound quadrature;
  /// From slivers round inexact points, and from printing.
  UpperBound rounding;
};

/// The rotation number of another lift than the one that was certified.
struct OtherLift {
  Enclosure enclosure;
  /// A formula that equals it, where one is proved.
  std::optional<std::string> exact;
};

struct Certified {
  /// Contains the mean rotation number, in turns.
  Enclosure enclosure;
  /// A formula that equals it, where one is proved.
  std::optional<std::string> exact;
  /// Li and Lloyd's bound of 1/n on either side, from the direct method.
  std::optional<Enclosure> theorem_bound;
  /// The integrated density of states of a Schrödinger operator, and a formula that equals it.
  std::optional<Enclosure> ids;
  std::optional<std::string> exact_ids;

  Method method = Method::direct;
  Lift lift;
  std::uint64_t accelerate = 1;
  /// Hypotheses that were assumed and not proved. The result rests on them.
  std::vector<std::string> assumptions;
  Budget budget;
  /// Evaluations of the fibre maps, those of the search included.
  std::uint64_t steps = 0;
  double seconds = 0;
  Stop stop = Stop::done;
  /// Sentences for the reader, such as why the job stopped short.
  std::vector<std::string> notes;

  /// It may be large. A result that is kept for long may drop it.
  std::shared_ptr<const Proof> proof;

  /// That of Lift::continuous(), where the lift was left at its default and is another one. It is the usual
  /// value. A certificate does not cover it: for that, ask for this lift.
  std::optional<OtherLift> continuous{};
  /// False for noisy maps that are not proved monotone. Their orbits may have different averages, or none.
  /// From every start, almost surely, the enclosure then holds all limit points of the average displacement.
  bool monotone = true;
};

/// Proves an enclosure of the mean rotation number. Throws InputError, HypothesisError or StoppedError.
[[nodiscard]] Certified certify(const System& system, const CertifyOptions& options = {});

}  // namespace rotcert
