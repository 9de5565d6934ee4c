#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <string_view>

#include "verdict.hpp"

namespace rotcert::checker {

struct Options {
  unsigned threads = 1;
  /// In interval operations, of which a thread does about ten million a second. Past it, a check is undecided.
  std::uint64_t work_limit = std::numeric_limits<std::uint64_t>::max();
  /// Told the expected work before each stage that may be long.
  std::function<void(double work)> on_start{};
  /// Told now and then what share of that work is done, by one thread at a time.
  std::function<void(double share)> on_progress{};
};

struct Report {
  Verdict verdict = Verdict::undecided;
  /// The theorem if it is verified, and otherwise the reason.
  std::string text;
};

/// Checks the text of a certificate, as docs/certificates.md specifies. Any bytes are valid input.
Report check(std::string_view certificate, const Options& options = {});

}  // namespace rotcert::checker
