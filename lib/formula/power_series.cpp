#include "formula/power_series.hpp"
#include "arithmetic/elementary.hpp"
#include "formula/evaluate.hpp"
#include "job/watch.hpp"

namespace rotcert::core {
namespace {

// The usual recurrences, to `terms` coefficients. An empty result means "not proved analytic".
template <Multiprecision T>
struct Recurrences {
  using I = Interval<T>;
  using S = PowerSeries<T>;
  using E = Elementary<T>;

  std::size_t terms;

  static I whole(std::size_t number) { return I(T(number)); }
  static I coefficient(const S& a, std::size_t k) { return k < a.size() ? a[k] : I(0); }

  // The sum of a[j] b[k - j] over first <= j <= last.
  static I convolution(const S& a, const S& b, std::size_t k, std::size_t first, std::size_t last) {
    I total(0);
    for (std::size_t j = std::max(first, k + 1 - std::min(k + 1, b.size())); j <= last && j < a.size(); ++j)
      total += a[j] * b[k - j];
    return total;
  }

  static S add(S a, const S& b) {
    a.resize(std::max(a.size(), b.size()), I(0));
    for (std::size_t k = 0; k < b.size(); ++k) a[k] += b[k];
    return a;
  }

  static S scaled(S a, const I& factor) {
    for (I& value : a) value *= factor;
    return a;
  }

  // t a'(t).
  static S weighted(S a) {
    for (std::size_t k = 0; k < a.size(); ++k) a[k] *= whole(k);
    return a;
  }

  // The series with the value `first` whose `weighted` is given.
  static S integrated(S slopes, const I& first) {
    slopes[0] = first;
    for (std::size_t k = 1; k < slopes.size(); ++k) slopes[k] /= whole(k);
    return slopes;
  }

  [[nodiscard]] S multiply(const S& a, const S& b) const {
    S product;
    for (std::size_t k = 0; k < std::min(terms, a.size() + b.size() - 1); ++k)
      product.push_back(convolution(a, b, k, 0, k));
    return product;
  }

  [[nodiscard]] S squared(const S& a) const {
    S product = multiply(a, a);
    product[0] = square(a[0]);
    return product;
  }

  [[nodiscard]] S divide(const S& a, const S& b) const {
    if (zero_in(b[0])) return {};
    S quotient;
    for (std::size_t k = 0; k < terms; ++k)
      quotient.push_back((coefficient(a, k) - convolution(b, quotient, k, 1, k)) / b[0]);
    return quotient;
  }

  [[nodiscard]] S exp(const S& a) const {
    const S slopes = weighted(a);
    S value{E::exp(a[0])};
    for (std::size_t k = 1; k < terms; ++k) value.push_back(convolution(slopes, value, k, 1, k) / whole(k));
    return value;
  }

  [[nodiscard]] S log(const S& a) const {
    return a[0].lower() > 0 ? integrated(divide(weighted(a), a), E::log(a[0])) : S{};
  }

  [[nodiscard]] S power(const S& a, const S& exponent) const {
    return a[0].lower() > 0 ? exp(multiply(log(a), exponent)) : S{};
  }

  [[nodiscard]] S sine(const S& a) const {
    const S slopes = scaled(weighted(a), whole(2) * E::pi());
    S sines{E::sine(a[0])};
    S cosines{terms > 1 ? E::sine(a[0] + I(T(0.25))) : I(0)};
    for (std::size_t k = 1; k < terms; ++k) {
      sines.push_back(convolution(slopes, cosines, k, 1, k) / whole(k));
      cosines.push_back(-convolution(slopes, sines, k, 1, k) / whole(k));
    }
    return sines;
  }

  [[nodiscard]] S angle(const S& signed_y, const S& x) const {
    const S y = by_sign(signed_y[0], signed_y, scaled(signed_y, I(-1)));
    if (y.empty()) return {};
    const S turning = add(multiply(x, weighted(y)), scaled(multiply(y, weighted(x)), I(-1)));
    const S slopes = divide(turning, scaled(add(squared(x), squared(y)), E::pi()));
    return slopes.empty() ? S{} : integrated(slopes, E::angle(y[0], x[0]));
  }

