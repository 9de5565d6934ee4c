#pragma once

#include "claim.hpp"

namespace rotcert::checker {

/// States what a certificate claims, once that is verified.
std::string theorem(const Field& certificate, const System& system, const std::set<std::string>& assumed);

/// The text on one line and without control characters, so that a certificate cannot forge the checker's
/// output.
std::string printable(std::string text);

}  // namespace rotcert::checker
