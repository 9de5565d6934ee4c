#pragma once

#include "method/kept_proof.hpp"
#include "report/json.hpp"
#include "rotcert/plateau.hpp"
#include "rotcert/solve.hpp"

namespace rotcert::core {

/// Throws InputError if the proof is that of another kind of result.
template <Among<Witness, PlateauWitness, LevelWitness, EnvelopesWitness> Kind>
const Kind& witness_in(const Proof& proof) {
  const auto if_wanted = []<Among<Witness, PlateauWitness, LevelWitness, EnvelopesWitness> Other>(
                             const std::shared_ptr<const Other>& witness) -> const Kind* {
    if constexpr (std::same_as<Other, Kind>) return witness.get();
    throw InputError("this result holds the proof of another kind of result");
  };
  return *proof.witness.match<const Kind*>(if_wanted);
}

/// The part `witness` of a certificate, as docs/certificates.md specifies. Each result has a proof.
Json witness_json(const Certified& result);
Json witness_json(const PlateauSearch& result);
Json witness_json(const RotationInterval& result);
Json witness_json(const Solved& result);

}  // namespace rotcert::core
