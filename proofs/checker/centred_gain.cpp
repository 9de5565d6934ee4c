// Section 18. The gain is the real part of E[H_t(zeta)] - f(zeta) at zeta = e(theta), and Lemma 18.2 turns the
// mean into a finite sum. If that is analytic and at most M in size on the disc of radius exp(2 pi r), then its
// real part is so where |Im theta| <= r.
#include <algorithm>

#include "bulk.hpp"
#include "disorder.hpp"
#include "gain.hpp"
#include "pieces.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr std::size_t most_disorder_terms = 1U << 20U;
constexpr std::uint64_t image_work = 64;

// For one t with Im t <= 0:  u = alpha + beta zeta,  and  zeta' = (gamma + delta zeta) / u.
struct Transfer {
  Number alpha;
  Number beta;
  Number gamma;
  Number delta;
  Number log_alpha;

  // Both logarithms have their arguments off the cut, by Lemma 18.1.
  Transfer(const Number& t, const Number& z0) {
    const Number twice_ih = z0 - z0.conjugate();
    const Number first = (0 - z0.conjugate()) / twice_ih;
    const Number second = t - z0 - 1 / z0.conjugate();
    alpha = first * second;
    beta = ((t - z0) * z0 - 1) / twice_ih;
    gamma = alpha - z0.conjugate();
    delta = beta + z0;
    log_alpha = first.under(acb_log) + second.under(acb_log);
  }

  struct Image {
    Number u;
    Number log_u;
    Number zeta;
  };

  [[nodiscard]] Image at(const Number& zeta) const {
    spend(image_work * work_at(zeta.bits));
    const Number u = alpha + beta * zeta;
    return {u, log_alpha + (u / alpha).under(acb_log), (gamma + delta * zeta) / u};
  }

  struct ImageSizes {
    Size u;
    Size log_u;
    Size zeta;
  };

  // On the disc of this radius. They are infinite unless |kappa| radius < 1. Then |Log(1 + kappa zeta)| is at
  // most 1 / (1 - |kappa| radius), and the values of zeta' fill a disc, whose centre and radius are over
  // `room`.
  [[nodiscard]] ImageSizes on_disc(const Number& radius) const {
    spend(image_work * work_at(radius.bits));
    const Number far = beta * radius;
    const Number room = alpha * alpha.conjugate() - far * far.conjugate();
    const Size centre = (gamma * alpha.conjugate() - delta * radius * far.conjugate()).size();
    const Size spread = (radius * (delta * alpha - gamma * beta)).size();
    const Float least_room = interval_of(room.real(), radius.bits).lower;
    const Size u = alpha.size() + far.size();
    return {u, log_alpha.size() + quotient(alpha.size() * u, least_room),
            quotient(centre + spread, least_room)};
  }
};

// A weight times H at one t, or times its mean over the segment from `start` to `end`.
struct DisorderTerm {
  Number weight;
  Transfer start;
  std::optional<Transfer> end;
  Number length;
};

// The quotient by zeta - 1, whose remainder is the value at 1.
std::vector<Number> quotient_at_one(const std::vector<Number>& coefficients) {
  std::vector<Number> result(std::max<std::size_t>(coefficients.size(), 2) - 1);
  Number sum;
  for (std::size_t j = coefficients.size() - 1; j > 0; --j) result[j - 1] = sum = sum + coefficients[j];
  return result;
}

Modes antiderivative(const std::vector<Number>& coefficients) {
  std::vector<Number> result(1);
  for (const Number& coefficient : coefficients) result.push_back(coefficient / std::ssize(result));
  return Modes(result);
}

class CentredSum {
 public:
  CentredSum(const Modes& f, const Centre& centre, long bits)
      : f_(f),
        g_(antiderivative(quotient_at_one(quotient_at_one(f.coefficients(bits))))),
        bits_(bits),
        z0_(ball_of(centre.across, bits), ball_of(centre.height, bits), bits),
        twice_ih_(z0_ - z0_.conjugate()),
        i_over_pi_(Number::i() / Number(pi(), bits)),
        value_at_one_(f.at(Number(1, bits))),
        slope_at_one_(Modes(quotient_at_one(f.coefficients(bits))).at(Number(1, bits))) {}

