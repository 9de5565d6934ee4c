#pragma once

#include <filesystem>

#include "rotcert/interval.hpp"

namespace rotcert {

/// `points` evenly spaced values of a parameter, both ends included.
struct Axis {
  std::string parameter;
  Number from;
  Number to;
  std::uint64_t points = 0;
};

struct SweepOptions {
  /// One or two. The last runs fastest.
  std::vector<Axis> axes;
  Number width = "1e-6";
  Method method = Method::automatic;
  Lift lift{};
  std::uint64_t accelerate = 1;
  /// A CSV file that gets each row as it finishes. If it holds rows of this very sweep, they are kept; if it
  /// holds anything else, InputError is thrown and the file is left alone.
  std::optional<std::filesystem::path> output{};
  /// Computes again the rows of `output` that stopped short.
  bool retry = false;
  /// The time limit is for each point, and is 10 seconds by default.
  Control control{};
  /// Encloses both ends of the rotation interval at each point, so the maps may fold.
  bool interval = false;
};

/// How the rotation number is proved to move as a parameter goes from one value to another.
enum class Trend { unknown, rising, falling };

struct SweepRow {
  /// Exact, one for each axis.
  std::vector<std::string> values;
  /// Missing if the point has an error, or was not reached.
  std::optional<Enclosure> enclosure;
  std::optional<std::string> exact;
  Stop stop = Stop::interrupted;
  std::optional<std::string> error;
  std::vector<std::string> assumptions;
  /// Towards the next point along each axis. If it is known, the two rows bound every value between them.
  std::vector<Trend> trends;
  /// In a sweep of intervals. `enclosure` then contains both, and `exact` is their value if they share one.
  std::optional<IntervalEnd> least{};
  std::optional<IntervalEnd> greatest{};
};

struct Swept {
  std::string name;
  std::vector<Axis> axes;
  /// In the order of the grid.
  std::vector<SweepRow> rows;
  /// 1 - rho is an integrated density of states.
  bool has_ids = false;
  /// The rows that were not in the file already.
  std::size_t computed = 0;
  /// Stop::done only if every point has reached the width.
  Stop stop = Stop::done;
  std::vector<std::string> assumptions;
  std::vector<std::string> notes;
};

/// Certifies every point of a grid. A point whose hypotheses fail gets an error, and the sweep goes on.
[[nodiscard]] Swept sweep(const System& system, const SweepOptions& options);

/// Draws a sweep through gnuplot, as SVG, PDF or PNG by the file's ending. Throws InputError if it cannot.
void plot(const Swept& swept, const std::filesystem::path& file);

}  // namespace rotcert
