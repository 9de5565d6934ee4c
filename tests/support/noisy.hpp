#pragma once

#include <fmt/core.h>

#include "support/checked.hpp"

/// Systems under independent noise.
namespace rotcert::test {

inline System noisy_map(const std::string& law, const std::string& map) {
  return system_of("kind = 'iid'\n" + law, "kind = 'formula'\nmap = '" + map + "'");
}

inline System disordered(const std::string& law, const std::string& energy, const std::string& potential) {
  return system_of("kind = 'iid'\n" + law,
                   fmt::format("kind = 'schroedinger'\nenergy = '{}'\npotential = '{}'", energy, potential));
}

inline const std::string sine_map = "x + 0.9/(2*pi)*sin(2*pi*x)";

}  // namespace rotcert::test
