#include "method/orbit/proof/taylor_orbits.hpp"
#include "formula/power_series.hpp"
#include "formula/transform.hpp"

namespace rotcert::core {
namespace {

// For |t| <= 1, the point is within `remainder` of the polynomial, whose coefficients are single numbers.
template <Multiprecision T>
struct TaylorModel {
  using I = Interval<T>;

  PowerSeries<T> polynomial;
  I remainder;

  static I within(const T& size) { return {-size, size}; }

  // Moves the radii of the coefficients into the remainder.
  static TaylorModel of(PowerSeries<T> coefficients, I remainder) {
    for (I& coefficient : coefficients) {
      const I middle((coefficient.lower() + coefficient.upper()) / 2);
      remainder += within(norm(coefficient - middle));
      coefficient = middle;
    }
    return {std::move(coefficients), remainder};
  }

  // Contains the Taylor coefficients of the polynomial at every t of [-1, 1], and one more, which is 0. The
  // k-th moves by no more than that of the polynomial of the sizes does from 0 to 1.
  [[nodiscard]] PowerSeries<T> everywhere() const {
    PowerSeries<T> at_one;
    for (const I& coefficient : polynomial) at_one.push_back(abs(coefficient));
    for (std::size_t k = 0; k + 1 < at_one.size(); ++k) {
      for (std::size_t j = at_one.size() - 1; j > k; --j) at_one[j - 1] += at_one[j];
    }
    PowerSeries<T> all;
    for (std::size_t k = 0; k < at_one.size(); ++k)
      all.push_back(polynomial[k] + within(norm(at_one[k] - abs(polynomial[k]))));
    all.emplace_back(0);
    return all;
  }
};

template <Multiprecision T>
class TaylorMap {
 public:
  using I = Interval<T>;

  explicit TaylorMap(const Expr& lift)
      : formula_(lift), holds_on_line_(substitute(lift, Variable::x, Expr(Variable::x) + 1) - lift == 1) {}

  // Lemma 21.2.
  std::optional<TaylorModel<T>> operator()(TaylorModel<T> model) {
    const I turns(floor(model.polynomial[0].lower()));
    model.polynomial[0] -= turns;
    model = TaylorModel<T>::of(std::move(model.polynomial), model.remainder);
    const PowerSeries<T> everywhere = model.everywhere();
    const I range = everywhere[0] + model.remainder;
    if (!holds_on_line_ && (range.lower() <= 0 || range.upper() >= 1)) return std::nullopt;
    // Such a model says nothing, and its numbers would soon be vast.
    if (width(range) > 4) return std::nullopt;
    const auto slope = formula_({range, I(1)});
    const auto next = slope ? formula_(everywhere) : std::nullopt;
    auto image = next ? formula_(model.polynomial) : std::nullopt;
    if (!image) return std::nullopt;
    image->front() += turns;
    return TaylorModel<T>::of(std::move(*image),
                              TaylorModel<T>::within(norm(next->back())) + slope->back() * model.remainder);
  }

 private:
  SeriesEvaluator<T> formula_;
  /// Otherwise the formula is the lift only on [0, 1).
  bool holds_on_line_;
};

template <Multiprecision T>
std::optional<TaylorBound> displacement_on(std::vector<TaylorMap<T>>& maps, const Range& span,
                                           std::uint64_t periods, std::size_t degree, Job& job) {
  PowerSeries<T> line(degree + 1, Interval<T>(0));
  line.at(0) = to_interval<T>(midpoint_of(span));
  line.at(1) = to_interval<T>(width_of(span) / 2);
  std::optional<TaylorModel<T>> model = TaylorModel<T>::of(line, Interval<T>(0));
  for (std::uint64_t period = 0; period < periods; ++period) {
    job.poll();
    for (TaylorMap<T>& map : maps) {
      model = map(std::move(*model));
      if (!model) return std::nullopt;
    }
  }
  Interval<T> moved = model->polynomial[0] - line[0] + model->remainder;
  for (std::size_t k = 1; k <= degree; ++k)
    moved += (model->polynomial[k] - line[k]) * Interval<T>(k % 2 == 0 ? 0 : -1, 1);
  if (!is_bounded(moved)) return std::nullopt;
  return TaylorBound{to_range(moved).value(), width_of(to_range(model->remainder).value())};
}

}  // namespace

TaylorOrbits taylor_orbits(std::span<const FibreMap> cycle, long bits) {
  return with_precision(bits, [&]<Multiprecision T>(Precision<T>) -> TaylorOrbits {
    std::vector<TaylorMap<T>> maps;
    for (const FibreMap& map : cycle) maps.emplace_back(map.lift);
    return [maps = std::move(maps)](const Range& span, std::uint64_t periods, std::size_t degree,
                                    Job& job) mutable {
      return displacement_on(maps, span, periods, degree, job);
    };
  });
}

}  // namespace rotcert::core
