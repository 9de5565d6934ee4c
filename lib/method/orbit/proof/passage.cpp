#include "method/orbit/proof/orbit_proof.hpp"
#include "method/orbit/proof/taylor_orbits.hpp"
#include "method/proof/witness.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t most_parts = 20'000;
constexpr long most_degree = 96;

// Any degree gives a true bound. This one suits a map that is analytic within about 2^-5 of the span.
std::optional<std::size_t> degree_for(const Rational& length, const Rational& room) {
  const long degree = (bits_for(room) + 4) / std::max(bits_for(length) - 5, 1L) + 2;
  return degree <= most_degree && length <= ratio(1, 16) ? std::optional(static_cast<std::size_t>(degree))
                                                         : std::nullopt;
}

// Proves that the lead, which is G^q(x) - x - p or on the upper side its negative, is at least `least`.
class LeadProver {
 public:
  LeadProver(const Passage& passage, BracketOrbits& brackets, TaylorOrbits models, Job& job)
      : passage_(passage),
        least_(2 * passage.lead),
        brackets_(brackets),
        models_(std::move(models)),
        job_(job) {}

  // Nothing if it is proved on the whole passage.
  std::optional<Rational> failure() {
    std::vector<std::pair<End, End>> open{{end_at(passage_.start), end_at(passage_.end)}};
    for (std::size_t parts = 0; !open.empty(); ++parts) {
      const auto [left, right] = std::move(open.back());
      open.pop_back();
      const End& worse = left.room < right.room ? left : right;
      if (worse.room <= 0 || parts > most_parts) return worse.x;
      if (holds_between(left, right, worse.room)) continue;
      const End middle = end_at((left.x + right.x) / 2);
      open.emplace_back(middle, right);
      open.emplace_back(left, middle);
    }
    return std::nullopt;
  }

 private:
  struct End {
    Rational x;
    /// At most the lead there, less `least_`.
    Rational room;
  };

  [[nodiscard]] Rational room_in(const Range& move) const {
    return (passage_.side == Round::down ? move.lower.value - passage_.turns
                                         : passage_.turns - move.upper.value) -
           least_;
  }

  End end_at(const Rational& x) {
    return {x, room_in(brackets_.displacements({&x, 1}, passage_.periods, job_).front())};
  }

  bool holds_between(const End& left, const End& right, const Rational& room) {
    const Rational length = right.x - left.x;
    // As G^q is monotone, G^q(left) - right <= G^q(x) - x <= G^q(right) - left.
    if ((passage_.side == Round::down ? left : right).room >= length) return true;
    const auto degree = degree_for(length, room);
    const auto move = degree ? models_({{left.x}, {right.x}}, passage_.periods, *degree, job_) : std::nullopt;
    return move && room_in(*move) >= 0;
  }

  const Passage& passage_;
  Rational least_;
  BracketOrbits& brackets_;
  TaylorOrbits models_;
  Job& job_;
};

}  // namespace

std::variant<ProvedEnclosure, Rational> OrbitProof::try_passage(const Passage& passage, Job& job) {
  const Integer p = passage.turns;
  const Integer q = passage.periods;
  const Integer r = passage.neighbour_turns;
  const Integer m = passage.neighbour_periods;
  insist(p * m - r * q == 1 && m < q && q <= most_periods(), "a passage has no neighbouring fraction");
  insist(passage.lead > 0 && passage.start < passage.end &&
             abs(passage.start) + abs(passage.end) <= limits::turns_per_step,
         "a passage is out of range");
  BracketOrbits& brackets = at(passage.bits);
  const Range move = brackets.displacements({&passage.start, 1}, passage.neighbour_periods, job).front();
  if (passage.start + move.upper.value - Rational(r) > passage.end) return passage.end;
  if (auto place = LeadProver(passage, brackets, taylor_orbits(cycle_, passage.bits), job).failure())
    return *place;

  const Integer crossing = ceil_of((passage.end - passage.start) / passage.lead);
  const bool is_lower = passage.side == Round::down;
  const Return& other = (is_lower ? best_.upper.value : best_.lower.value).value();
  const Range bounds = is_lower ? Range{{ratio(crossing * p - r, crossing * q - m)}, {other.fraction()}}
                                : Range{{other.fraction()}, {ratio(crossing * p + r, crossing * q + m)}};
  const Range range = bounds * ratio(1, cycle_.size());
  insist(width_of(range) >= 0, "the lower and the upper fractions cross");
  return ProvedEnclosure(*model_, Method::orbit, Value{range}, {width_of(range), 0},
                         witness_of(PassageWitness{passage, other}));
}

}  // namespace rotcert::core
