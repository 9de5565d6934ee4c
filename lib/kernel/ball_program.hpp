#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "kernel/bracket.hpp"

namespace rotcert::core {

/// Lanes come in groups, so that vectors of any width up to this fit.
inline constexpr std::size_t lane_group = 8;
inline constexpr std::size_t most_lanes = 128;

constexpr std::size_t padded_lanes(std::size_t lanes) {
  return (lanes + lane_group - 1) / lane_group * lane_group;
}

struct DoubleBall {
  double centre = 0;
  double radius = 0;
};

/// A tape, laid out for the vector code. Each slot holds `most_lanes` midpoints and then as many radii.
struct BallProgram {
  enum class Code {
    add,
    multiply,
    multiply_add,
    reciprocal,
    square,
    sqrt,
    exp,
    log,
    power,
    sine,
    /// Of x itself, which is then a point.
    wave,
    angle,
    abs,
    min,
    max,
    floor,
    frac,
    step,
    select
  };

  /// The odd group keeps slots from sharing cache sets.
  static constexpr std::size_t slot_size = 2 * most_lanes + lane_group;

  struct Slot {
    std::size_t offset = 0;
    /// 0 for a constant, whose one group serves every lane.
    std::size_t lane_stride = 0;
    /// 1 for what depends on the base alone, which is computed several steps ahead.
    std::size_t step_stride = 0;
  };

  /// sin(2 pi (frequency x + phase)). For x in [0, 1], its computed value is within `error` of the true one.
  struct Wave {
    double frequency = 0;
    double phase = 0;
    double error = 0;
  };

  struct Instruction {
    Code code = Code::add;
    std::size_t result = 0;
    std::array<Slot, 3> operands{};
    Wave wave{};
  };

  struct Input {
    std::size_t axis = 0;
    std::size_t offset = 0;
  };

  /// The lift is slope x + shift, plus the terms. Those are added up in registers.
  struct Sum {
    Slot shift;
    /// 0 or 1.
    double slope = 0;
    /// Bounds the roundings of the sum and of `move_side`, as a share of the sizes of all terms.
    double rounding = 0;
  };
  struct WaveTerm {
    Slot factor;
    Wave wave;
  };
  struct Product {
    Slot factor;
    Slot value;
  };

  /// The lift is the action of a matrix of positive determinant.
  struct Action {
    std::array<Slot, 4> entries;
    /// F(0).
    Slot start;
    /// The matrix is [[a, -1], [c, 0]], with the standard lift.
    bool is_transfer = false;
  };

  std::vector<Input> inputs;
  std::vector<Instruction> base_stage;
  std::vector<Instruction> fibre_stage;
  std::size_t x_offset = 0;
  Sum sum;
  std::vector<WaveTerm> waves;
  std::vector<Product> products;
  /// If there is one, it takes the place of the sum.
  std::optional<Action> action;
  /// Whole numbers that bound the output for x in [0, 1].
  Bounds<double> lift_bounds;
};

/// Runs the program with the best instructions that this processor has; see BracketKernel.
/// `memory` holds the slots, with the constants filled in, and is aligned to a group.
std::size_t run_ball_program(const BallProgram& program, std::span<double> memory,
                             const BaseBalls<double>& base, std::span<Bracket<double>> brackets,
                             const Run<double>& run);

/// Contains sin(2 pi t) for each t in the ball, unless its radius is not finite.
DoubleBall sine_of(const DoubleBall& turns);

/// Runs just the base stage, on the first step of `base`.
void run_base_stage(const BallProgram& program, std::span<double> memory, const BaseBalls<double>& base);

}  // namespace rotcert::core
