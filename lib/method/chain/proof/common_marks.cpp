#include "method/chain/proof/chain_proof.hpp"
#include "method/proof/witness.hpp"

namespace rotcert::core {
namespace {

// With these limits no sum below leaves 64 bits.
bool is_in_range(const CommonMarks& marks, std::size_t grid) {
  const auto is_mark = [&](std::int64_t mark) { return mark >= 0 && std::cmp_less(mark, grid); };
  const std::int64_t most = 4 * limits::turns_per_step * std::ssize(marks.rows.lower.value);
  return std::ranges::all_of(marks.rows.lower.value, is_mark) &&
         std::ranges::all_of(marks.rows.upper.value, is_mark) &&
         std::ranges::all_of(marks.counts, [&](std::int64_t count) { return -most <= count && count <= most; });
}

bool moves_as_claimed(const RoundedMaps& maps, Round side, std::span<const std::int64_t> row,
                      std::span<const std::int64_t> counts) {
  for (std::size_t map = 0; map < maps.turns.size(); ++map) {
    for (std::size_t j = 0; j < row.size(); ++j) {
      const std::int64_t image = maps.image(side, map, row[j]);
      const std::int64_t mark =
          continued(row, static_cast<std::int64_t>(j) + counts[counts.size() == 1 ? 0 : map], maps.marks);
      if (side == Round::down ? image < mark : image > mark) return false;
    }
  }
  return true;
}

}  // namespace

std::optional<ProvedEnclosure> ChainProof::from_common_marks(CommonMarks marks) const {
  const auto& [lower, upper] = marks.rows;
  const std::vector<std::int64_t>& counts = marks.counts;
  if (lower.value.empty() || lower.value.size() != upper.value.size() || counts.size() != model_->maps.size() ||
      !is_in_range(marks, maps_.marks)) {
    return std::nullopt;
  }
  if (!moves_as_claimed(maps_, Round::down, lower.value, counts) ||
      !moves_as_claimed(maps_, Round::up, upper.value, counts)) {
    return std::nullopt;
  }
  Real mean = Rational(counts.front());
  std::vector<Real> weights;
  if (std::ranges::count(counts, counts.front()) != std::ssize(counts)) {
    auto exact = exact_weights_of(model_->base.law);
    if (!exact) return std::nullopt;
    weights = *std::move(exact);
    mean = 0;
    for (std::size_t state = 0; state < counts.size(); ++state)
      mean = mean + weights[state] * Rational(counts[state]);
  }
  const Value rho = exactly(mean * ratio(1, lower.value.size()), 64);
  return ProvedEnclosure(*model_, Method::chain, rho, {},
                         witness_of(CommonMarksWitness{maps_.marks, std::move(marks), std::move(weights)}));
}

}  // namespace rotcert::core
