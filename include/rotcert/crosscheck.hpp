#pragma once

#include <filesystem>

#include "rotcert/certify.hpp"
#include "rotcert/estimate.hpp"

namespace rotcert {

enum class Verdict { confirmed, refuted, undecided };

struct CrosscheckOptions {
  /// By default one unit in the last digit of a decimal value, and 0 for any other formula.
  std::optional<Number> tolerance{};
  Method method = Method::automatic;
  Lift lift{};
  std::uint64_t accelerate = 1;
  /// The time limit is for each value. Without one, a value is left undecided after a few minutes.
  Control control{};
};

struct Crosschecked {
  /// Confirmed if the rotation number is proved to be within the tolerance, and refuted if proved outside it.
  Verdict verdict = Verdict::undecided;
  std::string value;
  std::string tolerance;
  /// The value is proved to be within half a unit of this decimal place, up to the last that was typed.
  unsigned correct_places = 0;
  /// Suggestions, which are not proved: other readings that a refuted value fits, or that the test was loose.
  std::vector<std::string> hints;
  /// The enclosure that the verdict rests on. For maps that fold without noise it contains their rotation
  /// interval, and keeps no `proof`.
  Certified certified;
};

[[nodiscard]] Crosschecked crosscheck(const System& system, const Number& value,
                                      const CrosscheckOptions& options = {});

struct CheckedRow {
  std::size_t line = 0;
  /// NAME=VALUE for each parameter column.
  std::vector<std::string> settings;
  /// Missing if the row has an error, or if it was stopped before anything was proved. It keeps no `proof`.
  std::optional<Crosschecked> result;
  std::optional<std::string> error;
};

struct CheckedTable {
  std::vector<CheckedRow> rows;
  std::vector<std::string> notes;
};

/// Checks each row of a CSV file with a column `value`, columns named after parameters, and perhaps
/// `tolerance`. Any other column of numbers must be among `ignored`. A fault in a row is that row's error, and
/// is not thrown.
[[nodiscard]] CheckedTable crosscheck_table(const System& system, const std::filesystem::path& table,
                                            const CrosscheckOptions& options = {},
                                            const std::vector<std::string>& ignored = {});

struct CodeComparison {
  /// Confirmed: the algorithm in double precision adds the true amount to its count at every step.
  Verdict verdict = Verdict::undecided;
  /// The first step, from 1, at which it is proved not to.
  std::optional<std::uint64_t> first_difference;
  Estimate estimated;
  Counted counted;
};

/// Runs an algorithm in double precision beside the certified orbit.
[[nodiscard]] CodeComparison compare_codes(const System& system, Algorithm algorithm, const Orbit& orbit,
                                           const Control& control = {});

}  // namespace rotcert
