#include "study/orbit/draws.hpp"

#include <bit>
#include "arithmetic/directed.hpp"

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

// A draw from (0, 1) is an odd multiple of 2^-54.
constexpr long draw_bits = 54;
// Its normal and Cauchy draws are then under sqrt(2 log 2^54) and 2^54 in size.
constexpr int most_normal_draw = 9;

Rational drawn_fraction(std::uint64_t seed, std::uint64_t index) {
  return Rational(2 * random_53_bits(seed, index) + 1) * power_of_two(-draw_bits);
}

// Each operation is rounded correctly, so a seed gives the same exact numbers on every machine.
using Drawn = Directed<Float128>;

Float128 drawn_sine(const Rational& turns) { return Drawn::sine(Drawn::from(turns, Round::down), Round::down); }

Rational shortened_draw(const Float128& value) { return Rational(Drawn::to_double(value, Round::down)); }

// Box and Muller's formula. The angle comes from the seed's complement.
Rational drawn_normal(std::uint64_t seed, std::uint64_t index) {
  const Float128 logarithm = Drawn::log(Drawn::from(drawn_fraction(seed, index), Round::down), Round::down);
  return shortened_draw(Drawn::sqrt(-2 * logarithm, Round::down) * drawn_sine(drawn_fraction(~seed, index)));
}

Rational drawn_cauchy(std::uint64_t seed, std::uint64_t index) {
  const Rational turns = drawn_fraction(seed, index) / 2;
  return shortened_draw(drawn_sine(turns - ratio(1, 4)) / drawn_sine(turns));
}

// The least and the greatest coordinate that a seed can draw, or more.
Uniform span_of_draws(const VariableLaw& law) {
  const auto round = [](const Real& centre, const Real& half) { return Uniform{centre - half, centre + half}; };
  return law.match<Uniform>(
      [&](const Uniform& uniform) {
        return round((uniform.from + uniform.to) / 2,
                     (uniform.to - uniform.from) * (ratio(1, 2) - power_of_two(-draw_bits)));
      },
      [&](const Normal& normal) { return round(normal.mean, normal.deviation * most_normal_draw); },
      [&](const Cauchy& cauchy) { return round(cauchy.centre, cauchy.scale * power_of_two(draw_bits)); },
      [](const Listed&) {
        return Uniform{0, 1};
      });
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
  return laws[axis].match<Real>(
      [&](const Uniform& uniform) {
        return uniform.from + (uniform.to - uniform.from) * drawn_fraction(request.seed, index);
      },
      [&](const Normal& normal) { return normal.mean + normal.deviation * drawn_normal(request.seed, index); },
      [&](const Cauchy& cauchy) { return cauchy.centre + cauchy.scale * drawn_cauchy(request.seed, index); },
      [&](const Listed&) { return drawn_fraction(request.seed, index); });
}

Box box_of_orbit(const OrbitRequest& request) {
  const std::span<const VariableLaw> laws = variables_of(request.model->base.law);
  Box box;
  for (std::size_t axis = 0; axis < laws.size(); ++axis) {
    std::optional<Uniform> span = uniform_of(laws[axis]);
    if (request.symbols.empty() && (!span || !has_lift_bounds(*request.model))) {
      span = span_of_draws(laws[axis]);
    } else if (!span) {
      Rational most = 1;
      for (std::size_t i = axis; i < request.symbols.size(); i += laws.size()) {
        const Range symbol = request.symbols[i].enclose(0);
        most = std::max({most, -symbol.lower.value, symbol.upper.value});
      }
      span = {-2 * most, 2 * most};
    }
    box.push_back({base_variable(axis), span->from, span->to});
  }
  return box;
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
