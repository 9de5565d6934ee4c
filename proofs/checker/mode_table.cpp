// The k-th Taylor coefficient of g is the real part of the polynomial with the coefficients c_j (2 pi i j)^k /
// k!. So for real y and d, the first n terms at y differ from g(y + d) by at most
//     |d|^n  sum of |c_j| (2 pi j)^n / n!.
#include "mode_table.hpp"

#include <bit>

#include "work.hpp"

namespace rotcert::checker {

// With eight points or more for each mode, 2 pi j |d| < 1/2, so the terms soon fall.
ModeTable::ModeTable(const Modes& f, long error_bits, long bits)
    : bits_(bits), points_log2_(3 + static_cast<long>(std::bit_width(f.coefficients(bits).size()))) {
  const Number turn = Number::i() * Number(2 * pi(), bits);
  std::vector<Number> coefficients = f.coefficients(bits);
  std::vector<Modes> derivatives;
  do {
    derivatives.emplace_back(coefficients);
    for (std::size_t j = 0; j < coefficients.size(); ++j)
      coefficients[j] = coefficients[j] * turn * static_cast<std::int64_t>(j) / std::ssize(derivatives);
    next_term_ = Modes(coefficients).bound_on(1);
  } while (std::ssize(derivatives) < bits &&
           !next_term_.is_under(std::ssize(derivatives) * (points_log2_ + 1) - error_bits));
  terms_ = derivatives.size();
  rows_.resize(std::size_t{1} << points_log2_);
  parallel_for(rows_.size(), [&](std::size_t k) {
    const Number z = Number(Rational(static_cast<std::int64_t>(k), rows_.size()), bits).turned();
    for (const Modes& derivative : derivatives) rows_[k].push_back(derivative.at(z).real());
  });
}

Ball ModeTable::at(const Ball& y) const {
  spend(cost());
  Ball offset;
  arb_mul_2exp_si(offset.raw(), y.raw(), points_log2_);
  Ball sum;
  if (!Size(offset).is_under(FLINT_BITS - 2)) {
    arb_indeterminate(sum.raw());
    return sum;
  }
  const std::int64_t node = arf_get_si(arb_midref(offset.raw()), ARF_RND_NEAR);
  arb_sub_si(offset.raw(), offset.raw(), node, bits_);
  arb_mul_2exp_si(offset.raw(), offset.raw(), -points_log2_);
  const std::vector<Ball>& row = rows_[static_cast<std::size_t>(node) % rows_.size()];
  // The remainder enters as one more coefficient.
  arb_add_error_mag(sum.raw(), next_term_.raw());
  for (std::size_t k = terms_; k-- > 0;) {
    arb_mul(sum.raw(), sum.raw(), offset.raw(), bits_);
    arb_add(sum.raw(), sum.raw(), row[k].raw(), bits_);
  }
  return sum;
}

}  // namespace rotcert::checker
