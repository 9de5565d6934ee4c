#pragma once

#include "arithmetic/scalar.hpp"
#include "formula/tape.hpp"

namespace rotcert::core {

/// Plain floating point, as a user's own program would have it: each result is rounded to nearest, to `bits`
/// bits. Nothing here is rigorous, and nothing that is proved uses it.
template <Scalar T>
class FloatMap {
 public:
  FloatMap(const Expr& lift, long bits);

  T operator()(std::span<const T> w, const T& x);

  [[nodiscard]] static T rounded(const T& value, long bits);
  [[nodiscard]] static T nearest(const Real& value, long bits);

 private:
  std::shared_ptr<const Tape> tape_;
  std::vector<T> slots_;
  long bits_;
};

}  // namespace rotcert::core
