#pragma once

#include "kernel/job.hpp"
#include "kernel/precise_kernel.hpp"
#include "kernel/vector_kernel.hpp"
#include "method/attempt.hpp"

/// G is the map of one whole period of the base.
namespace rotcert::core {

/// G^periods(start) >= start + turns on the lower side, and <= on the upper. Either bounds the rotation number
/// of G by turns / periods.
struct Return {
  Rational start;
  std::int64_t turns = 0;
  std::uint64_t periods = 1;
  /// The precision that showed it; 0 for exact arithmetic.
  long bits = 0;

  [[nodiscard]] Rational fraction() const { return ratio(turns, periods); }
};

struct OrbitWitness final : Witness {
  Bounds<Return> returns;

  [[nodiscard]] nlohmann::ordered_json to_json() const override;
};

/// The enclosure that two returns give, for a period of `period` steps. It is exact if they agree.
Attempt between_fractions(const Bounds<Return>& returns, std::size_t period);

/// The return of `start` after `periods`, if exact arithmetic shows it to be periodic. Both sides then hold.
std::optional<Return> exact_return(std::span<const FibreMap> cycle, const Rational& start,
                                   std::uint64_t periods, Job& job);

/// Bracketed orbits of G at one precision.
class Orbits {
 public:
  /// 53 bits or fewer means the vector kernel.
  static std::unique_ptr<Orbits> at(std::span<const FibreMap> cycle, long bits);
  Orbits() = default;
  Orbits(const Orbits&) = delete;
  Orbits& operator=(const Orbits&) = delete;
  virtual ~Orbits() = default;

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
