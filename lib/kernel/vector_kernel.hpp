#pragma once

#include "kernel/ball_layout.hpp"
#include "system/model.hpp"

namespace rotcert::core {

/// Brackets in double precision, on vectors; a BracketKernel. The base has a whole number of lane groups, at
/// most `most_lanes` lanes. A copy shares the program and has its own memory, so each thread takes a copy.
class VectorKernel {
 public:
  explicit VectorKernel(const FibreMap& map);
  /// For the first map of a model. Long runs use its matrix, if it has one.
  explicit VectorKernel(const Model& model);

  std::size_t advance(const BaseBalls<double>& base, std::span<Bracket<double>> brackets,
                      const Run<double>& run = {});

  /// For a "lift" that does not depend on x: balls round its values on the first step of the base.
  std::vector<DoubleBall> values(const BaseBalls<double>& base);

  /// The nominal nanoseconds of one step of this many lanes. Plans use it in place of a clock, so that they are
  /// the same on every machine.
  [[nodiscard]] double step_cost(std::size_t lanes) const;

 private:
  void set_costs(const BallProgram& program);

  BallMemory memory_;
  std::shared_ptr<const BallProgram> program_;
  std::shared_ptr<const BallProgram> action_;
  BallMemory action_memory_;
  double lane_cost_ = 0;
  double latency_ = 0;
};

static_assert(BracketKernel<VectorKernel, double>);

}  // namespace rotcert::core
