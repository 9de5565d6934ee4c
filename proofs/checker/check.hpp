#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <string_view>

#include "verdict.hpp"

namespace rotcert::checker {

/// In seconds from the start of the check.
struct Forecast {
  double elapsed = 0;
  double total = 0;
  bool is_revised = false;
};

struct Options {
  unsigned threads = 1;
  /// In interval operations, of which a thread does about ten million a second. Past it, a check is undecided.
  std::uint64_t work_limit = std::numeric_limits<std::uint64_t>::max();
  /// Told before `long_seconds` have passed if the whole check takes longer, and again if that forecast proves
  /// to be off by a factor of 2. The three functions here are called by one thread at a time.
  std::function<void(const Forecast&)> on_forecast{};
  /// Told now and then what share of the whole time seems to have passed.
  std::function<void(double share)> on_progress{};
  double long_seconds = 10;
  /// Seconds from any origin; the steady clock if empty. No verdict depends on it.
  std::function<double()> clock{};
};

struct Report {
  Verdict verdict = Verdict::undecided;
  /// The theorem if it is verified, and otherwise the reason.
  std::string text;
};

/// Checks the text of a certificate, as docs/certificates.md specifies. Any bytes are valid input.
Report check(std::string_view certificate, const Options& options = {});

}  // namespace rotcert::checker
