#pragma once

#include "report/json.hpp"

namespace rotcert::core {

struct Witness;

/// The witness of one enclosure, as docs/certificates.md specifies.
Json json_of(const Witness& witness);

}  // namespace rotcert::core
