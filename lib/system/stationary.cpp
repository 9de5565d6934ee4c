#include "system/stationary.hpp"

#include "system/base.hpp"

namespace rotcert::core {
namespace {

// Past these the exact stationary law grows too long.
constexpr std::size_t most_rational_states = 40;
constexpr std::size_t most_irrational_states = 3;

}  // namespace

std::optional<std::vector<Real>> exact_law_of(const Base& base) {
  if (std::holds_alternative<Cycle>(base.dynamics))
    return std::vector<Real>(base.states.size(), ratio(1, base.states.size()));
  const auto& chain = std::get<Chain>(base.dynamics);
  if (chain.is_independent()) return chain.rows.front();
  const auto is_rational = [](const std::vector<Real>& row) {
    return std::ranges::all_of(row, [](const Real& chance) { return chance.as_rational().has_value(); });
  };
  if (chain.rows.size() >
      (std::ranges::all_of(chain.rows, is_rational) ? most_rational_states : most_irrational_states))
    return std::nullopt;
  return stationary_law(chain.rows);
}

}  // namespace rotcert::core
