#include "method/conjugacy/search/first_guess.hpp"
#include <numbers>
#include <numeric>
#include "method/conjugacy/proof/conjugacy_proof.hpp"

namespace rotcert::core {
namespace {

constexpr long first_scale_bits = 68;
constexpr double visits_for_each_point = 12;
constexpr double least_first_size = 10;
// An orbit does not give the surface more closely than this.
constexpr double first_accuracy = 1e-5;

// For each entry, its values along the orbit.
using OrbitValues = std::vector<std::vector<double>>;

// Each visit is shared among the corners of its cell. The real part sums the values, and the imaginary part the
// weights.
Field scattered(std::span<const double> values, std::size_t first, const Lattice& lattice,
                std::span<const Real> steps) {
  std::vector<std::uint64_t> phases;
  std::ranges::transform(steps, std::back_inserter(phases), to_phase);
  Field sums(lattice.size());
  std::vector<std::pair<std::size_t, double>> corners(std::size_t{1} << phases.size());
  for (std::size_t n = first; n < values.size(); ++n) {
    if (n % 1024 == 0) Watch::spend(64);
    corners[0] = {n % lattice.sheets(), birkhoff_weight(n - first, values.size() - first) + 1e-3};
    for (std::size_t axis = 0, count = 1; axis < phases.size(); ++axis, count *= 2) {
      const std::size_t size = lattice.sizes()[axis];
      const double place = from_phase(n * phases[axis]) * static_cast<double>(size);
      const std::size_t below = std::min(static_cast<std::size_t>(place), size - 1);
      const double share = place - static_cast<double>(below);
      for (std::size_t i = 0; i < count; ++i) {
        const auto [index, weight] = corners[i];
        corners[i] = {index * size + below, weight * (1 - share)};
        corners[count + i] = {index * size + (below + 1 < size ? below + 1 : 0), weight * share};
      }
    }
    for (const auto& [index, weight] : corners) sums[index] += Complex(weight * values[n], weight);
  }
  return sums;
}

// Sharing a visit among corners multiplies each mode by the transform of a hat, which is undone.
void sharpen(Field& field, const Lattice& lattice) {
  lattice.to_coefficients(field);
  lattice.for_each_place([&](std::size_t index, const Mode& place) {
    const Mode mode = lattice.mode_at(place);
    double factor = 1;
    for (std::size_t axis = 0; axis < lattice.sizes().size(); ++axis) {
      const double angle = std::numbers::pi * mode[axis] / static_cast<double>(lattice.sizes()[axis]);
      if (mode[axis] != 0) factor *= angle / std::sin(angle);
    }
    for (std::size_t sheet = 0; sheet < lattice.sheets(); ++sheet)
      field[sheet * lattice.points() + index] *= factor * factor;
  });
  lattice.to_values(field);
}

std::optional<Candidate> fitted(Candidate candidate, const CyclicSystem& system, std::size_t sheets,
                                const OrbitValues& values, std::size_t first) {
  const std::vector<Real> steps = system.steps(candidate.frame);
  const double points =
      static_cast<double>(values.front().size() - first) / static_cast<double>(sheets) / visits_for_each_point;
  // One axis has no use for as many points as the orbit could fill.
  const double size =
      std::min(std::pow(points, 1 / std::max(1.0, static_cast<double>(steps.size()))), 4 * std::sqrt(points));
  if (sheets > most_sheets || size < (steps.empty() ? 1 : least_first_size)) return std::nullopt;
  candidate.series = {first_scale_bits, std::vector(sheets, std::vector<Polynomial>(values.size())),
                      std::vector(steps.size(), fast_size(size))};
  const Lattice lattice = candidate.lattice(system);
  for (std::size_t entry = 0; entry < values.size(); ++entry) {
    Field field = scattered(values[entry], first, lattice, steps);
    for (Complex& value : field) value = std::ldexp(value.real() / value.imag(), first_scale_bits);
    const auto is_moderate = [](const Complex& value) {
      return std::abs(value.real()) < std::ldexp(1, first_scale_bits + 20);
    };
    if (!std::ranges::all_of(field, is_moderate)) return std::nullopt;
    sharpen(field, lattice);
    const double accuracy =
        candidate.lead != 0 ? std::min(first_accuracy, std::abs(candidate.lead) / 100) : first_accuracy;
    add_values(candidate.series, entry, std::move(field), lattice, std::ldexp(accuracy, first_scale_bits));
  }
  return candidate;
}

Frame plain_frame(const CyclicSystem& system) {
  return {std::vector<std::int64_t>(system.angles.size(), 1), std::vector<std::int64_t>(system.angles.size())};
}

// Each column is scaled to a mean square of about 1, or with `together` both by one factor.
OrbitValues entries_of(std::span<const FloatMatrix> matrices, std::size_t first, bool together) {
  std::array<double, 2> squares{};
  for (const FloatMatrix& m : matrices.subspan(first)) {
    squares[0] += m.a * m.a + m.c * m.c;
    squares[1] += m.b * m.b + m.d * m.d;
  }
  if (together) squares[0] = squares[1] = (squares[0] + squares[1]) / 2;
  OrbitValues values(4);
  for (std::size_t entry = 0; entry < 4; ++entry) {
    const double factor = std::sqrt(static_cast<double>(matrices.size() - first) / squares.at(entry % 2));
    for (const FloatMatrix& m : matrices) values[entry].push_back(m.entries().at(entry) * factor);
  }
  return values;
}

// A vector that the matrices carry along, with its mean growth taken out.
struct CarriedVector {
  // `step` takes a unit vector at one index to the next, in the order of the call.
  template <std::invocable<std::size_t> Step>
  CarriedVector(std::size_t count, const Step& step) {
    std::vector<double> growths;
    Complex unit(0.6, 0.8);
    for (std::size_t n = 0; n < count; ++n) {
      vectors.push_back(unit);
      const FloatMatrix m = step(n);
      unit = {m.a * unit.real() + m.b * unit.imag(), m.c * unit.real() + m.d * unit.imag()};
      growths.push_back(std::log(std::norm(unit)) / 2);
      unit *= std::exp(-growths.back());
    }
    growth = birkhoff_average(std::span(growths).subspan(count / 4));
    double length = 0;
    for (std::size_t n = count / 4; n < count; length += growths[n++] - growth) vectors[n] *= std::exp(length);
  }

