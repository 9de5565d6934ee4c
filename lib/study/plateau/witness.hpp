#pragma once

#include "method/proof/proved_enclosure.hpp"

namespace rotcert::core {

/// The lift at one value of the parameter, plus `shift`, has exactly the plateau's rotation number, and lies on
/// one side of the lift at every parameter of a span.
struct SideProof {
  Real at;
  Rational shift;
  std::shared_ptr<const Witness> witness;
};

/// Theorem 10.1: the rotation number is monotone in the lift, so on a span it is squeezed between those of its
/// two sides.
struct SpanProof {
  Real from;
  Real to;
  Bounds<SideProof> sides;
};

/// An enclosure at one value of the parameter that leaves out the plateau's value.
struct PointProof {
  Real at;
  Enclosure enclosure;
  std::shared_ptr<const Witness> witness;
};

struct PlateauWitness {
  std::string parameter;
  /// In order, each starting where the last ends.
  std::vector<SpanProof> spans;
  std::vector<PointProof> beyond;
};

}  // namespace rotcert::core