  // Adds the mean over one map's disorder, times its chance. Returns a bound on the error.
  Size add(const Disorder& disorder, const Number& chance, long error_bits) {
    // The standard lift moves theta by less than 2.
    Size error = disorder.left_out * (2 + f_.bound_on(1));
    const Number deviation = Number(disorder.variance, bits_).under(acb_sqrt);
    for (const Level& level : disorder.levels) {
      const Number t = Number(level.middle, bits_) - Number::i() * Number(disorder.cauchy_scale, bits_);
      const Number weight(ball_of(level.chance, bits_), {}, bits_);
      if (disorder.variance == 0) {
        add_term(chance * weight, t, level.length);
      } else {
        error += weight.size() * add_normal_rule(chance * weight, t, level.length, deviation, error_bits);
      }
    }
    return chance.size() * error;
  }

  void add_constant(const Number& value) { constant_ = constant_ + value; }

  [[nodiscard]] double cost() const {
    return static_cast<double>(2 * terms_.size() + 1) *
           static_cast<double>(f_.cost(bits_) + image_work * work_at(bits_));
  }

  // By the maximum principle the rim is enough. There |c| >= |z_0| (radius - 1) / (2 h) >= (radius - 1) / 2,
  // which is at least 2^-thinness.
  [[nodiscard]] Size bound_on(long thinness) const {
    const Size rim = radius_at(Size(1).scaled(-thinness));
    const Number radius(to_rational(rim.exactly()), bits_);
    Size sum = constant_.size() + f_.bound_on(rim);
    for (const DisorderTerm& term : terms_) {
      const auto at_end = [&](const Transfer& transfer) {
        const auto [u, log_u, zeta] = transfer.on_disc(radius);
        if (!term.end) return log_u + f_.bound_on(zeta);
        return ((u * log_u).scaled(thinness) +
                twice_ih_.size() * (slope_at_one_.size() * log_u + g_.bound_on(zeta))) *
               (1 / term.length).size();
      };
      sum += term.weight.size() *
             (at_end(term.start) + (term.end ? at_end(*term.end) + 1 + value_at_one_.size() : 0));
      if (!sum.is_finite()) break;
    }
    return sum;
  }

  // The grid is shifted half a step off the zero of c.
  void sample(std::span<Ball> values, std::int64_t first, std::int64_t size) const {
    for (std::int64_t k = 0; k < std::ssize(values); ++k) {
      const Number turn(Rational(2 * (first + k) + 1, 2 * static_cast<std::uint64_t>(size)), bits_);
      const Number zeta = z0_.conjugate() / z0_ * turn.turned();
      Number sum = constant_ - f_.at(zeta);
      for (const DisorderTerm& term : terms_) sum = sum + term.weight * value_of_term(term, zeta);
      values[static_cast<std::size_t>(k)] = sum.real();
    }
  }

 private:
  void add_term(const Number& weight, const Number& t, const Expr& length) {
    if (terms_.size() == most_disorder_terms) undecided("the mean over the disorder with so many nodes");
    const Number half(length / 2, bits_);
    terms_.push_back({weight, Transfer(t - half, z0_),
                      length == 0 ? std::nullopt : std::optional(Transfer(t + half, z0_)), half + half});
  }

  // Item 3 of Lemma 18.2, for g(z) = H at t + deviation * z, or its mean over a segment there. Lemma 18.1 gives
  // B, with ln y <= y. With the step 1 / density, exp(18) / (exp(6 pi density) - 1) <= 2^(27 - 27 density); and
  // exp(9/2) phi(reach) <= 2^(6 - 0.7 reach^2).
  Size add_normal_rule(const Number& weight, const Number& t, const Expr& length, const Number& deviation,
                       long error_bits) {
    const Size from_centre = 4 * (1 + z0_.size()) * (1 + z0_.size()) * (1 / twice_ih_).size();
    const Size growth = 2 + t.size() + Size(enclose(length, crude_bits)) + 6 * deviation.size() + from_centre +
                        3 * f_.bound_on(1);
    if (!growth.is_under(bits_)) undecided("with so large a potential");
    const auto rule_error = [&](std::int64_t density) { return growth.scaled(29 - 27 * density); };
    const auto tail_error = [&](std::int64_t reach) { return growth.scaled(8 - 7 * reach * reach / 10); };
    std::int64_t density = 1;
    std::int64_t reach = 2;
    while (!rule_error(density).is_under(-error_bits - 1)) ++density;
    while (!tail_error(reach).is_under(-error_bits - 1)) ++reach;
    const Number scale = weight * Number(normal_density(0) / density, bits_);
    for (std::int64_t k = -reach * density; k <= reach * density; ++k) {
      const Number z = Number(Rational(k, static_cast<std::uint64_t>(density)), bits_) - 3 * Number::i();
      add_term(scale * (z * z / -2).under(acb_exp), t + deviation * z, length);
    }
    return rule_error(density) + tail_error(reach);
  }

