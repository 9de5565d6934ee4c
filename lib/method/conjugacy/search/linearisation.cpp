#include "method/conjugacy/search/linearisation.hpp"
#include <numbers>

namespace rotcert::core {
namespace {

constexpr std::size_t points_in_task = 4096;
constexpr double difference_step = 1e-5;
// A map that is nearly flat contracts so much that its true slope does not matter.
constexpr double least_graph_slope = 0.02;

}  // namespace

Linearisation::Linearisation(const CyclicSystem& system, const FloatCyclicSystem& floats,
                             const Candidate& candidate, Job& job)
    : system_(system), floats_(floats), candidate_(candidate), job_(job), lattice_(candidate.lattice(system)) {
  const std::size_t entries = candidate.series.sheets.front().size();
  values_.resize(entries + (candidate.frame.step ? 1 : 0));
  parallel_for(values_.size(), [&](std::size_t i) {
    job.poll();
    values_[i] = values_of(candidate.series, i % entries, lattice_, i == entries);
  });
}

template <std::invocable<FloatCyclicSystem&, std::size_t, std::size_t, double> Visit>
void Linearisation::for_each_point(const Visit& visit) const {
  const Frame& frame = candidate_.frame;
  const auto sheets = static_cast<std::int64_t>(lattice_.sheets());
  const auto fraction = [](std::int64_t above, std::int64_t below) {
    return static_cast<double>((above % below + below) % below) / static_cast<double>(below);
  };
  // For each axis and place, the coordinate of w and the part of m . y.
  std::vector<std::vector<std::pair<double, double>>> along;
  for (const std::size_t size : lattice_.sizes()) {
    const std::size_t axis = along.size();
    const bool is_angle = axis < system_.angles.size();
    const auto count = static_cast<std::int64_t>(size);
    along.emplace_back();
    for (std::int64_t n = 0; n < count; ++n) {
      along.back().emplace_back(is_angle ? fraction(frame.cover[axis] * n, count) : 0,
                                fraction((is_angle ? frame.slopes[axis] : 1) * n, count));
    }
  }
  parallel_for((lattice_.size() + points_in_task - 1) / points_in_task, [&](std::size_t task) {
    job_.poll();
    FloatCyclicSystem floats = floats_;
    for (std::size_t index = task * points_in_task;
         index < std::min(lattice_.size(), (task + 1) * points_in_task); ++index) {
      const std::size_t sheet = index / lattice_.points();
      const Mode place = lattice_.place_of(index % lattice_.points());
      double linear_part =
          frame.turns == 0 ? 0 : fraction(frame.turns * static_cast<std::int64_t>(sheet), sheets);
      for (std::size_t axis = 0; axis < along.size(); ++axis) {
        const auto& [w, part] = along[axis][static_cast<std::size_t>(place[axis])];
        if (axis < system_.angles.size()) floats.move_to(axis, w);
        linear_part += part;
      }
      visit(floats, sheet % system_.states(), index, linear_part);
    }
  });
}

FloatMatrix Linearisation::matrix_at(std::size_t index, bool next) const {
  const auto entry = [&](std::size_t i) { return next ? values_[i][index].imag() : values_[i][index].real(); };
  return {entry(0), entry(1), entry(2), entry(3)};
}

Rational Linearisation::from_units(double value) const {
  return Rational(std::isfinite(value) ? std::round(value) : 0) * power_of_two(-candidate_.series.scale_bits);
}

Samples Linearisation::residual() const {
  const double scale = std::ldexp(1, static_cast<int>(candidate_.series.scale_bits));
  Samples samples(system_.has_matrices() ? 4 : 1, std::vector<double>(lattice_.size()));
  if (candidate_.constant) {
    const FloatMatrix negative = FloatMatrix::of(*candidate_.constant) * -1;
    for_each_point([&](FloatCyclicSystem& floats, std::size_t state, std::size_t index, double) {
      const FloatMatrix gap =
          floats.matrix(state) * matrix_at(index, false) + matrix_at(index, true) * negative;
      for (std::size_t i = 0; i < 4; ++i) samples[i][index] = gap.entries().at(i) * scale;
    });
    return samples;
  }
  const double drift = system_.drift(candidate_.frame, lattice_.sheets()).approximate();
  for_each_point([&](FloatCyclicSystem& floats, std::size_t state, std::size_t index, double linear_part) {
    const Complex& k = values_[0][index];
    samples[0][index] =
        (floats.displacement(state, linear_part + k.real()) - drift + (k.real() - k.imag())) * scale;
  });
  return samples;
}

double Linearisation::regularity() const {
  double least = std::numeric_limits<double>::infinity();
  double largest = 0;
  for (std::size_t index = 0; index < lattice_.size(); ++index) {
    if (!candidate_.constant) {
      least = std::min(least, candidate_.frame.step ? 1 + values_[1][index].real() : 1);
      continue;
    }
    const FloatMatrix m = matrix_at(index, false);
    least = std::min(least, m.determinant());
    for (const double entry : m.entries()) largest = std::max(largest, std::abs(entry));
  }
  // The sum of the coefficients' sizes is somewhat more than the largest value.
  return candidate_.constant ? least / (8 * largest) : least;
}

Linearisation::Correction Linearisation::correction(const Samples& residual, double damping) const {
  if (candidate_.constant) return correct_reduction(residual, damping);
  return candidate_.frame.step ? correct_conjugacy(residual, damping) : correct_graph(residual, damping);
}

// K changes by K' u and the step by delta, where u(next) - u + delta = E / K'(next).
Linearisation::Correction Linearisation::correct_conjugacy(const Samples& residual, double damping) const {
  Field u(lattice_.size());
  for (std::size_t i = 0; i < u.size(); ++i) u[i] = residual[0][i] / (1 + values_[1][i].imag());
  const double delta = lattice_.solve(u, -1, -1, damping).real();
  for (std::size_t i = 0; i < u.size(); ++i) u[i] *= 1 + values_[1][i].real();
  Correction correction{{}, candidate_.frame, std::nullopt};
  correction.changes.push_back(std::move(u));
  correction.frame.step = candidate_.frame.step.value() + from_units(delta);
  return correction;
}

// The slope F' along the graph is lambda exp(phi(next) - phi). So K changes by exp(phi) v, where
// lambda v - v(next) = -(E - lead) exp(-phi(next)).
Linearisation::Correction Linearisation::correct_graph(const Samples& residual, double damping) const {
  Field phi(lattice_.size());
  for_each_point([&](FloatCyclicSystem& floats, std::size_t state, std::size_t index, double linear_part) {
    const double x = linear_part + values_[0][index].real();
    const double rise =
        floats.displacement(state, x + difference_step) - floats.displacement(state, x - difference_step);
    phi[index] = std::log(std::max(1 + rise / (2 * difference_step), least_graph_slope));
  });
  const double lambda = std::exp(lattice_.solve(phi, -1, -1, damping).real());
  Field v = lattice_.stepped(phi);
  const double lead = std::ldexp(candidate_.lead, static_cast<int>(candidate_.series.scale_bits));
  for (std::size_t i = 0; i < v.size(); ++i) v[i] = (lead - residual[0][i]) * std::exp(-v[i].real());
  lattice_.solve(v, lambda, 1, 0);
  for (std::size_t i = 0; i < v.size(); ++i) v[i] *= std::exp(phi[i].real());
  return {{std::move(v)}, candidate_.frame, std::nullopt};
}

// B changes by B W, where Lambda W - W(next) Lambda - delta Lambda = -B(next)^-1 E. A diagonal Lambda takes
// this entry by entry. For a rotation, a real matrix is the map v -> p v + q conj(v) of the complex plane.
Linearisation::Correction Linearisation::correct_reduction(const Samples& residual, double damping) const {
  const ConstantMatrix& constant = candidate_.constant.value();
  const FloatMatrix lambda = FloatMatrix::of(constant);
  Correction correction{std::vector<Field>(4, Field(lattice_.size())), candidate_.frame, constant};
  std::vector<Field>& w = correction.changes;
  const auto at = [&](std::size_t i) {
    return FloatMatrix{w[0][i].real(), w[1][i].real(), w[2][i].real(), w[3][i].real()};
  };
  const auto set = [&](std::size_t i, const FloatMatrix& m) {
    for (std::size_t entry = 0; entry < 4; ++entry) w[entry][i] = m.entries().at(entry);
  };
  for (std::size_t i = 0; i < lattice_.size(); ++i)
    set(i, matrix_at(i, true).inverse() *
               FloatMatrix{residual[0][i], residual[1][i], residual[2][i], residual[3][i]});
  constant.match(
      [&](const ScaledRotation& rotation) {
        for (std::size_t i = 0; i < lattice_.size(); ++i) {
          const auto [a, b, c, d] = at(i);
          w[0][i] = {(a + d) / 2, (c - b) / 2};
          w[1][i] = {(a - d) / 2, (c + b) / 2};
        }
        const Complex z(lambda.a, lambda.c);
        const Complex delta = lattice_.solve(w[0], -z, -z, damping * std::abs(z)) / z;
        lattice_.solve(w[1], -z, -std::conj(z), damping * std::abs(z));
        for (std::size_t i = 0; i < lattice_.size(); ++i) {
          const Complex sum = w[0][i] + w[1][i];
          const Complex difference = w[0][i] - w[1][i];
          set(i, {sum.real(), -difference.imag(), sum.imag(), difference.real()});
        }
        correction.constant = ScaledRotation{rotation.modulus + from_units(std::abs(z) * delta.real()),
                                             rotation.step + from_units(delta.imag() / std::numbers::pi)};
      },
      [&](const Diagonal& diagonal) {
        const std::array mu{lambda.a, lambda.d};
        std::array<double, 4> means{};
        parallel_for(4, [&](std::size_t entry) {
          const double here = mu.at(entry / 2);
          means.at(entry) =
              lattice_.solve(w[entry], -here, -mu.at(entry % 2), entry % 3 == 0 ? damping * here : 0).real();
        });
        correction.constant =
            Diagonal{diagonal.larger + from_units(means[0]), diagonal.smaller + from_units(means[3])};
      });
  for (std::size_t i = 0; i < lattice_.size(); ++i) set(i, matrix_at(i, false) * at(i));
  return correction;
}

}  // namespace rotcert::core
