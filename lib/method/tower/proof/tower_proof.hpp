#pragma once

#include "method/proof/proved_enclosure.hpp"
#include "method/tower/proof/linear_enclosure.hpp"
#include "method/tower/proof/witness.hpp"

namespace rotcert::core {

struct TowerIndex {
  std::size_t family = 0;
  std::size_t tower = 0;
};

struct StripIndex {
  TowerIndex tower;
  std::size_t strip = 0;
};

struct SegmentIndex {
  StripIndex strip;
  std::size_t segment = 0;
};

/// A floor at which a strip is to be split, with the marks there.
struct SegmentBoundary {
  std::uint64_t floor = 0;
  Marks marks{};
};

/// A cell of a segment that is to be split at `points`.
struct CellSplit {
  std::size_t cell = 0;
  std::vector<Real> points{};
  /// May be null. Otherwise it holds the cell, and was made for the segment's floors.
  const LinearEnclosure* linear = nullptr;
};

/// The towers of an induction, covered by cells with proved counts. A search says where to split and where to
/// put marks, and may read everything, but each count is made here, for the very cell that it is kept with.
///
/// Different towers, strips or segments may be split on different threads. A request that breaks a premise of
/// the theorem throws std::logic_error, at once or in `add_up`.
class TowerProof : Unmovable {
 public:
  /// Each tower starts as one strip of one segment. A family that `marks` leaves out gets the single mark 0.
  TowerProof(const Model& model, const Induction& induction, std::span<const Marks> marks = {});

  [[nodiscard]] std::vector<TowerIndex> towers() const;
  [[nodiscard]] std::vector<StripIndex> strips() const;
  [[nodiscard]] std::vector<SegmentIndex> segments() const;

  [[nodiscard]] const CoveredFamily& family_of(TowerIndex at) const { return cover_.families.at(at.family); }
  const CoveredTower& operator[](TowerIndex at) const { return family_of(at).towers.at(at.tower); }
  const Strip& operator[](StripIndex at) const { return (*this)[at.tower].strips.at(at.strip); }
  const Segment& operator[](SegmentIndex at) const { return (*this)[at.strip].segments.at(at.segment); }
  [[nodiscard]] MarkedFloors floors_of(SegmentIndex at) const;

  /// These three drop the counts of what they change. The first is for the only tower of a family, once.
  void repeat(TowerIndex at, std::uint64_t laps);
  void split_into_strips(TowerIndex at, std::span<const Real> points);
  void split_into_segments(StripIndex at, std::vector<SegmentBoundary> boundaries);

  /// Gives each segment that has no cells yet one that spans its strip, and counts it.
  void count_new_segments(const Branches& branches, Job& job);
  /// Counts the parts, and merges neighbours whose two counts are all equal. `splits` is in the cells' order.
  void split_cells(const Branches& branches, SegmentIndex at, std::span<const CellSplit> splits, Job& job);
  /// For a tower of one floor and one mark z: if F_w(z) - z is by its form a whole number on each piece, that
  /// is both counts. No precision decides such a tie. Returns whether the tower is now counted.
  bool count_by_form(TowerIndex at);

  /// Theorem 5.2, once all segments are counted:
  ///     sum of |cell| lower / (m laps)  <=  rho  <=  sum of |cell| upper / (m laps),
  /// rounded outward to about 2^-bits, and exact if the two sums have one form. It leaves no towers behind.
  ProvedEnclosure add_up(long bits) &&;

 private:
  CoveredTower& changed(TowerIndex at) { return cover_.families.at(at.family).towers.at(at.tower); }
  Strip& changed(StripIndex at) { return changed(at.tower).strips.at(at.strip); }
  Segment& changed(SegmentIndex at) { return changed(at.strip).segments.at(at.segment); }
  [[nodiscard]] Strip whole_strip(TowerIndex at, const Real& from, const Real& to) const;

  const Model* model_;
  TowerWitness cover_;
};

}  // namespace rotcert::core
