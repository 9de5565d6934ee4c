#include <fmt/core.h>

#include "system/bases/probabilities.hpp"
#include "system/kinds.hpp"

namespace rotcert::core {
namespace {

// A state that state 0 does not lead to, or if `backwards` one that does not lead to it.
std::optional<std::size_t> unconnected_state(const Transitions& rows, bool backwards) {
  std::vector<bool> seen(rows.size());
  seen[0] = true;
  for (std::vector<std::size_t> open{0}; !open.empty();) {
    const std::size_t state = open.back();
    open.pop_back();
    for (std::size_t other = 0; other < seen.size(); ++other) {
      if (seen[other] || (backwards ? rows[other][state] : rows[state][other]).sign() != 1) continue;
      seen[other] = true;
      open.push_back(other);
    }
  }
  const auto missed = std::find(seen.begin(), seen.end(), false);
  if (missed == seen.end()) return std::nullopt;
  return missed - seen.begin();
}

}  // namespace

Base markov_base(const Keys& keys) {
  keys.allow({"values", "transitions"});
  std::vector<Real> values = keys.constants(keys.get("values"));
  const Entry& transitions = keys.get("transitions");
  Transitions rows;
  for (const Entry& row : Keys::items(transitions, values.size())) {
    const std::string advice =
        fmt::format(" in row {0}, which holds the chances of what follows state {0}", rows.size() + 1);
    rows.push_back(read_probabilities(keys, row, values.size(), advice));
  }
  for (const bool backwards : {false, true}) {
    if (const auto state = unconnected_state(rows, backwards)) {
      transitions.place.fail(
          fmt::format("the chain is reducible: state {} never leads to state {}. Such a chain need not have a "
                      "single stationary law, so it does not fix the mean rotation number; keep just one "
                      "closed class of states",
                      backwards ? *state + 1 : 1, backwards ? 1 : *state + 1));
    }
  }
  const auto shared = std::make_shared<const Transitions>(std::move(rows));
  return {Markov{shared}, FiniteLaw{std::move(values), StationaryWeights{shared}}, {"w"}};
}

}  // namespace rotcert::core
