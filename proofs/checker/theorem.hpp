#pragma once

#include "claim.hpp"

namespace rotcert::checker {

/// States what a certificate claims, once that is verified.
std::string theorem(const Field& certificate, const System& system, const std::set<std::string>& assumed,
                    const std::vector<std::set<std::string>>& assumed_beyond);

}  // namespace rotcert::checker
