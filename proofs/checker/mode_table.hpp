#pragma once

#include "modes.hpp"

namespace rotcert::checker {

/// Encloses g(y) = Re f(e(y)) for real y, from Taylor polynomials on a grid. Once it is made, a value takes far
/// less work than the sum of many modes.
class ModeTable {
 public:
  /// The Taylor remainder is about 2^-error_bits.
  ModeTable(const Modes& f, long error_bits, long bits);

  [[nodiscard]] Ball at(const Ball& y) const;
  [[nodiscard]] std::uint64_t cost() const { return 2 * terms_ * work_at(bits_); }

 private:
  long bits_;
  long points_log2_;
  std::size_t terms_ = 0;
  /// At least |g^(n)| / n! on the real line, where n is the number of terms.
  Size next_term_;
  /// For each point of the grid, its coefficients.
  std::vector<std::vector<Ball>> rows_;
};

}  // namespace rotcert::checker
