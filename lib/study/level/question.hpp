#pragma once

#include "formula/real.hpp"
#include "job/job.hpp"
#include "rotcert/solve.hpp"

namespace rotcert::core {

/// What `solve` is asked, read exactly.
struct Question {
  /// Throws InputError, or HypothesisError if the hypotheses fail at `start`.
  Question(const System& typed, const SolveOptions& options, Job& job);

  std::optional<Bounds<Real>> between;
  /// Where to begin: the parameter's own value if that is in the range.
  Real start;
  /// With the parameter at `start`.
  System system;
  /// Of the rotation number.
  Real value;
  std::string value_text;
  std::optional<std::string> ids_text;
  Lift lift;
  std::vector<std::string> notes;
};

}  // namespace rotcert::core