  std::vector<Complex> vectors;
  /// The logarithm, for each step.
  double growth = 0;
};

}  // namespace

std::optional<Candidate> guess_conjugacy(const CyclicSystem& system, const TrialOrbit& orbit) {
  Candidate candidate{plain_frame(system)};
  candidate.frame.step = Rational(orbit.rho);
  const OrbitValues values{orbit.deviations(orbit.rho)};
  std::optional<Candidate> guess = fitted(candidate, system, system.states(), values, 0);
  // In sheared coordinates the same orbit resolves more of the surface.
  for (int round = 0; round < 2 && guess && shear(*guess, system); ++round) {
    candidate.frame = guess->frame;
    guess = fitted(candidate, system, system.states(), values, 0);
  }
  return guess;
}

std::optional<Candidate> guess_graph(const CyclicSystem& system, const TrialOrbit& orbit,
                                     const Resonance& resonance, double lead) {
  Candidate candidate{.frame = {}, .lead = lead};
  for (const std::int64_t multiple : resonance.multiples) {
    const std::int64_t shared = std::gcd(multiple, resonance.denominator);
    candidate.frame.cover.push_back(resonance.denominator / shared);
    candidate.frame.slopes.push_back(multiple / shared);
  }
  const std::int64_t shared = std::gcd(resonance.turns, resonance.denominator);
  candidate.frame.turns = resonance.turns / shared;
  const std::size_t sheets = system.states() * static_cast<std::size_t>(resonance.denominator / shared);
  const double rate = system.drift(candidate.frame, sheets).approximate();
  return fitted(std::move(candidate), system, sheets, {orbit.deviations(rate)}, orbit.first_settled());
}

// The products of the matrices are B_n R^n B_0^-1, up to a factor. Averaging over R leaves the form of B_0^-1.
std::optional<Candidate> guess_rotation(const CyclicSystem& system, const TrialOrbit& orbit) {
  const std::size_t count = orbit.matrices.size();
  std::vector<FloatMatrix> products{{1, 0, 0, 1}};
  std::vector<double> growths;
  FloatMatrix form;
  for (std::size_t n = 0; n < count; ++n) {
    form = form + products[n].transposed() * products[n] * birkhoff_weight(n, count);
    growths.push_back(std::log(orbit.matrices[n].determinant()) / 2);
    products.push_back(orbit.matrices[n] * products[n] * std::exp(-growths[n]));
  }
  products.pop_back();
  const double growth = birkhoff_average(growths);
  const double step = orbit.rho + static_cast<double>(orbit.reversals) / static_cast<double>(system.states());
  if (!std::isfinite(growth) || !(form.determinant() > 0)) return std::nullopt;
  const FloatMatrix first = FloatMatrix{form.a, form.b, 0, std::sqrt(form.determinant())}.inverse();
  double length = 0;
  for (std::size_t n = 0; n < count; length += growths[n++] - growth)
    products[n] =
        products[n] * first * FloatMatrix::rotation(-step * static_cast<double>(n)) * std::exp(length);
  return fitted({plain_frame(system), ScaledRotation{Rational(std::exp(growth)), Rational(step)}}, system,
                system.states(), entries_of(products, 0, true), 0);
}

// The columns are the vectors that grow fastest forwards and backwards. One that changes its sign round an
// axis, or round the states, needs a double cover there.
std::optional<Candidate> guess_diagonal(const CyclicSystem& system, const TrialOrbit& orbit,
                                        const Resonance& resonance) {
  const std::size_t count = orbit.matrices.size();
  const CarriedVector forwards(count, [&](std::size_t n) { return orbit.matrices[n]; });
  const CarriedVector backwards(count, [&](std::size_t n) { return orbit.matrices[count - 1 - n].inverse(); });
  if (!(forwards.growth + backwards.growth > 0) ||
      !(std::abs(forwards.growth) + std::abs(backwards.growth) < 40))
    return std::nullopt;
  std::vector<FloatMatrix> columns(count - count / 4);
  for (std::size_t n = orbit.first_settled(); n < columns.size(); ++n) {
    const Complex& u = forwards.vectors[n];
    const Complex& s = backwards.vectors[count - n];
    const double sign = u.real() * s.imag() > u.imag() * s.real() ? 1 : -1;
    columns[n] = {u.real(), sign * s.real(), u.imag(), sign * s.imag()};
  }
  Candidate candidate{plain_frame(system),
                      Diagonal{Rational(std::exp(forwards.growth)), Rational(std::exp(-backwards.growth))}};
  for (std::size_t i = 0; i < system.angles.size(); ++i)
    candidate.frame.cover[i] = resonance.multiples[i] % 2 == 0 ? 1 : 2;
  const std::size_t sheets = system.states() * ((resonance.turns + orbit.reversals) % 2 == 0 ? 1 : 2);
  return fitted(std::move(candidate), system, sheets, entries_of(columns, orbit.first_settled(), false),
                orbit.first_settled());
}

}  // namespace rotcert::core
