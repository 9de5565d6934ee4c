#include "study/orbit/draws.hpp"

#include <bit>

namespace rotcert::core {
namespace {

// SplitMix64, which can start at any index. Its seed is mixed first, so that near seeds give unrelated orbits.
std::uint64_t random_word(std::uint64_t seed, std::uint64_t index) {
  const auto mixed = [](std::uint64_t bits) {
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31U);
  };
  return mixed(mixed(seed) + (index + 1) * 0x9E3779B97F4A7C15U);
}

std::uint64_t random_53_bits(std::uint64_t seed, std::uint64_t index) {
  return random_word(seed, index) >> 11U;
}

// An orbit is moved once past its last step, where no map acts and any symbol will do.
const Real& symbol_at(const OrbitRequest& request, std::uint64_t index) {
  return request.symbols[std::min<std::size_t>(index, request.symbols.size() - 1)];
}

}  // namespace

std::size_t drawn_state(const OrbitRequest& request, std::uint64_t step, std::span<const double> thresholds) {
  if (!request.symbols.empty()) return whole_symbol(symbol_at(request, step)) - 1;
  const double level = static_cast<double>(random_53_bits(request.seed, step)) * 0x1p-53 * thresholds.back();
  return static_cast<std::size_t>(std::upper_bound(thresholds.begin(), thresholds.end() - 1, level) -
                                  thresholds.begin());
}

Real drawn_value(const OrbitRequest& request, std::uint64_t step, std::size_t axis) {
  const std::span<const VariableLaw> laws = variables_of(request.model->base.law);
  const std::uint64_t index = step * laws.size() + axis;
  if (!request.symbols.empty()) return symbol_at(request, index);
  return quantile(laws[axis], Rational(2 * random_53_bits(request.seed, index) + 1) * power_of_two(-54));
}

Range DrawnDigits::enclose(long bits) const {
  const std::vector<Real>& symbols = request->symbols;
  const std::uint64_t wanted = static_cast<std::uint64_t>(bits) / (std::bit_width(factor) - 1) + 1;
  Integer digits = 0;
  Integer scale = 1;
  for (std::uint64_t at = first; at < first + wanted; ++at) {
    if (!symbols.empty() && at >= symbols.size()) return point_range(ratio(digits, scale));
    digits *= factor;
    digits += symbols.empty() ? random_word(request->seed, at) % factor : whole_symbol(symbols[at]);
    scale *= factor;
  }
  return {{ratio(digits, scale)}, {ratio(digits + 1, scale)}};
}

}  // namespace rotcert::core
