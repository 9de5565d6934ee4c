#pragma once

#include <variant>

#include "method/orbit/proof/bracket_orbits.hpp"
#include "method/proof/proved_enclosure.hpp"

namespace rotcert::core {

/// Theorem 7.1, for the map G of one whole period of the base. A search says which orbits to follow, and this
/// keeps the best returns that they prove.
class OrbitProof : Unmovable {
 public:
  /// Null unless the base is periodic or absent, or the map does not depend on it.
  static std::unique_ptr<OrbitProof> of(const Model& model);

  /// The maps that G is composed of.
  [[nodiscard]] std::span<const FibreMap> cycle() const { return cycle_; }
  /// The orbit of 0, which starts in doubles.
  [[nodiscard]] const BracketOrbits& long_orbit() const { return *long_orbit_; }
  [[nodiscard]] std::uint64_t periods_left() const { return most_periods() - long_orbit_->periods(); }
  /// For its costs, and its true precision, which is at least `bits`.
  [[nodiscard]] const BracketOrbits& orbits_at(long bits) { return at(bits); }

  void restart_long_orbit(long bits) { long_orbit_ = BracketOrbits::at(cycle_, bits); }
  /// Follows it for more periods, at least one, and returns the best fractions along all of it.
  Range extend_long_orbit(std::uint64_t periods, Job& job);

  /// For p/q = `fraction`, a lower bound of G^q(start) - start - p for each start, or on the upper side of its
  /// negative. One that is not negative proves that side.
  std::vector<Rational> try_starts(std::span<const Rational> starts, const Rational& fraction, Round side,
                                   long bits, Job& job);
  /// Whether exact arithmetic shows that `start` has this period. That proves both sides.
  bool try_periodic_point(const Rational& start, std::uint64_t periods, Job& job);

  /// Theorem 21.1, with twice the lead, which leaves room for a checker. It needs the long orbit to have been
  /// extended. If it fails, the result is a point of the passage near which it did.
  std::variant<ProvedEnclosure, Rational> try_passage(const Passage& passage, Job& job);

  /// These two need the long orbit to have been extended. The first contains the rotation number of G.
  [[nodiscard]] Range fractions() const;
  /// It is exact if the two fractions agree.
  [[nodiscard]] ProvedEnclosure enclosure() const;

 private:
  OrbitProof(const Model& model, std::span<const FibreMap> cycle);

  [[nodiscard]] std::uint64_t most_periods() const { return limits::orbit_steps / cycle_.size(); }
  BracketOrbits& at(long bits);
  void keep(const Return& found, Round side);

  const Model* model_;
  std::span<const FibreMap> cycle_;
  std::unique_ptr<BracketOrbits> long_orbit_;
  /// At the last other precision that was asked for.
  std::unique_ptr<BracketOrbits> other_;
  Bounds<std::optional<Return>> best_;
};

}  // namespace rotcert::core
