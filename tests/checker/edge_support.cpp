#include "edge_support.hpp"

namespace rotcert::checker::test {

Json a_return(const std::string& start, int turns, int periods, int bits) {
  return {{"start", start}, {"turns", turns}, {"periods", periods}, {"bits", bits}};
}

Json an_orbit(const Json& lower, const Json& upper) {
  return {{"kind", "orbit"}, {"lower", lower}, {"upper", upper}};
}

Json whole_passage(const std::string& side, const std::string& lead, int turns) {
  return {{"kind", "passage"},    {"side", side},
          {"start", "0"},         {"end", "1"},
          {"turns", turns},       {"periods", 1},
          {"neighbour", {-1, 0}}, {"lead", lead},
          {"bits", 64},           {"other", a_return("0", turns + (side == "lower" ? 1 : -1))}};
}

}  // namespace rotcert::checker::test
