#pragma once

#include "rotcert/sweep.hpp"

namespace rotcert {

/// A closed range of a parameter, with from < to.
struct Between {
  Number from;
  Number to;
};

struct SolveOptions {
  std::string parameter;
  /// Of the rotation number.
  Number value;
  /// `value` is the integrated density of states of a Schrödinger operator instead.
  bool is_ids = false;
  /// Without it, the family must be monotone in the parameter, and a range is found.
  std::optional<Between> between{};
  /// For each end. Without it, 1e-9 is tried for with bounded work, or less where that tells the ends apart.
  std::optional<Number> width{};
  Method method = Method::automatic;
  Lift lift{};
  std::uint64_t accelerate = 1;
  Control control{};
};

enum class Taken { undecided, yes, never };

/// What is proved about the set of parameters, within a range, at which the rotation number has one value.
struct LevelSet {
  Taken taken = Taken::undecided;
  /// If the set is not empty, these contain its two ends. They are missing if it is proved empty.
  std::optional<Enclosure> left;
  std::optional<Enclosure> right;
  /// The set has more than one point.
  bool locked = false;
  /// The rotation number is monotone in the parameter, so the set is an interval.
  bool connected = false;
  /// The range, exactly.
  std::string from;
  std::string to;
};

struct Solved {
  LevelSet set;
  std::string parameter;
  /// Formulas for the rotation number, and for a Schrödinger operator for 1 minus it.
  std::string value;
  std::optional<std::string> ids;

  Lift lift;
  std::uint64_t accelerate = 1;
  std::vector<std::string> assumptions;
  double seconds = 0;
  Stop stop = Stop::done;
  std::vector<std::string> notes;

  std::shared_ptr<const Proof> proof;
};

/// Finds where the rotation number has a given value. Throws InputError, HypothesisError or StoppedError.
[[nodiscard]] Solved solve(const System& system, const SolveOptions& options);

/// The fields that this shares with SolveOptions and SweepOptions mean the same here.
struct TonguesOptions {
  std::string parameter;
  std::vector<Number> values;
  bool is_ids = false;
  /// A second parameter. Without it, each value is solved for once.
  std::optional<Axis> along{};
  std::optional<Between> between{};
  Number width = "1e-6";
  Method method = Method::automatic;
  Lift lift{};
  std::uint64_t accelerate = 1;
  std::optional<std::filesystem::path> output{};
  bool retry = false;
  /// The time limit is for each row, and is 10 seconds by default.
  Control control{};
};

struct TongueRow {
  /// As typed.
  std::string value;
  /// The second parameter, exactly.
  std::optional<std::string> along;
  /// Missing if the row has an error, or was not reached.
  std::optional<LevelSet> set;
  Stop stop = Stop::interrupted;
  std::optional<std::string> error;
  std::vector<std::string> assumptions;
};

struct Tongues {
  std::string name;
  std::string parameter;
  std::optional<Axis> along;
  bool is_ids = false;
  /// Value by value. The second parameter runs fastest.
  std::vector<TongueRow> rows;
  /// The rows that were not in the file already.
  std::size_t computed = 0;
  Stop stop = Stop::done;
  std::vector<std::string> assumptions;
  std::vector<std::string> notes;
};

/// Solves for each value, at each point of a second parameter. A row whose hypotheses fail gets an error.
[[nodiscard]] Tongues solve_along(const System& system, const TonguesOptions& options);

/// Draws the tongues as regions, as `plot` draws a sweep. It needs the second parameter.
void plot(const Tongues& tongues, const std::filesystem::path& file);

}  // namespace rotcert
