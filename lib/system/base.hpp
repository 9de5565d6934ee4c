#pragma once

#include "formula/print.hpp"
#include "system/law.hpp"
#include "system/substitution.hpp"

namespace rotcert::core {

/// An interval exchange on [0, 1). A rotation is one of two pieces, or of one if its angle is 0.
struct Exchange {
  /// `ends` rises strictly from 0 to 1. `order` lists the pieces, from 0, as they lie afterwards.
  Exchange(std::vector<Real> piece_ends, std::vector<std::size_t> piece_order);

  [[nodiscard]] std::size_t size() const { return order.size(); }
  [[nodiscard]] Real length(std::size_t piece) const { return ends[piece + 1] - ends[piece]; }

  std::vector<Real> ends;
  std::vector<std::size_t> order;
  /// What is added to the points of each piece.
  std::vector<Real> shifts;
};

/// Each coordinate moves by its own exchange.
struct Translation {
  std::vector<Exchange> axes;
};

/// The states in turn. One map is a cycle of one state.
struct Cycle {};

/// Each step draws w afresh from the law.
struct Independent {};

/// A Markov chain on the states.
struct Markov {
  std::shared_ptr<const Transitions> transitions;
};

/// w -> factor * w mod 1.
struct Expanding {
  std::int64_t factor = 2;
};

/// The shift on the sequences of a substitution, whose letters are the states.
struct Substituting {
  std::shared_ptr<const Substitution> substitution;
};

/// (w1, w2) -> (w1 + angle, w2 + w1) mod 1, with an angle in [0, 1).
struct SkewShift {
  Real angle;
};

/// How w moves from one step to the next.
using Dynamics = OneOf<Cycle, Translation, Independent, Markov, Expanding, Substituting, SkewShift>;

struct Base {
  Dynamics dynamics;
  /// The dynamics preserves it.
  Law law;
  /// The names of its variables in formulas.
  std::vector<std::string> variables{};
  /// For the reader, where the input may not mean what was intended.
  std::vector<std::string> notes{};

  [[nodiscard]] bool is_finite() const { return core::is_finite(law); }
  [[nodiscard]] std::span<const Real> states() const { return values_of(law); }
};

bool takes_states_in_turn(const Base& base);
/// Whether w is drawn afresh at each step.
bool is_independent(const Base& base);
/// That, or a Markov chain.
bool is_noise(const Base& base);

/// Null unless the base is one.
const Substitution* substitution_of(const Base& base);
/// Null unless the base is one, with Lebesgue measure.
const SkewShift* skew_shift_of(const Base& base);

/// The exchange that moves each coordinate. Empty unless the base is a translation.
std::span<const Exchange> exchanges_of(const Base& base);
/// The same, and empty too unless the law is Lebesgue measure, so that a cell weighs its volume.
std::span<const Exchange> lebesgue_exchanges_of(const Base& base);

}  // namespace rotcert::core
