#pragma once

#include <gmpxx.h>

namespace rotcert::test {

/// GMP's own type, so that the oracle owes nothing to the library's arithmetic.
using Fraction = mpq_class;

inline Fraction fraction(long numerator, long denominator) { return Fraction(numerator) / denominator; }

inline Fraction whole_part(const Fraction& value) {
  mpz_class whole;
  mpz_fdiv_q(whole.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  return {whole};
}

}  // namespace rotcert::test
