#include "method/orbit/search/fraction.hpp"
#include "method/orbit/search/leads.hpp"

namespace rotcert::core {

std::optional<ProvedEnclosure> compare_by_leads(OrbitProof& proof, const Rational& fraction, long bits,
                                                Job& job) {
  constexpr int most_rounds = 3;
  const auto periods = denominator(fraction).convert_to<std::uint64_t>();
  const Range known = proof.extend_long_orbit(4 * periods + 16, job);
  if (width_of(known) == 0 || fraction < known.lower.value || known.upper.value < fraction)
    return proof.enclosure();
  Leads leads(proof.cycle(), fraction, bits, job);
  std::optional<Passage> passage = leads.passage();
  std::optional<Rational> suspect;
  for (int round = 0; passage && round < most_rounds; ++round) {
    const Leads::Sample least = leads.extreme(Round::down, suspect);
    const Leads::Sample greatest = leads.extreme(Round::up, suspect);
    if (least.lead <= 0 && greatest.lead >= 0) {
      // A peak may be on the brink of a jump, so a point a little further on is tried too.
      proof.try_starts(std::array{greatest.x, greatest.x + greatest.lead / 2}, fraction, Round::down, bits,
                       job);
      proof.try_starts(std::array{least.x, least.x + least.lead / 2}, fraction, Round::up, bits, job);
      return width_of(proof.fractions()) == 0 ? std::optional(proof.enclosure()) : std::nullopt;
    }
    passage->side = least.lead > 0 ? Round::down : Round::up;
    passage->lead = power_of_two(-bits_for(least.lead > 0 ? least.lead : -greatest.lead) - 2);
    auto found = proof.try_passage(*passage, job);
    if (const auto* proved = std::get_if<ProvedEnclosure>(&found)) return *proved;
    if (suspect == std::get<Rational>(found)) break;
    suspect = std::get<Rational>(found);
  }
  return std::nullopt;
}

}  // namespace rotcert::core
