#include "outlook.hpp"

#include <algorithm>

namespace rotcert::checker {
namespace {

// Work that has outrun its plan, or has none, is taken to go on for this share of the excess.
constexpr double overrun_share = 1;
constexpr double blind_search_share = 2;

// `serial` is the work as one thread would do it, and `shared` is what falls to the busiest thread.
struct WorkLeft {
  double serial = 0;
  double shared = 0;

  void add(const WorkLeft& more) {
    serial += more.serial;
    shared += more.shared;
  }
};

double left_of(double expected, double spent) {
  return std::max(expected - spent, overrun_share * (spent - expected));
}

WorkLeft left_in_piece(const PieceRecord& piece, double expected);

WorkLeft left_in_search(const StageRecord& search) {
  double left = search.planned ? left_of(*search.planned, search.spent) : blind_search_share * search.spent;
  if (search.budget) left = std::clamp(*search.budget - search.spent, 0.0, left);
  return {left, left};
}

// The pieces to come are taken to exceed their plans as those that have begun do.
WorkLeft left_in_stage(const StageRecord& stage) {
  if (stage.is_search) return left_in_search(stage);
  double planned = stage.planned_for_done;
  double taken = stage.spent_on_done;
  const double ratio_so_far = planned > 0 && taken > 0 ? taken / planned : 1;
  WorkLeft left;
  double longest = 0;
  for (const PieceRecord& piece : stage.running) {
    const WorkLeft own = left_in_piece(piece, piece.planned * ratio_so_far);
    planned += piece.planned;
    taken += piece.spent + piece.searched + own.serial;
    left.add(own);
    longest = std::max(longest, own.shared);
  }
  const double to_come =
      std::max(stage.planned.value_or(0) - planned, 0.0) * (planned > 0 ? taken / planned : 1);
  // The pieces of a serial stage use as many threads as the one that is running.
  const double sharing = left.serial > 0 ? left.shared / left.serial : 1;
  left.add({to_come, to_come * sharing});
  return {left.serial, std::max(left.shared / stage.lanes, longest)};
}

// Its own stages know better than its plan, if they account for most of it.
WorkLeft left_in_piece(const PieceRecord& piece, double expected) {
  WorkLeft searches;
  WorkLeft stages;
  double itemised = 0;
  for (const StageRecord& stage : piece.stages) {
    const WorkLeft own = left_in_stage(stage);
    (stage.is_search ? searches : stages).add(own);
    if (!stage.is_search) itemised += stage.spent + own.serial;
  }
  if (itemised == 0 || 2 * itemised < piece.spent) {
    const double rest = std::max(left_of(expected, piece.spent) - stages.serial, 0.0);
    stages.add({rest, rest});
  }
  stages.add(searches);
  return stages;
}

}  // namespace

void book(PieceRecord& piece, double work) {
  for (PieceRecord* inner = &piece;; inner = inner->stage->owner) {
    bool is_searching = false;
    for (StageRecord& stage : inner->stages) {
      if (stage.is_search) stage.spent += work;
      is_searching = is_searching || stage.is_search;
    }
    (is_searching ? inner->searched : inner->spent) += work;
    if (inner->stage == nullptr) return;
    inner->stage->spent += work;
  }
}

double work_left(const PieceRecord& piece) { return left_in_piece(piece, piece.planned).shared; }

}  // namespace rotcert::checker
