#include "method/chain/trap_proof.hpp"

#include <nlohmann/json.hpp>

#include "system/stationary.hpp"

namespace rotcert::core {
namespace {

// Entry `index` of a row that goes on by row[i + size] = row[i] + period.
template <std::integral Entry>
std::int64_t continued(std::span<const Entry> row, std::int64_t index, std::size_t period) {
  const auto size = static_cast<std::int64_t>(row.size());
  const std::int64_t within = (index % size + size) % size;
  return static_cast<std::int64_t>(row[static_cast<std::size_t>(within)]) +
         (index - within) / size * static_cast<std::int64_t>(period);
}

bool moves_as_claimed(const RoundedMaps& maps, Round side, std::span<const std::int64_t> row,
                      std::span<const std::int64_t> counts) {
  for (std::size_t map = 0; map < maps.turns.size(); ++map) {
    for (std::size_t j = 0; j < row.size(); ++j) {
      const std::int64_t image = image_of(maps, side, map, row[j]);
      const std::int64_t mark =
          continued(row, static_cast<std::int64_t>(j) + counts[counts.size() == 1 ? 0 : map], maps.marks);
      if (side == Round::down ? image < mark : image > mark) return false;
    }
  }
  return true;
}

}  // namespace

std::int64_t image_of(const RoundedMaps& maps, Round side, std::size_t map, std::int64_t mark) {
  const std::size_t noise = maps.window && side == Round::up ? maps.window->upper.value : 0;
  return continued(maps.row(side, map), mark, maps.marks) +
         maps.turns[map] * static_cast<std::int64_t>(maps.marks) + static_cast<std::int64_t>(noise);
}

std::optional<Attempt> prove_trap(const Base& base, const RoundedMaps& maps, TrapWitness witness) {
  const auto& [lower, upper] = witness.marks;
  const std::vector<std::int64_t>& counts = witness.counts;
  witness.grid = maps.marks;
  if (lower.value.empty() || lower.value.size() != upper.value.size() ||
      counts.size() != std::max<std::size_t>(base.states.size(), 1)) {
    return std::nullopt;
  }
  if (!moves_as_claimed(maps, Round::down, lower.value, counts) ||
      !moves_as_claimed(maps, Round::up, upper.value, counts)) {
    return std::nullopt;
  }
  Real mean = Rational(counts.front());
  if (std::ranges::count(counts, counts.front()) != std::ssize(counts)) {
    auto law = exact_law_of(base);
    if (!law) return std::nullopt;
    witness.law = *std::move(law);
    mean = 0;
    for (std::size_t state = 0; state < counts.size(); ++state)
      mean = mean + witness.law[state] * Rational(counts[state]);
  }
  const Value rho = exactly(mean * ratio(1, lower.value.size()), 64);
  return Attempt{Method::chain, rho, {}, std::make_shared<TrapWitness>(std::move(witness))};
}

nlohmann::ordered_json TrapWitness::to_json() const {
  using Json = nlohmann::ordered_json;
  const auto row = [&](const std::vector<std::int64_t>& indices) {
    Json json = Json::array();
    for (const std::int64_t index : indices) json.push_back(to_formula(ratio(index, grid)));
    return json;
  };
  Json chances;
  for (const Real& chance : law) chances.push_back(to_formula(chance));
  return {{"kind", "marks"},
          {"marks", {{"lower", row(marks.lower.value)}, {"upper", row(marks.upper.value)}}},
          {"counts", counts},
          {"law", chances}};
}

}  // namespace rotcert::core
