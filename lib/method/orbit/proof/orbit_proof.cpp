#include "method/orbit/proof/orbit_proof.hpp"

#include "arithmetic/scalar.hpp"
#include "method/proof/witness.hpp"

namespace rotcert::core {

OrbitProof::OrbitProof(const Model& model, std::span<const FibreMap> cycle)
    : model_(&model), cycle_(cycle), long_orbit_(BracketOrbits::at(cycle, precision_of<double>)) {}

std::unique_ptr<OrbitProof> OrbitProof::of(const Model& model) {
  if (takes_states_in_turn(model.base)) return std::unique_ptr<OrbitProof>(new OrbitProof(model, model.maps));
  if (!is_unforced(model)) return nullptr;
  return std::unique_ptr<OrbitProof>(new OrbitProof(model, std::span(model.maps).first(1)));
}

BracketOrbits& OrbitProof::at(long bits) {
  if (bits == long_orbit_->bits()) return *long_orbit_;
  if (!other_ || other_->bits() != bits) other_ = BracketOrbits::at(cycle_, bits);
  return *other_;
}

void OrbitProof::keep(const Return& found, Round side) {
  std::optional<Return>& best = side == Round::down ? best_.lower.value : best_.upper.value;
  if (!best ||
      (side == Round::down ? found.fraction() > best->fraction() : found.fraction() < best->fraction()))
    best = found;
}

Range OrbitProof::extend_long_orbit(std::uint64_t periods, Job& job) {
  insist(periods >= 1 && periods <= periods_left(), "an orbit has too few or too many periods");
  const auto [lower, upper] = long_orbit_->extend(periods, job);
  keep(lower.value, Round::down);
  keep(upper.value, Round::up);
  return {{lower.value.fraction()}, {upper.value.fraction()}};
}

std::vector<Rational> OrbitProof::try_starts(std::span<const Rational> starts, const Rational& fraction,
                                             Round side, long bits, Job& job) {
  const auto is_moderate = [](const Rational& start) { return abs(start) <= limits::turns_per_step; };
  insist(!starts.empty() && std::ranges::all_of(starts, is_moderate) && denominator(fraction) <= most_periods(),
         "the starts or the period of an orbit are out of range");
  const auto periods = static_cast<std::uint64_t>(to_int64(denominator(fraction)));
  const std::int64_t turns = to_int64(numerator(fraction));
  BracketOrbits& orbits = at(bits);
  std::vector<Rational> leads;
  for (const Range& move : orbits.displacements(starts, periods, job))
    leads.push_back(side == Round::down ? move.lower.value - turns : turns - move.upper.value);
  const auto peak = static_cast<std::size_t>(std::ranges::max_element(leads) - leads.begin());
  if (leads[peak] >= 0) keep({starts[peak], turns, periods, orbits.bits()}, side);
  return leads;
}

bool OrbitProof::try_periodic_point(const Rational& start, std::uint64_t periods, Job& job) {
  insist(periods >= 1, "a period is 0");
  Real x = start;
  for (std::uint64_t period = 0; period < periods; ++period) {
    job.poll();
    for (const FibreMap& map : cycle_) {
      const auto image = short_image(map.lift, x);
      if (!image) return false;
      x = *image;
    }
  }
  const auto turns = (x - start).as_rational();
  if (!turns || !is_integer(*turns)) return false;
  const Return found{start, to_int64(numerator(*turns)), periods, 0};
  best_ = {{found}, {found}};
  return true;
}

Range OrbitProof::fractions() const {
  return {{best_.lower.value.value().fraction()}, {best_.upper.value.value().fraction()}};
}

ProvedEnclosure OrbitProof::enclosure() const {
  const Range range = fractions() * ratio(1, cycle_.size());
  insist(width_of(range) >= 0, "the lower and the upper fractions cross");
  return {*model_,
          Method::orbit,
          width_of(range) == 0 ? exactly(range.lower.value, 0) : Value{range},
          {width_of(range), 0},
          witness_of(OrbitWitness{{{best_.lower.value.value()}, {best_.upper.value.value()}}})};
}

}  // namespace rotcert::core
