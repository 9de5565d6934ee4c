#pragma once

#include <array>
#include <string>
#include <string_view>

#include "rotcert/report.hpp"

/// The words that options, JSON and sweep files use for each choice. Each list is in its enum's order.
namespace rotcert::core {

inline constexpr auto method_names =
    std::to_array<std::string_view>({"auto", "direct", "tower", "chain", "orbit", "conjugacy", "corrector"});
inline constexpr auto algorithm_names = std::to_array<std::string_view>({"classical", "binary", "visit"});
inline constexpr auto format_names = std::to_array<std::string_view>({"text", "json", "latex"});
inline constexpr auto verdict_names = std::to_array<std::string_view>({"confirmed", "refuted", "undecided"});
inline constexpr auto taken_names = std::to_array<std::string_view>({"undecided", "yes", "never"});
inline constexpr auto stop_names =
    std::to_array<std::string_view>({"done", "time-limit", "interrupted", "out-of-reach"});

constexpr std::string_view name_of(Method method) { return method_names.at(static_cast<std::size_t>(method)); }
constexpr std::string_view name_of(Algorithm algorithm) {
  return algorithm_names.at(static_cast<std::size_t>(algorithm));
}
constexpr std::string_view name_of(Verdict verdict) {
  return verdict_names.at(static_cast<std::size_t>(verdict));
}
constexpr std::string_view name_of(Taken taken) { return taken_names.at(static_cast<std::size_t>(taken)); }
constexpr std::string_view yes_or_no(bool holds) { return holds ? "yes" : "no"; }
constexpr std::string_view name_of(Stop stop) { return stop_names.at(static_cast<std::size_t>(stop)); }

/// "given", "standard", "continuous" or "Q,ALPHA".
inline std::string name_of(const Lift& lift) {
  if (lift.kind == Lift::Kind::anchored) return lift.q.text() + "," + lift.alpha.text();
  if (lift.kind == Lift::Kind::continuous) return "continuous";
  return lift.kind == Lift::Kind::given ? "given" : "standard";
}

}  // namespace rotcert::core
