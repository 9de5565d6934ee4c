#pragma once

#include "formula/meaning.hpp"
#include "system/box.hpp"

namespace rotcert::core {

struct Coordinate {
  Variable variable = Variable::x;
  Real value;
};

struct Finding {
  enum class Status { proved, refuted, undecided };

  Status status = Status::proved;
  /// Where the claim fails, or near which it could not be decided.
  std::vector<Coordinate> witness{};
};

/// Its subject must be known to be defined almost everywhere on the box over which it is proved.
struct Claim {
  Expr subject;
  Relation relation = Relation::not_negative;
  /// Whether a null set of x may be left out, as for a derivative.
  bool spares_some_x = false;
};

/// "Proved" means: for almost every base point in `box`, the claim holds at every value of the free parameter
/// and each x of its span but the upper end, wherever the subject is defined. "Refuted" means that this is
/// false.
Finding prove(const Claim& claim, const Box& box);

inline bool holds(const Claim& claim, const Box& box) {
  return prove(claim, box).status == Finding::Status::proved;
}

/// The same with a little work only, for what is not worth waiting for.
bool holds_quickly(const Claim& claim, const Box& box);

/// The same at every base point of the closed box, with a little work only. False says nothing.
bool holds_at_every_point(const Claim& claim, const Box& box);

}  // namespace rotcert::core
