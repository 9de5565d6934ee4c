#pragma once

#include <cmath>
#include <map>
#include "formula/tape_evaluator.hpp"
#include "formula/transform.hpp"
#include "kernel/fixed_evaluator.hpp"
#include "method/tower/proof/branches.hpp"

namespace rotcert::core {

/// Contains x 2^exponent, for an exponent under 1000.
inline Interval<double> times_power_of_two(const Interval<double>& x, long exponent) {
  constexpr int least = -300;
  if (exponent < least) return x * Interval<double>(0, std::ldexp(1.0, least));
  return x * std::ldexp(1.0, static_cast<int>(exponent));
}

/// Contains sin(2 pi t). On narrow intervals it is nearly as tight as MPFR's, in a fiftieth of the time.
inline Interval<double> quick_sine(const Interval<double>& turns) {
  const auto [centre, radius] = sine_of(ball_round({{turns.lower()}, {turns.upper()}}));
  return radius < 0x1p-4 ? centre + Interval<double>(-radius, radius) : Elementary<double>::sine(turns);
}

/// Every orbit in question is in turns + fraction + (slope t + error) 2^exponent, where w = centre + radius t
/// and |t| <= 1.
template <Multiprecision T>
struct LinearModel {
  std::int64_t turns = 0;
  /// A point of [0, 1).
  FixedBall<T> fraction;
  Interval<double> slope;
  Interval<double> error;
  long exponent = 0;

  [[nodiscard]] Interval<double> scaled_deviation() const { return slope * Interval<double>(-1, 1) + error; }
  [[nodiscard]] Interval<double> deviation() const { return times_power_of_two(scaled_deviation(), exponent); }

  /// Puts the point at the ball's midpoint, and adds its radius to the error.
  void move_to(const FixedBall<T>& image) {
    turns += image.top() >> FixedBall<T>::top_bits;
    fraction = image.modulo().midpoint();
    // The factor covers the rounding of a large radius.
    const double units = static_cast<double>(image.radius()) * (1 + 0x1p-50);
    error += times_power_of_two({-units, units}, -FixedBall<T>::fraction_bits - exponent);
  }

  /// The approximation has three roundings, unless it underflows.
  [[nodiscard]] Interval<double> fraction_in_doubles() const {
    const double near = fraction.approximate(0);
    return near < 0x1p-300 ? Interval<double>(0, 0x1p-299) : near * Interval<double>(1 - 0x1p-50, 1 + 0x1p-50);
  }
};

/// Lemma 5.4. By the mean value theorem, F(w, x) - F(centre, point) lies in dF/dx (x - point) + dF/dw radius t,
/// with both derivatives enclosed over a box on which F is defined and continuous. Only the value needs many
/// digits.
template <Multiprecision T>
class MeanValueStepper {
 public:
  MeanValueStepper(const Branches& branches, const Rational& radius)
      : branches_(branches),
        radius_exponent_(std::max(-bits_for(radius), -FixedBall<T>::fraction_bits)),
        scaled_radius_(to_interval<double>(radius * power_of_two(-radius_exponent_))) {}

  /// `box` contains the floor of the cell, and `centre` that of its centre. Returns false if F may not be
  /// continuous there, or has no moderate slopes. The models are then spoilt.
  bool step(std::size_t piece, const Interval<double>& box, const FixedBall<T>& centre,
            std::span<LinearModel<T>> models) {
    Evaluators& evaluators = evaluators_for(piece);
    TapeEvaluator<double>& slopes = evaluators.slopes;
    slopes.set_base(std::array{box, box});
    if (evaluators.fixed) evaluators.fixed->set(Variable::w, centre);
    for (LinearModel<T>& model : models) {
      const Interval<double> x = model.fraction_in_doubles() + hull(model.deviation(), Interval<double>(0));
      if (x.lower() < 0 || x.upper() >= 1) return false;
      slopes.set_x(x);
      if (!slopes.output().defined || !slopes.output().continuous) return false;
      const Interval<double>& stretch = slopes.output(1).range;
      const Interval<double>& drive = slopes.output(2).range;
      const auto image = norm(stretch) < 0x1p100 && norm(drive) < 0x1p100
                             ? value_of(evaluators, centre, model.fraction)
                             : std::nullopt;
      if (!image) return false;
      // Any exponent will do. This one keeps the numbers near 1, unless they are smaller than the radius.
      const long exponent =
          std::max(model.exponent + std::ilogb(norm(model.scaled_deviation()) + 0x1p-100), radius_exponent_);
      const Interval<double> factor = times_power_of_two(stretch, model.exponent - exponent);
      model.slope =
          factor * model.slope + times_power_of_two(drive * scaled_radius_, radius_exponent_ - exponent);
      model.error = factor * model.error;
      model.exponent = exponent;
      model.move_to(*image);
    }
    return true;
  }

 private:
  struct Evaluators {
    TapeEvaluator<double> slopes;
    /// Fixed point is ten times as fast, but only for moderate numbers.
    std::optional<FixedEvaluator<T>> fixed{};
    std::optional<TapeEvaluator<T>> floating{};
    Expr lift{};
  };

  static std::optional<FixedBall<T>> value_of(Evaluators& evaluators, const FixedBall<T>& w,
                                              const FixedBall<T>& x) {
    try {
      if (auto& fixed = evaluators.fixed) {
        fixed->set(Variable::x, x);
        fixed->run();
        if (fixed->output(0).radius() < most_fixed_radius) return fixed->output(0);
      }
    } catch (const OutOfFixedRange&) {
      // What it has not finished stays marked as changed.
    }
    if (!evaluators.floating) evaluators.floating.emplace(std::span(&evaluators.lift, 1));
    evaluators.floating->set_base(std::array{w.interval(), w.interval()});
    evaluators.floating->set_x(x.interval());
    try {
      return FixedBall<T>::of(evaluators.floating->output().range);
    } catch (const OutOfFixedRange&) {
      return std::nullopt;
    }
  }

  Evaluators& evaluators_for(std::size_t piece) {
    if (const auto known = evaluators_.find(piece); known != evaluators_.end()) return known->second;
    const Expr& lift = branches_.pieces()[piece].expr;
    Evaluators made{TapeEvaluator<double>(
        std::array{lift, derivative(lift, Variable::x), derivative(lift, Variable::w)}, quick_sine)};
    made.lift = lift;
    try {
      made.fixed.emplace(std::span(&lift, 1));
    } catch (const OutOfFixedRange&) {
      made.fixed.reset();
    }
    return evaluators_.emplace(piece, std::move(made)).first->second;
  }

  /// Past this, cancellation has used up the guard bits.
  static constexpr std::uint64_t most_fixed_radius = std::uint64_t{1} << 24U;

  const Branches& branches_;
  long radius_exponent_;
  Interval<double> scaled_radius_;
  std::map<std::size_t, Evaluators> evaluators_;
};

}  // namespace rotcert::core
