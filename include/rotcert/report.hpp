#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "rotcert/certify.hpp"
#include "rotcert/crosscheck.hpp"
#include "rotcert/plateau.hpp"
#include "rotcert/solve.hpp"

namespace rotcert {

enum class Format { text, json, latex };

/// What the program prints for a result. For these four, LaTeX is a theorem with the system and the bounds.
/// `sha256`, if given, is cited as that of the result's certificate.
[[nodiscard]] std::string report(const Certified& result, Format format = Format::text,
                                 std::string_view sha256 = {});
[[nodiscard]] std::string report(const PlateauSearch& result, Format format = Format::text,
                                 std::string_view sha256 = {});
[[nodiscard]] std::string report(const RotationInterval& result, Format format = Format::text,
                                 std::string_view sha256 = {});
[[nodiscard]] std::string report(const Solved& result, Format format = Format::text,
                                 std::string_view sha256 = {});

/// For these, LaTeX is a table.
[[nodiscard]] std::string report(const Counted& result, Format format = Format::text);
[[nodiscard]] std::string report(const Estimate& result, Format format = Format::text);
[[nodiscard]] std::string report(const Crosschecked& result, Format format = Format::text);
[[nodiscard]] std::string report(const CheckedTable& result, Format format = Format::text);
[[nodiscard]] std::string report(const CodeComparison& result, Format format = Format::text);
[[nodiscard]] std::string report(const Swept& result, Format format = Format::text);
[[nodiscard]] std::string report(const Tongues& result, Format format = Format::text);

/// Writes a certificate for rotcert-check, whole or not at all, and returns its SHA-256 in hexadecimal.
std::string write_certificate(const Certified& result, const std::filesystem::path& file);
std::string write_certificate(const PlateauSearch& result, const std::filesystem::path& file);
std::string write_certificate(const RotationInterval& result, const std::filesystem::path& file);
std::string write_certificate(const Solved& result, const std::filesystem::path& file);

}  // namespace rotcert
