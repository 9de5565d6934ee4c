// Section 17. With D = F(x) - x less its additive noise, and f_phi the polynomial that Lemma 17.1 damps,
//     R(x)  =  E[D + Re f_phi(e(x + D))] - Re f(e(x)).
#include <algorithm>

#include "bulk.hpp"
#include "mode_table.hpp"
#include "moments.hpp"
#include "noise_rule.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr long fewest_arcs_log2 = 3;
constexpr long most_arcs_log2 = 12;
// A table pays for itself from this many modes and nodes on, unless it needs very many terms.
constexpr std::size_t least_tabled_modes = 32;
constexpr std::size_t most_tabled_modes = 4096;
constexpr std::size_t least_tabled_nodes = 64;
constexpr long most_tabled_error_bits = 128;
// The errors of all points of the grid add up in the sum of the coefficients.
constexpr long table_guard_bits = 32;

// The A(x) of Lemma 17.4, where q times the conjugate of p is along + i athwart.
Expr bend_of(const Matrix& m, const Expr& x) {
  const auto& [a, b, c, d] = m;
  const Expr along = a * a + c * c - b * b - d * d;
  const Expr athwart = 2 * (a * b + c * d);
  const Expr sine = apply(Op::sine, {2 * x});
  const Expr real = (a + d) * (a + d) + (c - b) * (c - b) + along * cosine(2 * x) + athwart * sine;
  return Rational(1, 2) - apply(Op::angle, {1, (athwart * cosine(2 * x) - along * sine) / real});
}

Expr smooth_displacement(const System& system, std::size_t index) {
  const Expr x = Expr::variable(fibre_variable);
  if (system.actions.empty()) return system.maps[index] - x;
  const Matrix& m = system.actions.at(index);
  return lift_at(system.maps[index], 0) + bend_of(m, x) - bend_of(m, 0);
}

// Lemma 17.1. Puts the mean for each normal or uniform variable that is only added, and damps the coefficients.
Expr without_additive_noise(Expr displacement, const ProductLaw& law, std::vector<Number>& coefficients,
                            long bits) {
  for (const Span& span : support_of(law)) {
    const auto term = linear_term(displacement, span.variable);
    if (!term) continue;
    const bool is_normal = (normal_variables(law) & only(span.variable)) != 0;
    displacement = is_normal ? term->rest : term->rest + term->slope * (span.from + span.to) / 2;
    const Number spread(pi() * term->slope * (is_normal ? 1 : span.to - span.from), bits);
    for (std::size_t j = 0; j < coefficients.size(); ++j) {
      spend(32 * work_at(bits));
      const Number angle = spread * static_cast<std::int64_t>(j);
      coefficients[j] =
          coefficients[j] * (is_normal ? (-2 * angle * angle).under(acb_exp) : angle.under(acb_sinc));
    }
  }
  return displacement;
}

// The share of one map in the mean.
struct MapShare {
  Modes damped;
  std::vector<NoiseRule> rules;
  Number chance;
  std::optional<ModeTable> table{};

  // Its real part is that of the damped polynomial at e(y), for a real y.
  [[nodiscard]] Number at(const Number& y) const {
    return table ? Number(table->at(y.real()), {}, y.bits) : damped.at(y.turned());
  }
};

struct CircleSum {
  Modes f;
  long bits;
  std::vector<MapShare> shares{};

  [[nodiscard]] Size bound_on(long thinness) const {
    const Size height = Size(1).scaled(-thinness);
    Size sum = f.bound_on(radius_at(height));
    for (const MapShare& share : shares) {
      for (const NoiseRule& rule : share.rules) {
        Continuation displacement(rule.displacement, bits, Branches::local);
        for (const NoiseNode& node : rule.nodes) {
          for (const auto& [variable, value] : node.place) displacement.set(variable, value);
          const Reach reach =
              reach_over_circle(displacement, height, std::clamp(thinness, fewest_arcs_log2, most_arcs_log2));
          sum += share.chance.size() * Size(node.weight) * integrand_bound(share.damped, reach, height);
          if (!sum.is_finite()) return sum;
        }
      }
    }
    return sum;
  }

  void add_rule(const MapShare& share, const NoiseRule& rule, const std::vector<Number>& points,
                std::vector<Number>& sums) const {
    Continuation displacement(rule.displacement, bits, Branches::local);
    for (const NoiseNode& node : rule.nodes) {
      for (const auto& [variable, value] : node.place) displacement.set(variable, value);
      const Number weight = share.chance * Number(node.weight, {}, bits);
      for (std::size_t k = 0; k < points.size(); ++k) {
        displacement.set(fibre_variable, points[k].real());
        Ball real;
        acb_get_real(real.raw(), displacement.value().raw());
        const Number step(real, {}, bits);
        sums[k] = sums[k] + weight * (step + share.at(points[k] + step));
      }
    }
  }

  void sample(std::span<Ball> values, std::int64_t first, std::int64_t size) const {
    std::vector<Number> points;
    std::vector<Number> sums;
    for (std::int64_t k = first; k < first + std::ssize(values); ++k) {
      points.emplace_back(Rational(k, static_cast<std::uint64_t>(size)), bits);
      sums.push_back(0 - f.at(points.back().turned()));
    }
    for (const MapShare& share : shares)
      for (const NoiseRule& rule : share.rules) add_rule(share, rule, points, sums);
    for (std::size_t k = 0; k < values.size(); ++k) values[k] = sums[k].real();
  }
};

}  // namespace

// The mean over additive noise does not raise the root mean square of the displacement.
AnalyticGain circle_gain(const System& system, const Draws& draws, const Modes& f, Accuracy accuracy) {
  const long bits = accuracy.bits;
  const auto sum = std::make_shared<CircleSum>(CircleSum{f, bits});
  AnalyticGain gain{{},
                    [sum](long thinness) { return sum->bound_on(thinness); },
                    [sum](std::span<Ball> values, std::int64_t first, std::int64_t size) {
                      sum->sample(values, first, size);
                    },
                    static_cast<double>(f.cost(bits))};
  for (const auto& [index, chance] : draws.maps) {
    std::vector<Number> coefficients = f.coefficients(bits);
    const Expr displacement =
        without_additive_noise(unfolded(smooth_displacement(system, index), normal_variables(draws.law)),
                               draws.law, coefficients, bits);
    MapShare& share = sum->shares.emplace_back(MapShare{Modes(coefficients), {}, Number(chance, bits)});
    NoiseMean mean = noise_mean(displacement, draws.law, displacement_norm(system.maps[index], system),
                                share.damped, accuracy);
    gain.error += share.chance.size() * mean.error;
    share.rules = std::move(mean.rules);
    std::size_t nodes = 0;
    for (const NoiseRule& rule : share.rules) nodes += rule.nodes.size();
    if (coefficients.size() >= least_tabled_modes && coefficients.size() <= most_tabled_modes &&
        nodes >= least_tabled_nodes && accuracy.error_bits <= most_tabled_error_bits)
      share.table.emplace(share.damped, accuracy.error_bits + table_guard_bits, bits);
    for (const NoiseRule& rule : share.rules) {
      const std::uint64_t cost = (share.table ? share.table->cost() : f.cost(bits)) +
                                 Continuation(rule.displacement, bits, Branches::local).cost();
      gain.cost += static_cast<double>(rule.nodes.size()) * static_cast<double>(cost);
    }
  }
  return gain;
}

}  // namespace rotcert::checker
