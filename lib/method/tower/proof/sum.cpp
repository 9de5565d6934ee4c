#include "method/proof/witness.hpp"
#include "method/tower/proof/tower_proof.hpp"

namespace rotcert::core {
namespace {

constexpr const char* misfit = "the cells of a tower do not fit together";

// Sums of exact terms, merged now and then so that memory stays small.
class Total {
 public:
  void add(const Real& term) {
    constexpr std::size_t most_unmerged = 256;
    terms_.push_back(term);
    if (terms_.size() > most_unmerged) terms_ = {value()};
  }
  [[nodiscard]] Real value() const { return sum(terms_); }

 private:
  std::vector<Real> terms_;
};

struct Totals {
  Total lower;
  Total upper;
  Total truncation;
  Total floors;
};

void add_strip(const Strip& strip, const CoveredTower& tower, const Marks& marks, Totals& totals) {
  const Rational unit = ratio(1, Integer(marks.size()) * tower.laps);
  std::uint64_t floor = 0;
  for (const Segment& segment : strip.segments) {
    insist(segment.top > floor && segment.marks.size() == marks.size(), misfit);
    floor = segment.top;
    const Real* from = &strip.from;
    for (const CountedCell& cell : segment.cells) {
      const Real length = cell.to() - *from;
      insist(length.sign() == 1, misfit);
      totals.lower.add(length * (unit * cell.count().lower.value));
      totals.upper.add(length * (unit * cell.count().upper.value));
      if (segment.cells.size() == 1 && gap_of(cell.count()) > 0) totals.truncation.add(length * unit);
      from = &cell.to();
    }
    insist(!segment.cells.empty() && *from == strip.to, misfit);
  }
  insist(floor == tower.tower.height() && strip.segments.back().marks.pairs() == marks.pairs(), misfit);
}

}  // namespace

ProvedEnclosure TowerProof::add_up(long bits) && {
  Totals totals;
  for (const CoveredFamily& family : cover_.families) {
    for (const CoveredTower& covered : family.towers) {
      const Tower& tower = covered.tower;
      insist(covered.laps == 1 || family.towers.size() == 1, misfit);
      totals.floors.add((tower.to - tower.from) * ratio(tower.height(), covered.laps));
      const Real* from = &tower.from;
      for (const Strip& strip : covered.strips) {
        insist(strip.from == *from, misfit);
        add_strip(strip, covered, family.marks, totals);
        from = &strip.to;
      }
      insist(*from == tower.to, misfit);
    }
  }
  insist(totals.floors.value() == 1, misfit);
  const Real lower = totals.lower.value();
  const Real upper = totals.upper.value();
  if (lower == upper) return {*model_, Method::tower, exactly(lower, bits), {}, witness_of(std::move(cover_))};
  const Range range{lower.enclose(bits).lower, upper.enclose(bits).upper};
  insist(width_of(range) >= 0, "the lower and the upper counts cross");
  const Rational gap = std::max((upper - lower).enclose(bits).lower.value, Rational(0));
  const Rational truncation = std::clamp(totals.truncation.value().enclose(bits).lower.value, Rational(0), gap);
  return {*model_, Method::tower, {range}, {truncation, gap - truncation}, witness_of(std::move(cover_))};
}

}  // namespace rotcert::core
