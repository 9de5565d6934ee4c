#pragma once

#include "smooth_support.hpp"

/// Witnesses for the theorems of docs/edges.md that owe nothing to the producer.
namespace rotcert::checker::test {

Json a_return(const std::string& start, int turns, int periods = 1, int bits = 64);
Json an_orbit(const Json& lower, const Json& upper);
/// G - turns moves every point of [0, 1] by the lead. The other side is a loose return.
Json whole_passage(const std::string& side, const std::string& lead, int turns = 0);

}  // namespace rotcert::checker::test
