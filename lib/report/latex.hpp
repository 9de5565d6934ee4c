#pragma once

#include <span>
#include <string>

#include "rotcert/certify.hpp"

namespace rotcert::core {

/// Text that LaTeX sets as it stands.
std::string latex_text(std::string_view text);
/// A formula, for math mode.
std::string latex_formula(std::string_view formula);
/// A decimal for math mode, which may break across lines.
std::string latex_decimal(std::string_view decimal);

/// Sentences that define the system.
std::string latex_of(const System& system);
/// "the standard lift", and so on.
std::string latex_of(const Lift& lift);

/// A theorem environment that ends by naming the assumptions and, if given, the certificate's SHA-256.
std::string latex_theorem(const System& system, std::string_view claim,
                          std::span<const std::string> assumptions, std::string_view sha256);
std::string latex_of(const Certified& result, std::string_view sha256);

}  // namespace rotcert::core
