#pragma once

#include "method/tower/proof/branches.hpp"
#include "method/tower/proof/induction.hpp"

namespace rotcert::core {

/// An open interval of a tower's bottom floor.
class Cell {
 public:
  Cell(Real from, Real to);

  [[nodiscard]] const Real& from() const { return from_; }
  [[nodiscard]] const Real& to() const { return to_; }
  /// Contains the cell's floor whose offset a Cursor gave.
  [[nodiscard]] DoubleBall on_floor(double offset) const { return {ball_.centre + offset, ball_.radius}; }

 private:
  Real from_;
  Real to_;
  /// Wide enough to cover the error of an offset, and of adding it.
  DoubleBall ball_;
};

/// A bracket of the orbits over one cell of a tower. The map of `floor` is the next to act on it.
struct CellOrbit {
  const Word* word = nullptr;
  const Cell* cell = nullptr;
  std::uint64_t floor = 0;
  Bracket<double> bracket;
};

/// Lemma 2.2. Takes up to `most_lanes` orbits through `floors` floors each, with BracketKernel's guarantee for
/// almost every point of each cell. If `observe` is given, it is called after every `stride` floors.
void advance_orbits(const Branches& branches, std::span<CellOrbit> orbits, std::uint64_t floors, Job& job,
                    std::uint64_t stride = 0, const std::function<void()>& observe = {});

/// The piece of `branches` that is proved to contain the cell on that floor, whose offset a Cursor gave.
std::optional<std::size_t> piece_on_floor(const Branches& branches, const Word& word, const Cell& cell,
                                          std::uint64_t floor, double offset);

/// The nominal nanoseconds of one floor.
double floor_cost(const Branches& branches, std::size_t orbits);

}  // namespace rotcert::core
