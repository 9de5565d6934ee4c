#include "method/conjugacy/search/candidate.hpp"
#include <numbers>
#include <numeric>

namespace rotcert::core {
namespace {

Complex to_complex(const SeriesTerm& term, long bits) {
  return {to_double(term.real, bits), to_double(term.imaginary, bits)};
}

double size_of(const Complex& value) { return std::abs(value.real()) + std::abs(value.imag()); }

// Of a mode and its opposite, a polynomial holds the one whose last entry other than 0 is positive.
int sign_of(const Mode& mode) {
  const auto last = std::find_if(mode.rbegin(), mode.rend(), [](std::int32_t j) { return j != 0; });
  return last == mode.rend() ? 0 : *last > 0 ? 1 : -1;
}

// The greatest power of two such that the sizes under it sum to at most `negligible`.
double threshold_for(std::span<const double> sizes, double negligible) {
  constexpr int bins = 64;
  const int top = std::ilogb(negligible);
  std::array<double, bins> sums{};
  for (const double size : sizes) {
    if (size > 0 && size < negligible)
      sums.at(static_cast<std::size_t>(std::max(0, std::ilogb(size) - top + bins - 1))) += size;
  }
  double total = 0;
  int bin = 0;
  while (bin < bins - 1 && (total += sums.at(static_cast<std::size_t>(bin))) <= negligible) ++bin;
  return std::max(1.0, std::ldexp(1, top + bin - bins + 1));
}

void add_coefficients(Polynomial& polynomial, std::span<Complex> change, const Lattice& lattice,
                      double negligible) {
  std::vector<double> sizes;
  for (SeriesTerm& term : polynomial) {
    if (lattice.holds(term.mode)) {
      const Complex added =
          std::exchange(change[lattice.index_of(term.mode)], 0) * (sign_of(term.mode) == 0 ? 1.0 : 2.0);
      term.real += Integer(std::round(added.real()));
      if (sign_of(term.mode) != 0) term.imaginary += Integer(std::round(added.imag()));
    }
    sizes.push_back(size_of(to_complex(term, 0)));
  }
  std::vector<std::pair<Mode, Complex>> fresh;
  lattice.for_each_place([&](std::size_t index, const Mode& place) {
    const Mode mode = lattice.mode_at(place);
    const int sign = sign_of(mode);
    if (sign < 0 || !lattice.holds(mode) || size_of(change[index]) < 1) return;
    fresh.emplace_back(mode, sign == 0 ? change[index].real() : 2.0 * change[index]);
    sizes.push_back(size_of(fresh.back().second));
  });
  const double threshold = threshold_for(sizes, negligible);
  const std::size_t old = polynomial.size();
  std::size_t kept = 0;
  for (std::size_t i = 0; i < old; ++i) {
    if (sizes[i] >= threshold) std::swap(polynomial[kept++], polynomial[i]);
  }
  polynomial.resize(kept);
  for (std::size_t i = 0; i < fresh.size(); ++i) {
    const auto& [mode, value] = fresh[i];
    if (sizes[old + i] >= threshold)
      polynomial.push_back({mode, Integer(std::round(value.real())), Integer(std::round(value.imag()))});
  }
}

}  // namespace

double to_double(const Integer& units, long bits) {
  long exponent = 0;
  const double fraction = mpz_get_d_2exp(&exponent, units.backend().data());
  return std::ldexp(fraction, static_cast<int>(std::min(exponent - bits, 900L)));
}

Field values_of(const Series& series, std::size_t entry, const Lattice& lattice, bool slope) {
  Field field(lattice.size());
  const std::size_t sheets = lattice.sheets();
  for (std::size_t sheet = 0; sheet < sheets; ++sheet) {
    const std::span<Complex> here = std::span(field).subspan(sheet * lattice.points());
    const std::span<Complex> before =
        std::span(field).subspan((sheet + sheets - 1) % sheets * lattice.points());
    for (const SeriesTerm& term : series.sheets[sheet][entry]) {
      Watch::spend(1);
      Complex half = to_complex(term, series.scale_bits + 1);
      if (slope) half = times(half, {0, 2 * std::numbers::pi * term.mode.at(series.grid.size() - 1)});
      for (const int sign : {1, -1}) {
        const std::size_t index = lattice.index_of(term.mode, sign);
        const Complex coefficient = sign > 0 ? half : std::conj(half);
        const Complex moved = times(coefficient, lattice.phase(index));
        here[index] += coefficient;
        before[index] += Complex(-moved.imag(), moved.real());
      }
    }
  }
  lattice.to_values(field);
  return field;
}

Spectrum spectrum_of(const Series& series) {
  Spectrum spectrum{std::vector<std::vector<double>>(series.grid.size(), {0})};
  for (const std::vector<Polynomial>& sheet : series.sheets) {
    for (const Polynomial& polynomial : sheet) {
      spectrum.terms += polynomial.size();
      std::vector<std::vector<double>> sums(series.grid.size());
      for (const SeriesTerm& term : polynomial) {
        Watch::spend(1);
        const double size = size_of(to_complex(term, 0));
        for (std::size_t axis = 0; axis < sums.size(); ++axis) {
          const auto j = static_cast<std::size_t>(std::abs(term.mode[axis]));
          if (j >= sums[axis].size()) sums[axis].resize(j + 1);
          sums[axis][j] += size;
        }
      }
      for (std::size_t axis = 0; axis < sums.size(); ++axis) {
        std::partial_sum(sums[axis].rbegin(), sums[axis].rend(), sums[axis].rbegin());
        std::vector<double>& tail = spectrum.tails[axis];
        tail.resize(std::max(tail.size(), sums[axis].size()));
        for (std::size_t j = 0; j < sums[axis].size(); ++j) tail[j] = std::max(tail[j], sums[axis][j]);
      }
    }
  }
  return spectrum;
}

void add_values(Series& series, std::size_t entry, Field values, const Lattice& lattice, double negligible) {
  for (Complex& value : values) value.imag(0);
  lattice.to_coefficients(values);
  for (std::size_t sheet = 0; sheet < lattice.sheets(); ++sheet) {
    add_coefficients(series.sheets[sheet][entry],
                     std::span(values).subspan(sheet * lattice.points(), lattice.points()), lattice,
                     std::max(negligible, 1.0));
  }
}

void truncate(Series& series, const Lattice& lattice) {
  for (std::vector<Polynomial>& sheet : series.sheets) {
    for (Polynomial& polynomial : sheet)
      std::erase_if(polynomial, [&](const SeriesTerm& term) { return !lattice.holds(term.mode); });
  }
}

void blur(Series& series, double width) {
  for (std::vector<Polynomial>& sheet : series.sheets) {
    for (Polynomial& polynomial : sheet) {
      for (SeriesTerm& term : polynomial) {
        double square = 0;
        for (std::size_t axis = 0; axis < series.grid.size(); ++axis)
          square += std::pow(term.mode[axis] / (width * static_cast<double>(series.grid[axis])), 2);
        const Complex value = to_complex(term, 0) * std::exp(-square * square);
        term.real = Integer(std::round(value.real()));
        term.imaginary = Integer(std::round(value.imag()));
      }
    }
  }
}

void refine_units(Series& series, long scale_bits) {
  if (scale_bits <= series.scale_bits) return;
  const auto shift = static_cast<unsigned>(scale_bits - series.scale_bits);
  series.scale_bits = scale_bits;
  for (std::vector<Polynomial>& sheet : series.sheets) {
    for (Polynomial& polynomial : sheet) {
      for (SeriesTerm& term : polynomial) {
        term.real <<= shift;
        term.imaginary <<= shift;
      }
    }
  }
}

// Near a resonance the modes lie along a line, which the second moments find.
bool shear(Candidate& candidate, const CyclicSystem& system) {
  Series& series = candidate.series;
  const std::size_t theta = system.angles.size();
  const std::vector<std::int64_t> slopes = candidate.frame.slopes;
  for (std::size_t axis = 0; axis < theta; ++axis) {
    double along = 0;
    double mixed = 0;
    double across = 0;
    for (const SeriesTerm& term : series.sheets.front().front()) {
      const double weight = std::pow(size_of(to_complex(term, series.scale_bits)), 0.25);
      along += weight * term.mode[axis] * term.mode[axis];
      mixed += weight * term.mode[axis] * term.mode[theta];
      across += weight * term.mode[theta] * term.mode[theta];
    }
    const double multiple = across > 0 ? std::round(-mixed / across) : 0;
    if (!(along + multiple * (2 * mixed + multiple * across) < 0.7 * along)) continue;
    const auto whole = static_cast<std::int32_t>(multiple);
    for (std::vector<Polynomial>& sheet : series.sheets) {
      for (SeriesTerm& term : sheet.front()) term.mode[axis] += whole * term.mode[theta];
    }
    candidate.frame.slopes[axis] += whole;
    const Rational unit = power_of_two(-series.scale_bits);
    const Rational turned = (system.angles[axis] * whole).enclose(series.scale_bits).lower.value;
    candidate.frame.step = candidate.frame.step.value() - Rational(floor_of(turned / unit)) * unit;
  }
  return candidate.frame.slopes != slopes;
}

}  // namespace rotcert::core
