#pragma once

#include "kernel/ball_program.hpp"
#include "system/model.hpp"

namespace rotcert::core {

struct DoubleBall {
  double centre = 0;
  double radius = 0;
};

/// Contains the interval.
DoubleBall ball_round(const Bounds<double>& interval);

/// Brackets in double precision, on vectors; a BracketKernel. The base has a whole number of lane groups, at
/// most `most_lanes` lanes. A copy shares the program and has its own memory, so each thread takes a copy.
class VectorKernel {
 public:
  explicit VectorKernel(const FibreMap& map);

  std::size_t advance(const BaseBalls<double>& base, std::span<Bracket<double>> brackets,
                      const Run<double>& run = {});

  /// For a "lift" that does not depend on x: balls round its values on the first step of the base.
  std::vector<DoubleBall> values(const BaseBalls<double>& base);

  /// The nominal nanoseconds of one step of this many lanes. Plans use it in place of a clock, so that they are
  /// the same on every machine.
  [[nodiscard]] double step_cost(std::size_t lanes) const;

 private:
  struct alignas(sizeof(double) * lane_group) Group {
    std::array<double, lane_group> values;
  };

  std::span<double> memory() { return {memory_.front().values.data(), memory_.size() * lane_group}; }

  std::shared_ptr<const BallProgram> program_;
  std::vector<Group> memory_;
  double lane_cost_ = 0;
  double latency_ = 0;
};

static_assert(BracketKernel<VectorKernel, double>);

}  // namespace rotcert::core
