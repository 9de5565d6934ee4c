#pragma once

#include <nlohmann/json_fwd.hpp>

#include "rotcert/certify.hpp"
#include "system/lift.hpp"

namespace rotcert::core {

/// The data that an enclosure's proof rests on.
class Witness {
 public:
  Witness() = default;
  Witness(const Witness&) = default;
  Witness& operator=(const Witness&) = default;
  Witness(Witness&&) = default;
  Witness& operator=(Witness&&) = default;
  virtual ~Witness() = default;

  /// Its part of a certificate, as docs/certificates.md specifies.
  [[nodiscard]] virtual nlohmann::ordered_json to_json() const = 0;
};

/// Where the width of an enclosure comes from. What these leave over is rounding.
struct Sources {
  Rational truncation;
  Rational quadrature;
};

/// A proved enclosure of the mean rotation number of a model's maps.
struct Attempt {
  Method method = Method::direct;
  Value rho;
  Sources sources;
  std::shared_ptr<const Witness> witness;
  std::optional<Range> theorem_bound{};
};

}  // namespace rotcert::core

struct rotcert::Proof {
  System system;
  std::shared_ptr<const core::Witness> witness;
};
