#pragma once

#include "method/tower/proof/induction.hpp"
#include "method/tower/proof/marks.hpp"

namespace rotcert::core {

/// A cell from the end of the one before it to `to`. For almost every w in it, the floors of its segment take
/// each mark z[j] at their bottom to at least z'[j + lower], and at most z'[j + upper], at their top.
class CountedCell {
 public:
  [[nodiscard]] const Real& to() const { return to_; }
  [[nodiscard]] const Count& count() const { return count_; }

 private:
  friend class TowerProof;

  CountedCell(Real to, Count count) : to_(std::move(to)), count_(count) {}

  Real to_;
  Count count_;
};

/// The floors of a strip from the top of the segment below up to `top`, with the marks there.
struct Segment {
  std::uint64_t top = 0;
  Marks marks;
  /// Empty until it is counted.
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

struct TowerWitness {
  std::shared_ptr<Words> words;
  std::vector<CoveredFamily> families;
};

}  // namespace rotcert::core
