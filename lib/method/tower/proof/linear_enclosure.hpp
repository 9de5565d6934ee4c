#pragma once

#include "arithmetic/interval.hpp"
#include "method/tower/proof/cell_orbits.hpp"
#include "method/tower/proof/marks.hpp"

namespace rotcert::core {

/// The floors [bottom, top) of a tower, with the marks below and above them.
struct MarkedFloors {
  const Word* word = nullptr;
  std::uint64_t bottom = 0;
  std::uint64_t top = 0;
  const Marks* from = nullptr;
  const Marks* to = nullptr;
};

/// Lemma 5.4. Carries a cell that is too narrow for doubles up to the floor where its orbits have spread enough
/// for them. One multiprecision orbit and a first-order model round it then serve every part of the cell.
///
/// Guarantee: for almost every w = centre + radius t in the cell, the orbit of anything between the lower and
/// the upper mark j stands, below `floor()`, in turns[j] + value[j] + slope[j] t.
class LinearEnclosure {
 public:
  /// A move copies, as it would otherwise leave a broken one behind.
  LinearEnclosure(const LinearEnclosure&) = default;
  LinearEnclosure& operator=(const LinearEnclosure&) = default;

  /// Nothing if the orbits from the marks never draw close together.
  static std::optional<LinearEnclosure> of(const Branches& branches, const MarkedFloors& floors,
                                           const Cell& cell, Job& job);

  [[nodiscard]] std::uint64_t floor() const { return floor_; }
  [[nodiscard]] const Rational& radius() const { return radius_; }
  [[nodiscard]] bool is_for(const Model& model, const MarkedFloors& floors) const;
  [[nodiscard]] bool surely_holds(const Cell& part) const;
  /// One for each mark, over a part of the cell.
  [[nodiscard]] std::vector<Bracket<double>> brackets(const Cell& part) const;

  struct Line {
    std::int64_t turns = 0;
    Interval<Float128> value;
    Interval<Float128> slope;
  };

 private:
  LinearEnclosure(const Model& model, const MarkedFloors& floors, const Cell& cell);

  Identity::Number model_;
  Identity::Number word_;
  std::uint64_t bottom_;
  Marks marks_;
  Cell cell_;
  Rational centre_;
  Rational radius_;
  long bits_ = 0;
  std::uint64_t floor_ = 0;
  std::vector<Line> lines_;
};

}  // namespace rotcert::core
