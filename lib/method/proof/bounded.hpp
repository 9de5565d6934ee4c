#pragma once

#include "method/proof/proved_enclosure.hpp"

namespace rotcert::core {

/// One proof as a part of another: bounds on a rotation number, with their witness.
struct Bounded {
  Bounds<Real> rho;
  std::shared_ptr<const Witness> witness{};
};

inline Bounded bounded_by(const ProvedEnclosure& proved) {
  const Value& rho = proved.rho();
  return {{{rho.exact.value_or(rho.range.lower.value)}, {rho.exact.value_or(rho.range.upper.value)}},
          proved.witness()};
}

}  // namespace rotcert::core
