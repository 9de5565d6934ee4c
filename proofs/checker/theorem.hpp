#pragma once

#include "claim.hpp"

namespace rotcert::checker {

/// States what a certificate claims, once that is verified.
std::string theorem(const Field& certificate, const System& system, const std::set<std::string>& assumed);

}  // namespace rotcert::checker
