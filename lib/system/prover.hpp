#pragma once

#include "formula/meaning.hpp"

namespace rotcert::core {

/// The closed interval over which one variable runs.
struct Span {
  Variable variable = Variable::x;
  Real from;
  Real to;
};

using Box = std::vector<Span>;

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

struct Claim {
  Expr subject;
  Relation relation = Relation::not_negative;
  /// Whether the subject may be 0 on a null set of base points, though the relation is strict.
  bool spares_null_sets = false;
  /// Whether finitely many x may be left out.
  bool spares_some_x = false;
};

/// "Proved" means: for every value of the free parameter and almost every base point in `box`, the claim holds
/// at each x of its span but the upper end, wherever the subject is defined.
Finding prove(const Claim& claim, const Box& box);

/// Contains `expr` over `box`; nothing if no bound is found.
std::optional<Range> range_over(const Expr& expr, const Box& box, long bits = 0);

/// The two halves of `box` across the span `axis`, cut at a simple fraction.
std::pair<Box, Box> halves_of(const Box& box, std::size_t axis);

}  // namespace rotcert::core
