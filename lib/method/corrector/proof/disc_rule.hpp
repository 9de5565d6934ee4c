#pragma once

#include "method/corrector/proof/disorder.hpp"
#include "method/corrector/proof/double_terms.hpp"

namespace rotcert::core {

/// Section 18 of the manual: the mean over the disorder as a sum over complex values of t.
struct DiscRule {
  RulePlan plan;
  const Disorder* disorder = nullptr;
  Centre centre;
  /// The delta and n of Lemma 18.2. Without normal noise n is 0.
  Rational step{};
  long half_count = 0;
};

/// The errors are about 2^-bits. Nothing if no grid is fine enough. The corrector has a centre.
std::optional<DiscRule> disc_rule_for(const Disorder& disorder, const FourierCorrector& corrector, long bits);

template <Multiprecision T>
std::unique_ptr<GridTerms<T>> terms_of(const DiscRule& rule, std::size_t points);

std::unique_ptr<DoubleTerms> double_terms_of(const DiscRule& rule, std::size_t points);

}  // namespace rotcert::core
