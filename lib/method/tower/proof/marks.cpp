#include "method/tower/proof/marks.hpp"

#include <algorithm>
#include <limits>

#include "io/limits.hpp"
#include "method/proof/insist.hpp"

namespace rotcert::core {
namespace {

bool has_turns_within(const Bracket<double>& bracket, std::int64_t turns) {
  const auto is_near = [&](const Position<double>& at) { return -turns <= at.turns && at.turns <= turns; };
  return is_near(bracket.lower.value) && is_near(bracket.upper.value);
}

}  // namespace

Marks::Marks(std::vector<Bracket<double>> pairs) : pairs_(std::move(pairs)) {
  insist(
      std::ranges::all_of(
          pairs_, [](const Bracket<double>& pair) { return has_turns_within(pair, limits::turns_per_step); }) &&
          are_in_order(pairs_),
      "marks are out of order");
}

bool Marks::are_in_order(std::span<const Bracket<double>> pairs) {
  for (std::size_t j = 0; j < pairs.size(); ++j) {
    const auto& [lower, upper] = pairs[j];
    const Bracket<double>& next = pairs[(j + 1) % pairs.size()];
    const std::int64_t least = j + 1 == pairs.size() ? -1 : 0;
    if (!(lower.value.fraction >= 0 && lower.value.fraction < 1 && upper.value.fraction >= 0 &&
          upper.value.fraction < 1)) {
      return false;
    }
    if (whole_turns(next.lower.value, lower.value) < least ||
        whole_turns(next.upper.value, upper.value) < least) {
      return false;
    }
  }
  return !pairs.empty();
}

Count Marks::count(std::span<const Bracket<double>> brackets) const {
  insist(brackets.size() == size(), "the numbers of marks differ");
  constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
  const auto m = static_cast<std::int64_t>(size());
  Count count{{most}, {-most}};
  std::int64_t j = 0;
  for (const auto& [lower, upper] : brackets) {
    insist(has_turns_within({lower, upper}, most / 2 / m), "a count is past 64 bits");
    std::int64_t last_below = -most;
    std::int64_t first_above = most;
    std::int64_t r = 0;
    for (const Bracket<double>& mark : pairs_) {
      last_below = std::max(last_below, r + m * whole_turns(lower.value, mark.lower.value));
      first_above = std::min(first_above, r - m * whole_turns(mark.upper.value, upper.value));
      ++r;
    }
    count = {{std::min(count.lower.value, last_below - j)}, {std::max(count.upper.value, first_above - j)}};
    ++j;
  }
  return count;
}

}  // namespace rotcert::core
