#include "system/continuity.hpp"
#include "formula/transform.hpp"

namespace rotcert::core {
namespace {

bool is_zero_on(const Expr& gap, const Box& box) {
  return gap.is_zero() || (!gap.is_undefined() && holds_quickly({gap}, box) && holds_quickly({-gap}, box));
}

// The domain conditions are proved on each closed piece, so there a formula without switches is continuous.
bool has_no_jump(const Expr& lift, const Box& box) {
  const auto at = [](const Expr& expr, const Real& x) { return substitute(expr, Variable::x, x.expr()); };
  return std::ranges::all_of(split_at_affine_jumps(lift, Variable::x, 0, 1), [&](const Piece& piece) {
    const Expr last = piece.to == 1 ? at(lift, 0) + 1 : at(lift, piece.to);
    return !has_switch_in(piece.expr, Variable::x) &&
           is_zero_on(at(piece.expr, piece.from) - at(lift, piece.from), box) &&
           is_zero_on(at(piece.expr, piece.to) - last, box);
  });
}

}  // namespace

bool is_continuous(const Model& model, const Box& box) {
  if (!model.assumptions.empty()) return false;
  // Lemma 8.1.
  return !model.matrices.empty() ||
         std::ranges::all_of(model.maps, [&](const FibreMap& map) { return has_no_jump(map.lift, box); });
}

}  // namespace rotcert::core
