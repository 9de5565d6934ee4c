// Prints the kernel's constants and polynomials as macros for the Gappa and Sollya inputs beside this file.
// `check` compiles it with the header of coefficients as COEFFICIENTS, and with a line LITERAL(name, value) in
// LITERALS for each number that it found in the kernel's code.

#include <cstddef>
#include <cstdio>

#ifdef COEFFICIENTS
#include COEFFICIENTS
#else
#include "kernel/coefficients.hpp"
#endif

namespace {

// These two follow their namesakes in ball_functions-inl.hpp. F stands for MulAdd, and q for z * z.
template <std::size_t size>
void every_other_term(const std::array<double, size>& c, std::size_t first) {
  if (first + 2 >= size) {
    std::printf("(%a)", c.at(first));
    return;
  }
  std::printf("F(");
  every_other_term(c, first + 2);
  std::printf(", q, (%a))", c.at(first));
}

template <std::size_t size>
void polynomial(const char* name, const std::array<double, size>& c) {
  std::printf("#define %s_terms(F, z, q) F(", name);
  every_other_term(c, 1);
  std::printf(", z, ");
  every_other_term(c, 0);
  std::printf(")\n");
}

void constant(const char* name, double value) { std::printf("#define %s %a\n", name, value); }

}  // namespace

int main() {
  namespace c = rotcert::core::coefficients;
  polynomial("sine", c::sine);
  polynomial("exp", c::exp);
  polynomial("log", c::log);
  polynomial("angle", c::angle);
  constant("log_two", c::log_two);
  constant("log_two_head", c::log_two_head);
  constant("log_two_tail", c::log_two_tail);
  constant("inverse_log_two", c::inverse_log_two);
  constant("sine_reach", c::sine_reach);
  constant("exp_reach", c::exp_reach);
  constant("log_reach", c::log_reach);
  constant("angle_reach", c::angle_reach);
  constant("sine_error", c::sine_error);
  constant("exp_error", c::exp_error);
  constant("log_error", c::log_error);
  constant("angle_error", c::angle_error);
  constant("square_angle_error", c::square_angle_error);
#ifdef LITERALS
#define LITERAL(name, value) constant(#name, value);
#include LITERALS
#endif
  return std::fflush(stdout) == 0 ? 0 : 1;
}
