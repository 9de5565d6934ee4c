#include "method/orbit/proof/elliptic.hpp"
#include "method/orbit/proof/orbit_proof.hpp"
#include "method/orbit/proof/taylor_orbits.hpp"
#include "method/proof/witness.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t most_parts = 20'000;
constexpr long most_degree = 96;

// Any degree gives a true bound. This one suits a map that is analytic within about 2^-radius_bits of the span.
std::optional<std::size_t> degree_for(const Rational& length, const Rational& room, long radius_bits) {
  const long gain = bits_for(length) - radius_bits;
  const long degree = (bits_for(room) + 4) / std::max(gain, 1L) + 2;
  return gain >= 2 && degree <= std::min(most_degree, 12 * gain)
             ? std::optional(static_cast<std::size_t>(degree))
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

  // Lemma 21.3.
  bool holds_for_matrices(std::span<const Matrix> cycle) {
    const Rational shift = passage_.side == Round::down ? least_ : -least_;
    return moves_no_direction_by(cycle, passage_.periods, shift, passage_.bits) &&
           end_at(passage_.start).room >= 0;
  }

  // Nothing if it is proved on the whole passage.
  std::optional<Rational> failure() {
    std::vector<Part> open{{end_at(passage_.start), end_at(passage_.end)}};
    for (std::size_t parts = 0; !open.empty(); ++parts) {
      Part part = std::move(open.back());
      open.pop_back();
      const End& worse = part.left.room < part.right.room ? part.left : part.right;
      if (worse.room <= 0 || parts > most_parts) return worse.x;
      if (holds_on(part, worse.room)) continue;
      const End middle = end_at((part.left.x + part.right.x) / 2);
      open.push_back({middle, part.right, part.radius_bits});
      open.push_back({part.left, middle, part.radius_bits});
    }
    return std::nullopt;
  }

 private:
  struct End {
    Rational x;
    /// At most the lead there, less `least_`.
    Rational room;
  };

  struct Part {
    End left;
    End right;
    long radius_bits = 4;
  };

  [[nodiscard]] Rational room_in(const Range& move) const {
    return (passage_.side == Round::down ? move.lower.value - passage_.turns
                                         : passage_.turns - move.upper.value) -
           least_;
  }

  End end_at(const Rational& x) {
    return {x, room_in(brackets_.displacements({&x, 1}, passage_.periods, job_).front())};
  }

  bool holds_on(Part& part, const Rational& room) {
    const Rational length = part.right.x - part.left.x;
    // As G^q is monotone, G^q(left) - right <= G^q(x) - x <= G^q(right) - left.
    if ((passage_.side == Round::down ? part.left : part.right).room >= length) return true;
    const auto degree = degree_for(length, room, part.radius_bits);
    const auto bound =
        degree ? models_({{part.left.x}, {part.right.x}}, passage_.periods, *degree, job_) : std::nullopt;
    if (bound && bound->remainder > room) ++part.radius_bits;
    return bound && room_in(bound->displacement) >= 0;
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
  LeadProver prover(passage, brackets, taylor_orbits(cycle_, passage.bits), job);
  const std::span<const Matrix> matrices = model_->matrices;
  if (!prover.holds_for_matrices(matrices.first(std::min(matrices.size(), cycle_.size())))) {
    if (auto place = prover.failure()) return *place;
  }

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
