#include "method/tower/proof/tower_proof.hpp"

#include "method/tower/proof/counting.hpp"

namespace rotcert::core {

TowerProof::TowerProof(const Model& model, const Induction& induction, std::span<const Marks> marks)
    : model_(&model), cover_{induction.words(), {}} {
  const Exchange* exchange = exchange_of(model);
  insist(exchange != nullptr && induction.is_of(*exchange), "the towers are those of another base");
  for (const Family& family : induction.families()) {
    const std::size_t index = cover_.families.size();
    CoveredFamily& covered =
        cover_.families.emplace_back(CoveredFamily{index < marks.size() ? marks[index] : Marks()});
    for (const Tower& tower : family) covered.towers.push_back({tower});
  }
  for (const TowerIndex at : towers()) split_into_strips(at, {});
}

std::vector<TowerIndex> TowerProof::towers() const {
  std::vector<TowerIndex> all;
  for (std::size_t family = 0; family < cover_.families.size(); ++family) {
    for (std::size_t i = 0; i < cover_.families[family].towers.size(); ++i) all.push_back({family, i});
  }
  return all;
}

std::vector<StripIndex> TowerProof::strips() const {
  std::vector<StripIndex> all;
  for (const TowerIndex tower : towers()) {
    for (std::size_t i = 0; i < (*this)[tower].strips.size(); ++i) all.push_back({tower, i});
  }
  return all;
}

std::vector<SegmentIndex> TowerProof::segments() const {
  std::vector<SegmentIndex> all;
  for (const StripIndex strip : strips()) {
    for (std::size_t i = 0; i < (*this)[strip].segments.size(); ++i) all.push_back({strip, i});
  }
  return all;
}

MarkedFloors TowerProof::floors_of(SegmentIndex at) const {
  const Segment& segment = (*this)[at];
  const Word* word = (*this)[at.strip.tower].tower.word;
  if (at.segment == 0) return {word, 0, segment.top, &family_of(at.strip.tower).marks, &segment.marks};
  const Segment& below = (*this)[at.strip].segments[at.segment - 1];
  return {word, below.top, segment.top, &below.marks, &segment.marks};
}

Strip TowerProof::whole_strip(TowerIndex at, const Real& from, const Real& to) const {
  return {from, to, {{(*this)[at].tower.height(), family_of(at).marks}}};
}

void TowerProof::repeat(TowerIndex at, std::uint64_t laps) {
  CoveredTower& covered = changed(at);
  insist(family_of(at).towers.size() == 1 && covered.laps == 1 && laps >= 1, "this tower cannot be repeated");
  covered.strips.clear();
  covered.tower.word = &cover_.words->repeated(*covered.tower.word, laps);
  covered.laps = laps;
  split_into_strips(at, {});
}

void TowerProof::split_into_strips(TowerIndex at, std::span<const Real> points) {
  const Tower& tower = (*this)[at].tower;
  std::vector<Strip> strips;
  for (std::size_t i = 0; i <= points.size(); ++i)
    strips.push_back(
        whole_strip(at, i == 0 ? tower.from : points[i - 1], i < points.size() ? points[i] : tower.to));
  changed(at).strips = std::move(strips);
}

void TowerProof::split_into_segments(StripIndex at, std::vector<SegmentBoundary> boundaries) {
  const Marks& marks = family_of(at.tower).marks;
  boundaries.push_back({(*this)[at.tower].tower.height(), marks});
  std::vector<Segment> segments;
  for (SegmentBoundary& boundary : boundaries) {
    insist(
        boundary.floor > (segments.empty() ? 0 : segments.back().top) && boundary.marks.size() == marks.size(),
        "the segments of a strip do not fit together");
    segments.push_back({boundary.floor, std::move(boundary.marks)});
  }
  changed(at).segments = std::move(segments);
}

void TowerProof::count_new_segments(const Branches& branches, Job& job) {
  insist(&branches.model() == model_, "the branches are those of another model");
  std::vector<SegmentIndex> uncounted = segments();
  std::erase_if(uncounted, [&](SegmentIndex at) { return !(*this)[at].cells.empty(); });
  std::vector<CountTask> tasks;
  std::size_t lanes = 0;
  for (const SegmentIndex at : uncounted) {
    tasks.push_back({floors_of(at), Cell((*this)[at.strip].from, (*this)[at.strip].to)});
    lanes += tasks.back().floors.from->size();
  }
  // Wide batches cost least for each lane, and there should be several for the threads.
  const std::vector<Count> counts =
      count_cells(branches, tasks, job, std::clamp<std::size_t>(padded_lanes(lanes / 4), lane_group, 64));
  for (std::size_t i = 0; i < tasks.size(); ++i)
    changed(uncounted[i]).cells = {CountedCell(tasks[i].cell.to(), counts[i])};
}

// The points need not be proved to be in order here. The parts that run forwards cover what a merge makes of
// them, and `add_up` checks the order of what is left.
void TowerProof::split_cells(const Branches& branches, SegmentIndex at, std::span<const CellSplit> splits,
                             Job& job) {
  insist(&branches.model() == model_, "the branches are those of another model");
  const std::vector<CountedCell>& cells = (*this)[at].cells;
  const MarkedFloors floors = floors_of(at);
  std::vector<CountTask> tasks;
  for (std::size_t i = 0; i < splits.size(); ++i) {
    const auto& [cell, points, linear] = splits[i];
    insist(cell < cells.size() && (i == 0 || splits[i - 1].cell < cell), "the cells to split are out of order");
    const Real* from = cell == 0 ? &(*this)[at.strip].from : &cells[cell - 1].to();
    for (const Real& point : points)
      tasks.push_back({floors, Cell(*std::exchange(from, &point), point), linear});
    tasks.push_back({floors, Cell(*from, cells[cell].to()), linear});
  }
  const std::vector<Count> counts = count_cells(branches, tasks, job);

  std::vector<CountedCell> finer;
  const auto append = [&](const CountedCell& cell) {
    if (!finer.empty() && gap_of(cell.count()) == 0 && finer.back().count() == cell.count()) finer.pop_back();
    finer.push_back(cell);
  };
  for (std::size_t cell = 0, task = 0; cell < cells.size(); ++cell) {
    if (splits.empty() || splits.front().cell != cell) {
      append(cells[cell]);
      continue;
    }
    for (const std::size_t last = task + splits.front().points.size(); task <= last; ++task)
      append({tasks[task].cell.to(), counts[task]});
    splits = splits.subspan(1);
  }
  changed(at).cells = std::move(finer);
}

bool TowerProof::count_by_form(TowerIndex at) {
  constexpr long jump_bits = 24;
  const Tower& tower = (*this)[at].tower;
  const std::vector<Bracket<double>>& marks = family_of(at).marks.pairs();
  const Position<double>& mark = marks.front().lower.value;
  insist(tower.height() == 1 && marks.size() == 1 && mark == marks.front().upper.value,
         "only one step from one mark is counted by its form");
  const Rational z = Rational(mark.fraction) + mark.turns;
  const Expr rise = lift_at(model_->maps.front().lift, z) - z;
  std::vector<Strip> strips;
  for (const Piece& piece : split_at_jumps(rise, Variable::w, tower.from, tower.to, jump_bits)) {
    const auto turns = piece.expr.as_rational();
    if (!turns || !is_integer(*turns)) return false;
    const std::int64_t count = to_int64(numerator(*turns));
    strips.push_back(whole_strip(at, piece.from, piece.to));
    strips.back().segments.front().cells = {CountedCell(piece.to, {{count}, {count}})};
  }
  changed(at).strips = std::move(strips);
  return true;
}

}  // namespace rotcert::core
