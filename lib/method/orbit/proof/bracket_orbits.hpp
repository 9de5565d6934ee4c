#pragma once

#include "job/job.hpp"
#include "method/orbit/proof/witness.hpp"
#include "system/model.hpp"

namespace rotcert::core {

/// Lemma 2.2 at one precision, for the map G of one whole period of the base.
class BracketOrbits {
 public:
  /// 53 bits or fewer means the vector kernel.
  static std::unique_ptr<BracketOrbits> at(std::span<const FibreMap> cycle, long bits);
  BracketOrbits() = default;
  BracketOrbits(const BracketOrbits&) = delete;
  BracketOrbits& operator=(const BracketOrbits&) = delete;
  virtual ~BracketOrbits() = default;

  /// Follows the orbit of 0 for more periods, at least one, and returns the best fractions along all of it.
  virtual Bounds<Return> extend(std::uint64_t periods, Job& job) = 0;
  /// Contains the last point of that orbit.
  [[nodiscard]] virtual Range position() const = 0;
  [[nodiscard]] virtual std::uint64_t periods() const = 0;

  /// Contains G^periods(start) - start, for each start.
  virtual std::vector<Range> displacements(std::span<const Rational> starts, std::uint64_t periods,
                                           Job& job) = 0;

  [[nodiscard]] virtual long bits() const = 0;
  /// The nominal nanoseconds of one period.
  [[nodiscard]] virtual double period_cost(std::size_t orbits) const = 0;
};

}  // namespace rotcert::core
