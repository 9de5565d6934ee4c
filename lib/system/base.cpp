#include "system/base.hpp"

namespace rotcert::core {

Exchange::Exchange(std::vector<Real> piece_ends, std::vector<std::size_t> piece_order)
    : ends(std::move(piece_ends)), order(std::move(piece_order)), shifts(order.size()) {
  Real start = 0;
  for (const std::size_t piece : order) {
    shifts[piece] = start - ends[piece];
    start = start + length(piece);
  }
}

}  // namespace rotcert::core
