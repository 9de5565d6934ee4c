#pragma once

#include <memory>

#include "rotcert/certify.hpp"
#include "system/one_of.hpp"

namespace rotcert {

namespace core {
struct Witness;
struct PlateauWitness;
struct LevelWitness;
struct EnvelopesWitness;
}  // namespace core

/// What a result keeps, so that it can be stated as a theorem and written as a certificate.
struct Proof {
  System system;
  core::OneOf<std::shared_ptr<const core::Witness>, std::shared_ptr<const core::PlateauWitness>,
              std::shared_ptr<const core::LevelWitness>, std::shared_ptr<const core::EnvelopesWitness>>
      witness;
};

}  // namespace rotcert