  // Lemma 18.1, and item 2 of Lemma 18.2.
  [[nodiscard]] Number value_of_term(const DisorderTerm& term, const Number& zeta) const {
    const Transfer::Image from = term.start.at(zeta);
    if (!term.end) return i_over_pi_ * from.log_u + f_.at(from.zeta);
    const Transfer::Image to = term.end->at(zeta);
    const Number c = (z0_ * zeta - z0_.conjugate()) / twice_ih_;
    return i_over_pi_ * ((to.u * to.log_u - from.u * from.log_u) / (term.length * c) - 1) + value_at_one_ +
           twice_ih_ / term.length *
               (slope_at_one_ * (to.log_u - from.log_u) - g_.at(to.zeta) + g_.at(from.zeta));
  }

  Modes f_;
  /// The G of Lemma 18.2.
  Modes g_;
  long bits_;
  Number z0_;
  Number twice_ih_;
  Number i_over_pi_;
  Number value_at_one_;
  Number slope_at_one_;
  Number constant_;
  std::vector<DisorderTerm> terms_;
};

// The whole turns by which a map exceeds the standard lift of its matrix, whose lower left entry is positive.
Rational turns_over_standard(const System& system, std::size_t index) {
  const Matrix& m = system.actions.at(index);
  const auto turns = (lift_at(system.maps[index], 0) - apply(Op::angle, {m.c, m.a})).as_rational();
  if (!turns || !turns->is_integer()) undecided("that the map is the action of its matrix");
  return *turns;
}

// Lemma 8.4. If the lower left entry is one constant s^2, then diag(1, 1/s) conjugates each matrix to a
// multiple of [[t/s, -1], [1, 0]], and standard lift to standard lift. Returns s.
Expr size_of_hopping(const System& system, const Draws& draws) {
  std::optional<Expr> square;
  for (const Chosen& map : draws.maps) {
    for (const Patch& patch : patches_of(system.actions.at(map.index).c, support_of(draws.law))) {
      if (!square) square = patch.expr;
      require(patch.expr.is_constant() ? check_equal(patch.expr, *square) : Verdict::undecided,
              "the square of the hopping is one constant, as a centre needs");
    }
  }
  return apply(Op::sqrt, {square.value_or(1)});
}

}  // namespace

AnalyticGain centred_gain(const System& system, const Draws& draws, const Modes& f, const Centre& centre,
                          Accuracy accuracy) {
  const Expr hopping = size_of_hopping(system, draws);
  std::vector<Disorder> disorders;
  // The mean over a short segment is a small difference over a small length.
  long lost_bits = 0;
  for (const Chosen& map : draws.maps) {
    disorders.push_back(disorder_of(system.actions.at(map.index).a / hopping, draws.law,
                                    accuracy.error_bits + 2, accuracy.bits));
    for (const Level& level : disorders.back().levels)
      if (level.length != 0) lost_bits = std::max(lost_bits, smallness(level.length));
    if (disorders.back().variance != 0) lost_bits = std::max(lost_bits, smallness(disorders.back().variance));
  }
  const long bits = accuracy.bits + lost_bits + 2 * smallness(centre.height);
  const auto sum = std::make_shared<CentredSum>(f, centre, bits);
  Size error;
  for (std::size_t i = 0; i < disorders.size(); ++i) {
    const auto& [index, chance] = draws.maps[i];
    error += sum->add(disorders[i], Number(chance, bits), accuracy.error_bits);
    sum->add_constant(Number(chance * turns_over_standard(system, index), bits));
  }
  return {error, [sum](long thinness) { return sum->bound_on(thinness); },
          [sum](std::span<Ball> values, std::int64_t first, std::int64_t size) {
            sum->sample(values, first, size);
          },
          sum->cost()};
}

}  // namespace rotcert::checker
