#pragma once

#include "law.hpp"

/// A base is a law of w, and dynamics that preserve it.
namespace rotcert::checker {

/// A bijection of [0, 1) that adds shifts[i] to the points from ends[i] to ends[i + 1].
struct Exchange {
  std::vector<Expr> ends;
  std::vector<Expr> shifts;
};

/// The values of a finite law in turn.
struct Cycle {};

/// Each variable moves by an exchange of its own.
struct Translation {
  std::vector<Exchange> axes;
};

/// Each w is drawn afresh from the law.
struct Independent {};

/// An irreducible chain on the values of a finite law.
struct Markov {
  /// For each state, the chances of the next.
  std::vector<std::vector<Expr>> transitions;
};

/// w goes to factor * w mod 1.
struct Expanding {
  std::int64_t factor = 0;
};

/// A primitive rule on the states of a finite law, with a word of two letters or more.
struct Substitution {
  /// For each letter, the word that replaces it.
  std::vector<std::vector<std::size_t>> rules;
};

/// (w1, w2) goes to (w1 + angle, w2 + w1) mod 1, on the torus with Lebesgue measure.
struct SkewShift {
  /// The motion of w1. Its first shift is the angle.
  Exchange rotation;
};

using Dynamics = OneOf<Cycle, Translation, Independent, Markov, Expanding, Substitution, SkewShift>;

/// By default that of a single map: one value, which no formula can name.
struct Base {
  Law law = FiniteLaw{{0}, std::vector<Expr>{1}};
  Dynamics dynamics = Cycle{};
  /// What formulas call the value of a finite law, or each number that a product draws.
  std::vector<std::string> names{};
};

bool is_independent(const Base& base);

/// Null unless the base is a translation and its law is Lebesgue measure. The chance of a box is then its
/// volume, and that of each of its images.
const Translation* lebesgue_translation(const Base& base);

/// Each is null on any other base.
const Substitution* substitution_of(const Base& base);
const SkewShift* skew_shift_of(const Base& base);

}  // namespace rotcert::checker
