#pragma once

#include "report/json.hpp"

namespace rotcert::core {

inline constexpr int certificate_format = 1;

/// The system as typed.
Json json_of(const System& system);

/// What every certificate starts with.
Json certificate_head(const System& system, const Lift& lift, std::uint64_t accelerate,
                      const std::vector<std::string>& assumptions);

/// Writes the file atomically, and returns its SHA-256 in hexadecimal.
std::string save_certificate(const Json& certificate, const std::filesystem::path& file);

}  // namespace rotcert::core
