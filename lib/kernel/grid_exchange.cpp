#include "kernel/grid_exchange.hpp"

#include "kernel/ball_program.hpp"

#include "kernel/vector_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel/grid_exchange.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rotcert::core::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void walk(const GridExchange& exchange, std::span<std::int64_t> points, std::span<std::int64_t> clearances,
          std::span<double> centres) {
  const hn::CappedTag<std::int64_t, lane_group> words;
  const hn::CappedTag<double, lane_group> doubles;
  const auto one = Set(doubles, 1.0);
  const std::span<const std::int64_t> cuts = exchange.cuts;
  const std::span<const std::int64_t> shifts = exchange.shifts;
  for (std::size_t row = 0; row < centres.size(); row += points.size()) {
    for (std::size_t lane = 0; lane < points.size(); lane += Lanes(words)) {
      const auto point = LoadU(words, &points[lane]);
      auto clearance = LoadU(words, &clearances[lane]);
      auto shift = Set(words, shifts[0]);
      for (std::size_t cut = 0; cut < cuts.size(); ++cut) {
        const auto at = Set(words, cuts[cut]);
        shift = IfThenElse(point < at, shift, Set(words, shifts[cut + 1]));
        clearance = Min(clearance, Abs(point - at));
      }
      // The top 52 bits become the mantissa of a double in [1, 2).
      StoreU(Or(BitCast(doubles, hn::ShiftRight<grid_bits - 52>(point)), one) - one, doubles,
             &centres[row + lane]);
      StoreU(point + shift, words, &points[lane]);
      StoreU(clearance, words, &clearances[lane]);
    }
  }
}

}  // namespace rotcert::core::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rotcert::core {

HWY_EXPORT(walk);

void walk_grid(const GridExchange& exchange, std::span<std::int64_t> points, std::span<std::int64_t> clearances,
               std::span<double> centres) {
  HWY_DYNAMIC_DISPATCH(walk)(exchange, points, clearances, centres);
}

}  // namespace rotcert::core
#endif
