#pragma once

#include <cmath>
#include <concepts>
#include <cstdint>
#include <utility>

/// Li and Lloyd's Algorithms 1, 2 and 3, for any callables, in O(1) memory and the caller's own arithmetic.
/// Nothing here is certified. `base(w)` is the next base point, `steps` is at least 1, and `on_step` sees what
/// each step adds to the count.
namespace rotcert::algorithms {

template <class Real>
concept Arithmetic =
    std::totally_ordered<Real> && !std::integral<Real> && requires(const Real a, std::uint64_t n) {
  Real((a + Real(n) - a) / a);
};

template <class Fibre, class Point, class Real>
concept FibreMap = std::convertible_to<std::invoke_result_t<Fibre&, const Point&, const Real&>, Real>;

template <class Base, class Point>
concept BaseMap = std::convertible_to<std::invoke_result_t<Base&, Point>, Point>;

/// A floating-point result, with no bound on its error.
template <Arithmetic Real>
struct Uncertified {
  Real value;
  static constexpr bool certified = false;
};

/// The default for `on_step`.
struct Ignore {
  void operator()(std::int64_t /*added*/) const {}
};

/// A_F. `lift(w, x)` is a lift, which is called for x in [0, 1).
template <Arithmetic Real, std::movable Point, FibreMap<Point, Real> Fibre, BaseMap<Point> Base,
          std::invocable<std::int64_t> OnStep = Ignore>
Uncertified<Real> classical(Fibre lift, Base base, Point w, const Real& x0, std::uint64_t steps,
                            OnStep on_step = {}) {
  using std::floor;
  Real x = x0;
  Real turns(0);
  for (std::uint64_t step = 0; step < steps; ++step) {
    const Real whole = floor(x);
    turns = turns + whole;
    x = lift(std::as_const(w), Real(x - whole));
    if constexpr (!std::same_as<OnStep, Ignore>) on_step(static_cast<std::int64_t>(Real(floor(x))));
    w = base(std::move(w));
  }
  return {(turns + x - x0) / Real(steps)};
}

/// B_f. `map(w, x)` is the circle map, with values in [0, 1).
template <Arithmetic Real, std::movable Point, FibreMap<Point, Real> Fibre, BaseMap<Point> Base,
          std::invocable<std::int64_t> OnStep = Ignore>
Uncertified<Real> binary_coding(Fibre map, Base base, Point w, Real x, std::uint64_t steps,
                                OnStep on_step = {}) {
  std::uint64_t count = 0;
  for (std::uint64_t step = 0; step < steps; ++step) {
    x = map(std::as_const(w), x);
    const bool wrapped = x < map(std::as_const(w), Real(0));
    count += wrapped ? 1 : 0;
    on_step(wrapped ? 1 : 0);
    w = base(std::move(w));
  }
  return {Real(count) / Real(steps)};
}

/// V_f, with `map` as for `binary_coding`.
template <Arithmetic Real, std::movable Point, FibreMap<Point, Real> Fibre, BaseMap<Point> Base,
          std::invocable<std::int64_t> OnStep = Ignore>
Uncertified<Real> visit_counting(Fibre map, Base base, Point w, Real x, const Real& z, std::uint64_t steps,
                                 OnStep on_step = {}) {
  std::uint64_t count = 0;
  for (std::uint64_t step = 0; step < steps; ++step) {
    x = map(std::as_const(w), x);
    const Real end = map(std::as_const(w), z);
    const bool visits = z <= end ? z <= x && x < end : z <= x || x < end;
    count += visits ? 1 : 0;
    on_step(visits ? 1 : 0);
    w = base(std::move(w));
  }
  return {Real(count) / Real(steps)};
}

/// R_F: the mean of `along(w)` over w = 1/m, 2/m, ..., 1. The last point is passed as 0, which it equals.
template <Arithmetic Real, std::invocable<Real> Along>
Uncertified<Real> average(Along along, std::uint64_t samples) {
  Real total(0);
  for (std::uint64_t j = 1; j <= samples; ++j)
    total = total + along(Real(Real(j % samples) / Real(samples))).value;
  return {total / Real(samples)};
}

}  // namespace rotcert::algorithms
