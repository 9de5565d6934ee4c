#pragma once

#include "method/attempt.hpp"
#include "method/tower/induction.hpp"
#include "method/tower/marks.hpp"

namespace rotcert::core {

/// A cell from the end of the one before it to `to`. For almost every w in it, the floors of its segment take
/// each mark z[j] at their bottom to at least z'[j + lower], and at most z'[j + upper], at their top.
struct CountedCell {
  Real to;
  Count count;
};

/// The floors of a strip from the top of the segment below up to `top`, with the marks there.
struct Segment {
  std::uint64_t top = 0;
  Marks marks;
  std::vector<CountedCell> cells{};
};

/// All floors over part of a tower's base. Its last segment has the family's marks.
struct Strip {
  Real from;
  Real to;
  std::vector<Segment> segments{};
};

struct CoveredTower {
  /// Its word holds `laps` returns. More than one is allowed only where every point returns to itself.
  Tower tower;
  std::uint64_t laps = 1;
  std::vector<Strip> strips{};
};

struct CoveredFamily {
  /// On the bottom floors.
  Marks marks;
  std::vector<CoveredTower> towers{};
};

struct TowerWitness final : Witness {
  std::shared_ptr<const Words> words;
  std::vector<CoveredFamily> families;

  [[nodiscard]] nlohmann::ordered_json to_json() const override;
};

/// A strip of one segment, not yet counted.
Strip whole_strip(const Tower& tower, const Marks& marks, const Real& from, const Real& to);

/// For the families of an Induction with proved counts, the counting lemma's bound
///     sum of |cell| lower / (m laps)  <=  rho  <=  sum of |cell| upper / (m laps),
/// rounded outward to about 2^-bits, and exact if the two sums have one form.
/// Throws std::logic_error unless the cells fit together and the towers' floors have total length 1.
Attempt add_up(std::shared_ptr<const TowerWitness> witness, long bits);

}  // namespace rotcert::core
