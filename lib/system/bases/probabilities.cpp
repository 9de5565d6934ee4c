#include "system/bases/probabilities.hpp"

#include <fmt/core.h>

#include "formula/print.hpp"

namespace rotcert::core {

std::vector<Real> read_probabilities(const Keys& keys, const Entry& list, std::size_t size,
                                     std::string_view advice) {
  std::vector<Real> chances;
  for (const Entry& item : Keys::items(list, size)) {
    chances.push_back(keys.constant(item));
    if (chances.back().sign().value_or(-1) >= 0) continue;
    keys.hypotheses().require({"probabilities", Claim{chances.back().expr()}, item.place,
                               fmt::format("the probability {} must not be negative", in_quotes(item.text))});
  }
  const Real total = sum(chances);
  if (total == 1) return chances;
  if (std::abs(total.approximate() - 1) < 0.02) advice = "; numbers are exact, so write a third as \"1/3\"";
  for (const Real& excess : {total - 1, 1 - total}) {
    keys.hypotheses().require({"probabilities", Claim{excess.expr()}, list.place,
                               "the probabilities must sum to 1",
                               fmt::format("They sum to {}{}", in_quotes(to_exact_text(total)), advice)});
  }
  return chances;
}

}  // namespace rotcert::core
