#pragma once

#include "law.hpp"
#include "size.hpp"

/// The law of t = (energy - potential) / |hopping|, in the terms of Lemma 18.2.
namespace rotcert::checker {

/// With this chance, a number is uniform on middle +- length / 2. The length is 0 or positive.
struct Level {
  Expr middle;
  Expr length;
  Interval chance;
};

/// t is the sum of three independent numbers: one from the levels, a normal one of mean 0, and a Cauchy one of
/// centre 0. That fails only on an event whose chance is at most `left_out`.
struct Disorder {
  std::vector<Level> levels;
  Expr variance;
  Expr cauchy_scale;
  Size left_out;
};

/// What is left out is about 2^-error_bits. Throws a Rejection unless t is shown to have this form.
Disorder disorder_of(const Expr& t, const ProductLaw& law, long error_bits, long bits);

}  // namespace rotcert::checker
