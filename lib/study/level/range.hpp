#pragma once

#include "rotcert/solve.hpp"
#include "study/family/prober.hpp"

namespace rotcert::core {

/// A range of the parameter on which the family's hypotheses are proved.
struct FamilyRange {
  Real from;
  Real to;
  Trend trend = Trend::unknown;
  /// Theorem 22.1 applies on all of it.
  bool is_continuous = false;
  /// It was found and not given, and past one of its ends the hypotheses are not proved.
  bool is_cut_short = false;
};

/// Throws InputError unless the hypotheses are proved between the two.
FamilyRange given_range(Prober& prober, const Real& from, const Real& to);

/// A long range round `centre` on which the family is monotone. Throws InputError, which asks for a range, if
/// there is none or the family goes on past it without being monotone.
FamilyRange monotone_range(Prober& prober, const Real& centre);

}  // namespace rotcert::core
