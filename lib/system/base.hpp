#pragma once

#include <variant>

#include "formula/print.hpp"
#include "system/box.hpp"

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

/// A Markov chain on the states, with one stationary law. Independent noise has a single row, for all states.
struct Chain {
  std::vector<std::vector<Real>> rows;

  [[nodiscard]] bool is_independent() const { return rows.size() == 1; }
};

/// Independent draws from the uniform law on the box.
struct UniformNoise {};

/// w -> factor * w mod 1.
struct Expanding {
  std::int64_t factor = 2;
};

struct Base {
  std::variant<Cycle, Translation, Chain, UniformNoise, Expanding> dynamics;
  /// The names of its variables in formulas.
  std::vector<std::string> variables{};
  /// Where a continuous base lives, with the uniform law.
  Box box{};
  /// The values of w on a finite base.
  std::vector<Real> states{};
  /// For the reader, where the input may not mean what was intended.
  std::vector<std::string> notes{};

  [[nodiscard]] bool is_finite() const { return box.empty(); }
};

}  // namespace rotcert::core
