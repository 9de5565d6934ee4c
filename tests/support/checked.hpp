#pragma once

#include "support/support.hpp"

/// Calls that keep a test from passing on a wide enclosure, failing on a slow machine, or crashing.
namespace rotcert::test {

/// For an optional or a pointer. The test case ends if it is empty.
template <class Maybe>
auto present(const Maybe& maybe) {
  BOOST_REQUIRE_MESSAGE(static_cast<bool>(maybe), "a value is missing");
  return *maybe;
}

/// As `certify`, but the test fails unless the width is reached. That is a plain decimal, 1e-9 by default.
inline Certified reached(const System& system, const CertifyOptions& options = {}) {
  Certified result = certify(system, options);
  const std::string width = options.width.value_or("1e-9").text();
  BOOST_TEST((result.stop == Stop::done && is_within(result.enclosure, width)),
             "width " << result.enclosure.width().decimal() << " for " << width);
  return result;
}

/// As `sweep`, without the few seconds that each point has by default.
inline Swept patient_sweep(const System& system, SweepOptions options) {
  options.control.time_limit = std::chrono::hours(24);
  return sweep(system, options);
}

/// The same for Scratch::run.
inline const std::string patient_sweep_command = "$R sweep --time-limit 86400 ";

}  // namespace rotcert::test
