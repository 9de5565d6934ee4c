#pragma once

#include "rotcert/certify.hpp"

namespace rotcert {

struct PlateauOptions {
  std::string parameter;
  Number at;
  /// How closely each edge is to be enclosed; without it, 1e-6 is tried for but not insisted on.
  std::optional<Number> width{};
  Method method = Method::automatic;
  Lift lift{};
  std::uint64_t accelerate = 1;
  Control control{};
};

struct Plateau {
  /// A formula that the rotation number is proved to equal wherever from <= parameter <= to.
  std::string exact;
  Enclosure enclosure;
  /// For a Schrödinger operator: the gap's label, 1 - rho.
  std::optional<std::string> exact_ids;
  std::string from;
  std::string to;
  /// Values of the parameter beyond each end at which the rotation number is proved to differ.
  std::optional<std::string> differs_below;
  std::optional<std::string> differs_above;
};

struct PlateauSearch {
  /// Missing if none was found.
  std::optional<Plateau> plateau;
  std::string parameter;
  Lift lift;
  std::uint64_t accelerate = 1;
  std::vector<std::string> assumptions;
  double seconds = 0;
  Stop stop = Stop::done;
  std::vector<std::string> notes;

  /// Null if no plateau was found.
  std::shared_ptr<const Proof> proof;
};

/// Proves that the rotation number is constant round a value of a parameter, and pushes both ends outward.
[[nodiscard]] PlateauSearch find_plateau(const System& system, const PlateauOptions& options);

}  // namespace rotcert
