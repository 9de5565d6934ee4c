#pragma once

#include "formula/tape.hpp"
#include "kernel/ball_program.hpp"

namespace rotcert::core {

/// Contains the interval.
DoubleBall ball_round(const Bounds<double>& interval);

DoubleBall ball_of_constant(const Expr& constant);

/// The slots of a program, aligned for vectors.
struct BallMemory {
  struct alignas(sizeof(double) * lane_group) Group {
    std::array<double, lane_group> values;
  };
  std::vector<Group> groups;

  std::span<double> doubles() { return {groups.front().values.data(), groups.size() * lane_group}; }
};

BallProgram::Slot slot_of(const Tape& tape, std::size_t index);

/// The tape's instructions and inputs. `memory` gets its slots, with the constants filled in.
BallProgram lay_out(const Tape& tape, BallMemory& memory);

}  // namespace rotcert::core
