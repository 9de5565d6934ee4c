#pragma once

#include "method/proof/proved_enclosure.hpp"
#include "study/envelope/shape.hpp"

namespace rotcert::core {

/// Of the envelope's formula, and of that moved outward by the slack. The second is null if there is no slack.
struct EndWitness {
  std::shared_ptr<const Witness> inner;
  std::shared_ptr<const Witness> outer;
};

struct EnvelopesWitness {
  /// One for each map. None if the maps are monotone.
  std::vector<OneOf<SineShape, RisesShape>> shapes;
  EndWitness least;
  EndWitness greatest;
};

}  // namespace rotcert::core
