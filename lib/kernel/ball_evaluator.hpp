#pragma once

#include "kernel/ball_layout.hpp"

namespace rotcert::core {

/// Evaluates formulas on many boxes at once, with the vector kernel. Each output contains its formula's value
/// at every point of the lane's balls at which there is one. Each thread takes a copy.
class BallEvaluator {
 public:
  explicit BallEvaluator(std::span<const Expr> formulas);

  /// The balls of x, in lanes from 0.
  void set_x(std::size_t lane, const DoubleBall& x);
  /// One ball of a base's variable for all lanes.
  void set(Variable variable, const DoubleBall& value);
  void run();
  /// Its radius is infinite or not a number if nothing is known.
  [[nodiscard]] DoubleBall output(std::size_t formula, std::size_t lane) const;

 private:
  std::shared_ptr<const BallProgram> program_;
  std::vector<BallProgram::Slot> outputs_;
  BallMemory memory_;
  BaseBalls<double> inputs_{variable_count - 1, most_lanes, 1};
};

}  // namespace rotcert::core
