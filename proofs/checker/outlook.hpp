#pragma once

#include <list>
#include <optional>

/// What a check has done and has yet to do, as a tree, and the work that this leaves. It only feeds the
/// forecast. All amounts are in the units of Options::work_limit.
namespace rotcert::checker {

struct StageRecord;

/// A piece that is under way. The whole check is one.
struct PieceRecord {
  double planned = 0;
  /// Null for the whole check.
  StageRecord* stage = nullptr;
  /// Without the searches in it, for which no plan allows.
  double spent = 0;
  double searched = 0;
  std::list<StageRecord> stages{};
};

/// A set of pieces; or a search, which has none.
struct StageRecord {
  PieceRecord* owner = nullptr;
  bool is_search = false;
  /// Of all its pieces. For a search, all that it is expected to take, if anything is known.
  std::optional<double> planned{};
  /// A search is given up at this much work.
  std::optional<double> budget{};
  /// How many of its pieces can run at once.
  double lanes = 1;
  /// Of the pieces that are finished.
  double planned_for_done = 0;
  double spent_on_done = 0;
  double spent = 0;
  std::list<PieceRecord> running{};
};

/// Books work to a piece and to all that contain it.
void book(PieceRecord& piece, double work);

/// The work that the piece has left, each part of it divided by the number of threads that can share it.
double work_left(const PieceRecord& piece);

}  // namespace rotcert::checker
