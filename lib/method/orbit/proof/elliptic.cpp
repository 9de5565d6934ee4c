#include "method/orbit/proof/elliptic.hpp"
#include "arithmetic/elementary.hpp"
#include "formula/evaluate.hpp"

namespace rotcert::core {
namespace {

template <Multiprecision T>
using Entries = std::array<Interval<T>, 4>;

template <Multiprecision T>
Entries<T> product_of(const Entries<T>& second, const Entries<T>& first) {
  const auto& [a, b, c, d] = second;
  const auto& [e, f, g, h] = first;
  return {a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h};
}

template <Multiprecision T>
bool is_elliptic(std::span<const Matrix> cycle, std::uint64_t periods, const Rational& shift) {
  using I = Interval<T>;
  Entries<T> period{I(1), I(0), I(0), I(1)};
  const auto value = Evaluate<T>::constant;
  for (const auto& [a, b, c, d] : cycle)
    period = product_of<T>({value(a), value(b), value(c), value(d)}, period);
  const I sine = Elementary<T>::sine(to_interval<T>(shift / 2));
  const I cosine = Elementary<T>::sine(to_interval<T>(shift / 2 + ratio(1, 4)));
  Entries<T> whole{cosine, sine, -sine, cosine};
  for (; periods > 0; periods /= 2, period = product_of<T>(period, period)) {
    if (periods % 2 != 0) whole = product_of<T>(whole, period);
  }
  const auto& [a, b, c, d] = whole;
  return (square(a - d) + I(4) * b * c).upper() < 0;
}

}  // namespace

bool moves_no_direction_by(std::span<const Matrix> cycle, std::uint64_t periods, const Rational& shift,
                           long bits) {
  const auto is_constant = [](const Matrix& matrix) {
    return std::ranges::all_of(matrix.entries(), &Expr::is_constant);
  };
  if (cycle.empty() || !std::ranges::all_of(cycle, is_constant)) return false;
  // A product of intervals may lose a bit or two for each factor.
  return with_precision(bits + 2 * static_cast<long>(cycle.size()),
                        [&]<Multiprecision T>(Precision<T>) { return is_elliptic<T>(cycle, periods, shift); });
}

}  // namespace rotcert::core
