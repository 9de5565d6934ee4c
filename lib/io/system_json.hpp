#pragma once

#include <cstdint>
#include <nlohmann/json_fwd.hpp>

#include "io/system_text.hpp"

namespace rotcert::core {

/// As certificates hold it.
nlohmann::ordered_json json_of(const SystemText& system);

/// All that decides the rows of a sweep.
struct SweepSettings {
  struct Axis {
    std::string parameter;
    std::string first;
    std::string last;
    std::uint64_t points = 0;
  };

  /// At the first point.
  SystemText system;
  std::vector<Axis> axes;
  std::string width;
  std::string_view method;
  int lift_kind = 0;
  std::string q;
  std::string alpha;
  std::uint64_t accelerate = 1;
  /// What else is asked of each row than its rotation number; empty for a plain sweep.
  std::vector<std::string> question{};
};

/// Stored sweep files hold this digest, so it may never change. Neither the system's name nor the order of its
/// lines enters it.
std::string digest_of(const SweepSettings& settings);

}  // namespace rotcert::core
