#pragma once

#include "method/corrector/proof/line_proof.hpp"
#include "method/search/strategy.hpp"

namespace rotcert::core {

struct LineGoal {
  double width = 0;
  /// Of the witness.
  int scale_bits = 0;
};

/// For continuous noise, and for finite or Markov noise. The proof outlives them.
std::unique_ptr<Strategy> window_lines(LineProof& proof, const LineGoal& goal);
std::unique_ptr<Strategy> point_lines(const LineProof& proof, const LineGoal& goal);

/// Why a line that would need so much memory cannot be had.
std::string limit_on_lines(double bytes, const Job& job);

}  // namespace rotcert::core
