#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "rotcert/certify.hpp"

namespace rotcert {

enum class Format { text, json, latex };

/// What the program prints for a result. LaTeX is a theorem with the system and the bounds.
/// `sha256`, if given, is cited as that of the result's certificate.
[[nodiscard]] std::string report(const Certified& result, Format format = Format::text,
                                 std::string_view sha256 = {});

/// Writes a certificate for rotcert-check, whole or not at all, and returns its SHA-256 in hexadecimal.
std::string write_certificate(const Certified& result, const std::filesystem::path& file);

}  // namespace rotcert
