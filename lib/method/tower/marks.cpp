#include "method/tower/marks.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

namespace rotcert::core {

Marks::Marks(std::vector<Bracket<double>> pairs) : pairs_(std::move(pairs)) {
  if (!are_in_order(pairs_)) throw std::logic_error("marks are out of order");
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
  if (brackets.size() != size()) throw std::logic_error("the numbers of marks differ");
  constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
  const auto m = static_cast<std::int64_t>(size());
  Count count{{most}, {-most}};
  std::int64_t j = 0;
  for (const auto& [lower, upper] : brackets) {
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
