#pragma once

#include <cfenv>

namespace rotcert::core {

/// While one lives, this thread rounds to nearest, keeps subnormals, traps nothing and has MPFR's default
/// exponent range. Every entry point and every worker task holds one; the caller's settings come back after.
class FloatEnvironment {
 public:
  FloatEnvironment();
  ~FloatEnvironment();
  FloatEnvironment(const FloatEnvironment&) = delete;
  FloatEnvironment& operator=(const FloatEnvironment&) = delete;

 private:
  std::fenv_t saved_{};
  long saved_min_exponent_;
  long saved_max_exponent_;
};

}  // namespace rotcert::core
