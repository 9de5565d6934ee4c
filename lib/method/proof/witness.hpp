#pragma once

#include "method/chain/proof/witness.hpp"
#include "method/conjugacy/proof/witness.hpp"
#include "method/corrector/proof/witness.hpp"
#include "method/direct/proof/witness.hpp"
#include "method/mean/proof/witness.hpp"
#include "method/orbit/proof/witness.hpp"
#include "method/parts/proof/witness.hpp"
#include "method/tower/proof/witness.hpp"
#include "method/words/proof/witness.hpp"

namespace rotcert::core {

/// The data that an enclosure's proof rests on, as docs/certificates.md specifies.
struct Witness {
  OneOf<ChainWitness, CommonMarksWitness, DirectWitness, OrbitWitness, TowerWitness, ConjugacyWitness,
        GraphsWitness, ReductionWitness, MeanWitness, PartsWitness, FourierWitness, LineWitness, PassageWitness,
        WordsWitness, SubstitutionWitness, SkewWitness>
      data;
};

template <std::movable Data>
std::shared_ptr<const Witness> witness_of(Data data) {
  return std::make_shared<const Witness>(Witness{std::move(data)});
}

}  // namespace rotcert::core