  static S by_sign(const I& gap, const S& if_positive, const S& if_negative) {
    if (zero_in(gap)) return {};
    return gap.lower() > 0 ? if_positive : if_negative;
  }

  static S floor(const S& a) {
    const I level = E::floor(a[0]);
    return singleton(level) && a[0].lower() > level.lower() ? S{level} : S{};
  }

  [[nodiscard]] S function(Op op, const S& a, const S& b) const {
    switch (op) {
      case Op::group: return a;
      case Op::root:
      case Op::sqrt: return power(a, {I(T(0.5))});
      case Op::exp: return exp(a);
      case Op::log: return log(a);
      case Op::power: return power(a, b);
      case Op::sine: return sine(a);
      case Op::angle: return angle(a, b);
      case Op::abs: return by_sign(a[0], a, scaled(a, I(-1)));
      case Op::min: return by_sign(a[0] - b[0], b, a);
      case Op::max: return by_sign(a[0] - b[0], a, b);
      case Op::floor: return floor(a);
      case Op::frac: return floor(a).empty() ? S{} : add(a, scaled(floor(a), I(-1)));
      case Op::step: return by_sign(a[0], {I(1)}, {I(0)});
      case Op::select:
      case Op::variable:
      case Op::pi: break;
    }
    throw std::logic_error("not a function");
  }

  // An instruction repeats its last operand in place of those that it does not take.
  [[nodiscard]] S run(const Tape::Instruction& instruction, const S& a, const S& b, const S& c) const {
    if (a.empty()) return {};
    // The condition is 0 or 1, and only the branch that is taken need be analytic.
    if (instruction.code == Tape::Code::function && instruction.op == Op::select)
      return by_sign(a[0] - I(T(0.5)), b, c);
    if (b.empty() || c.empty()) return {};
    switch (instruction.code) {
      case Tape::Code::add: return add(a, b);
      case Tape::Code::multiply: return multiply(a, b);
      case Tape::Code::multiply_add: return add(multiply(a, b), c);
      case Tape::Code::reciprocal: return divide({I(1)}, a);
      case Tape::Code::square: return squared(a);
      case Tape::Code::function: return function(instruction.op, a, b);
      case Tape::Code::constant:
      case Tape::Code::input: break;
    }
    throw std::logic_error("not an operation");
  }
};

}  // namespace

template <Multiprecision T>
SeriesEvaluator<T>::SeriesEvaluator(const Expr& formula)
    : tape_(std::span(&formula, 1)), slots_(tape_.instructions.size()) {
  if (!formula.depends_on_x_alone()) throw std::logic_error("a variable has no value");
  for (std::size_t i = 0; i < slots_.size(); ++i) {
    const Tape::Instruction& instruction = tape_.instructions[i];
    if (instruction.code != Tape::Code::constant) continue;
    const Decorated<T> value = Evaluate<T>::over(tape_.constants[instruction.operands[0]].expr(), {});
    if (is_bounded(value.range)) slots_[i] = {value.range};
  }
}

template <Multiprecision T>
std::optional<PowerSeries<T>> SeriesEvaluator<T>::operator()(const PowerSeries<T>& x) {
  Watch::spend(slots_.size() * x.size());
  const Recurrences<T> recurrences{x.size()};
  for (std::size_t i = 0; i < slots_.size(); ++i) {
    const Tape::Instruction& instruction = tape_.instructions[i];
    if (instruction.code == Tape::Code::constant) continue;
    const auto [a, b, c] = instruction.operands;
    slots_[i] = instruction.code == Tape::Code::input
                    ? x
                    : recurrences.run(instruction, slots_[a], slots_[b], slots_[c]);
    if (!std::ranges::all_of(slots_[i], is_bounded<T>)) slots_[i].clear();
  }
  PowerSeries<T> result = slots_[tape_.outputs.front()];
  if (result.empty()) return std::nullopt;
  result.resize(x.size(), Interval<T>(0));
  return result;
}

#define ROTCERT_INSTANTIATE(T) template class SeriesEvaluator<T>;
ROTCERT_FOR_EACH_FLOAT(ROTCERT_INSTANTIATE)
#undef ROTCERT_INSTANTIATE

}  // namespace rotcert::core
