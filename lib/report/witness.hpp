#pragma once

#include "method/kept_proof.hpp"
#include "report/json.hpp"

namespace rotcert::core {

/// The part `witness` of a certificate, as docs/certificates.md specifies.
Json witness_json(const Proof& proof);

}  // namespace rotcert::core
