#pragma once

#include "formula/pieces.hpp"

namespace rotcert::core {

/// A formula that may be a step function of one variable on (0, 1).
class Steps {
 public:
  /// Jumps that are not known exactly are enclosed to 2^-bits.
  Steps(const Expr& formula, Variable variable, long bits)
      : variable_(variable), pieces_(split_at_jumps(formula, variable, 0, 1, bits)) {}

  [[nodiscard]] const std::vector<Piece>& pieces() const { return pieces_; }

  /// A formula without the variable that equals it almost everywhere on (from, to), if one is found.
  [[nodiscard]] std::optional<Expr> on(const Real& from, const Real& to) const {
    auto piece =
        std::ranges::partition_point(pieces_, [&](const Piece& p) { return is_surely_at_most(p.to, from); });
    if (piece == pieces_.end() || !is_surely_at_most(piece->from, from) || piece->expr.depends_on(variable_))
      return std::nullopt;
    const Expr& first = piece->expr;
    for (; piece != pieces_.end() && piece->expr == first; ++piece) {
      if (is_surely_at_most(to, piece->to)) return first;
    }
    return std::nullopt;
  }

 private:
  Variable variable_;
  std::vector<Piece> pieces_;
};

}  // namespace rotcert::core
