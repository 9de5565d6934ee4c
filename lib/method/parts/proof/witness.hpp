#pragma once

#include "method/proof/bounded.hpp"

namespace rotcert::core {

struct PartsWitness {
  struct Part {
    Real to;
    /// Without a witness, its bounds are those of F(0).
    Bounded bounded;
  };

  std::size_t axis = 0;
  std::vector<Part> parts;
};

}  // namespace rotcert::core
