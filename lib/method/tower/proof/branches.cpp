#include "method/tower/proof/branches.hpp"

#include "arithmetic/directed.hpp"
#include "method/proof/insist.hpp"

namespace rotcert::core {

const Exchange* exchange_of(const Model& model) {
  const std::span<const Exchange> axes = lebesgue_exchanges_of(model.base);
  return axes.size() == 1 ? axes.data() : nullptr;
}

Branches::Branches(const Model& model, long bits, Job& job)
    : model_(&model),
      kernel_(model),
      pieces_(split_at_jumps(whole().lift, Variable::w, 0, 1, bits, [&] { job.poll(); })) {
  insist(exchange_of(model) != nullptr, "towers need an exchange");
  for (const Piece& piece : pieces_) starts_.push_back(piece.from.to_doubles());
}

const VectorKernel& Branches::kernel_on(std::size_t piece) const {
  const std::scoped_lock lock(compiling_);
  return kernels_.try_emplace(piece, FibreMap{pieces_[piece].expr, whole().lift_bounds()}).first->second;
}

std::optional<std::size_t> Branches::piece_round(const DoubleBall& rough,
                                                 const std::function<Bounds<Real>()>& exact) const {
  const double low = Directed<double>::add(rough.centre, -rough.radius, Round::down);
  const double high = Directed<double>::add(rough.centre, rough.radius, Round::up);
  const auto after = std::partition_point(starts_.begin() + 1, starts_.end(), [&](const Bounds<double>& start) {
    return start.upper.value <= low;
  });
  auto piece = static_cast<std::size_t>(after - starts_.begin()) - 1;
  const auto is_last = [&] { return piece + 1 == pieces_.size(); };
  if (piece > 0 && starts_[piece].upper.value > low) return std::nullopt;
  if (is_last() || high <= starts_[piece + 1].lower.value) return piece;
  // A jump that is well inside the interval needs no exact work to rule it out.
  constexpr double well_inside = 0x1p-45;
  if (starts_[piece + 1].lower.value > low + well_inside && starts_[piece + 1].upper.value < high - well_inside)
    return std::nullopt;
  const auto [from, to] = exact();
  while (!is_last() && is_surely_at_most(pieces_[piece].to, from.value)) ++piece;
  if (is_last() || is_surely_at_most(to.value, pieces_[piece].to)) return piece;
  return std::nullopt;
}

}  // namespace rotcert::core
