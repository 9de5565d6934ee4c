#include "modes.hpp"

#include <algorithm>

#include "work.hpp"

namespace rotcert::checker {
namespace {

static_assert(sizeof(Complex) == sizeof(acb_struct), "Arb reads a list of them as its own");

// The powers 0 to `last`, which is at least 1. Each is a product of two halves: rectangles grow by up to
// sqrt(2) in each product, so a long chain would ruin them.
std::vector<Complex> powers_up_to(const Complex& z, std::size_t last, long bits) {
  std::vector<Complex> powers(last + 1);
  acb_one(powers[0].raw());
  powers[1] = z;
  for (std::size_t j = 2; j <= last; ++j)
    acb_mul(powers[j].raw(), powers[j / 2].raw(), powers[j - j / 2].raw(), bits);
  return powers;
}

}  // namespace

Modes::Modes(const std::vector<Number>& coefficients) {
  for (const Number& coefficient : coefficients) {
    coefficients_.push_back(coefficient.value);
    sizes_.push_back(coefficient.size());
  }
}

std::vector<Number> Modes::coefficients(long bits) const {
  std::vector<Number> all(coefficients_.size());
  for (std::size_t j = 0; j < all.size(); ++j) {
    all[j].value = coefficients_[j];
    all[j].bits = bits;
  }
  return all;
}

// A polynomial in z^block, whose coefficients are short polynomials in z.
Number Modes::at(const Number& z) const {
  spend(cost(z.bits));
  const std::size_t count = coefficients_.size();
  std::size_t block = 1;
  while (block * block < count) ++block;
  const std::vector<Complex> near = powers_up_to(z.value, block, z.bits);
  std::vector<Complex> sums((count + block - 1) / block);
  const std::vector<Complex> far = powers_up_to(near[block], sums.size(), z.bits);
  for (std::size_t i = 0; i < sums.size(); ++i) {
    const auto length = static_cast<slong>(std::min(block, count - i * block));
    acb_dot(sums[i].raw(), nullptr, 0, coefficients_[i * block].raw(), 1, near[0].raw(), 1, length, z.bits);
  }
  Number result = z;
  acb_dot(result.value.raw(), nullptr, 0, sums[0].raw(), 1, far[0].raw(), 1, std::ssize(sums), z.bits);
  return result;
}

Size Modes::bound_on(const Size& radius) const {
  spend(sizes_.size());
  Size sum = sizes_.back();
  for (std::size_t j = sizes_.size() - 1; j > 0; --j) sum = sum * radius + sizes_[j - 1];
  return sum;
}

}  // namespace rotcert::checker
