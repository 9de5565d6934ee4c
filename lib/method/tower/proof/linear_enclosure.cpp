#include "method/tower/proof/linear_enclosure.hpp"

#include "kernel/precise_kernel.hpp"
#include "method/proof/insist.hpp"
#include "method/tower/proof/mean_value_step.hpp"

namespace rotcert::core {
namespace {

// These sizes steer the search for a good floor to hand over at. No bound rests on them.
constexpr double narrow_start = 0x1p-30;
constexpr double handover_spread = 0x1p-24;
constexpr double final_spread = 0x1p-8;
constexpr long guard_bits = 36;
constexpr std::uint64_t floors_between_looks = 32;

// It has the range of exponents that deviations need.
using Small = Interval<Float128>;

template <Multiprecision T>
Small to_small(const Interval<T>& x) {
  Float128 lower;
  Float128 upper;
  mpfr_set(lower.backend().data(), x.lower().backend().data(), MPFR_RNDD);
  mpfr_set(upper.backend().data(), x.upper().backend().data(), MPFR_RNDU);
  return {lower, upper};
}

Small to_small(const Interval<double>& x) { return {Float128(x.lower()), Float128(x.upper())}; }

Interval<double> span_of(const Bracket<double>& bracket) {
  const auto& [lower, upper] = bracket;
  const Interval<double> end =
      upper.value.fraction + Interval<double>(static_cast<double>(upper.value.turns - lower.value.turns));
  return hull(Interval<double>(lower.value.fraction), end);
}

struct Handover {
  std::uint64_t floor = 0;
  std::vector<LinearEnclosure::Line> lines;
};

// Follows the models until they blow up, and keeps them from the last floor at which they were narrow.
template <Multiprecision T>
Handover follow(const Branches& branches, std::span<const CellOrbit> start, std::uint64_t top,
                const Rational& centre, const Rational& radius, Job& job) {
  const Word& word = *start.front().word;
  const Cell& cell = *start.front().cell;
  std::vector<LinearModel<T>> models;
  for (const CellOrbit& orbit : start) {
    const Position<double>& lower = orbit.bracket.lower.value;
    models.push_back({lower.turns, {}, Interval<double>(0), span_of(orbit.bracket) - lower.fraction});
    models.back().move_to(FixedBall<T>::of(point_range(Rational(lower.fraction))));
  }
  const auto ball_of = [](const Real& value) { return FixedBall<T>::of(value.enclose(precision_of<T>)); };
  std::vector<FixedBall<T>> shifts;
  std::ranges::transform(exchange_of(branches.model())->shifts, std::back_inserter(shifts), ball_of);

  MeanValueStepper<T> stepper(branches, radius);
  std::uint64_t floor = start.front().floor;
  Cursor cursor(word, floor);
  FixedBall<T> w = ball_of(offset_of(word, floor) + centre);
  Handover kept{floor, {}};
  std::vector<LinearModel<T>> kept_models = models;
  for (double spread = 0; floor < top && spread < final_spread;) {
    if (floor % floors_between_looks == 0) job.poll();
    double offset = 0;
    std::uint16_t letter = 0;
    cursor.read({&offset, 1}, {&letter, 1});
    const auto piece = piece_on_floor(branches, word, cell, floor, offset);
    const DoubleBall ball = cell.on_floor(offset);
    if (!piece || !stepper.step(*piece, ball.centre + Interval<double>(-ball.radius, ball.radius), w, models))
      break;
    w = w + shifts[letter];
    ++floor;
    spread = 0;
    for (const LinearModel<T>& model : models) spread = std::max(spread, norm(model.deviation()));
    if (spread <= handover_spread) std::tie(kept.floor, kept_models) = std::tie(floor, models);
  }
  const std::uint64_t steps = (floor - start.front().floor) * models.size();
  job.record(steps, static_cast<double>(steps) * floor_cost(branches, 1) *
                        (100 + precision_of<T> * precision_of<T> / 1000.0));
  for (const LinearModel<T>& model : kept_models) {
    const Float128 scale = ldexp(Float128(1), static_cast<int>(model.exponent));
    kept.lines.push_back({model.turns, to_small(model.fraction.interval()) + to_small(model.error) * scale,
                          to_small(model.slope) * scale});
  }
  return kept;
}

}  // namespace

LinearEnclosure::LinearEnclosure(const Model& model, const MarkedFloors& floors, const Cell& cell)
    : model_(model.identity.number()),
      word_(floors.word->identity.number()),
      bottom_(floors.bottom),
      marks_(*floors.from),
      cell_(cell),
      centre_(dyadic_between(cell.from(), cell.to(), 0.5)) {
  insist(is_surely_at_most(cell.from(), centre_) && is_surely_at_most(centre_, cell.to()),
         "a centre is outside its cell");
  bits_ =
      bits_for((cell.to() - cell.from()).enclose(bit_size(centre_) + guard_bits * 2).upper.value) + guard_bits;
  radius_ = std::max(centre_ - cell.from().enclose(bits_).lower.value,
                     cell.to().enclose(bits_).upper.value - centre_);
}

std::optional<LinearEnclosure> LinearEnclosure::of(const Branches& branches, const MarkedFloors& floors,
                                                   const Cell& cell, Job& job) {
  LinearEnclosure linear(branches.model(), floors, cell);
  std::vector<CellOrbit> orbits;
  for (const Bracket<double>& marks : floors.from->pairs())
    orbits.push_back({floors.word, &cell, floors.bottom, marks});
  const auto is_narrow = [](const CellOrbit& orbit) { return width(span_of(orbit.bracket)) < narrow_start; };
  while (!std::ranges::all_of(orbits, is_narrow)) {
    if (floors.top - orbits.front().floor <= floors_between_looks) return std::nullopt;
    advance_orbits(branches, orbits, floors_between_looks, job);
  }
  try {
    Handover handover = with_fixed_precision(linear.bits_, [&]<Multiprecision T>(Precision<T>) {
      return follow<T>(branches, orbits, floors.top, linear.centre_, linear.radius_, job);
    });
    linear.floor_ = handover.floor;
    linear.lines_ = std::move(handover.lines);
  } catch (const OutOfFixedRange&) {
    // The base's own numbers have lost too many digits.
    return std::nullopt;
  }
  return linear;
}

bool LinearEnclosure::is_for(const Model& model, const MarkedFloors& floors) const {
  return model_ == model.identity.number() && word_ == floors.word->identity.number() &&
         bottom_ == floors.bottom && floor_ <= floors.top && marks_.pairs() == floors.from->pairs();
}

bool LinearEnclosure::surely_holds(const Cell& part) const {
  return is_surely_at_most(cell_.from(), part.from()) && is_surely_at_most(part.to(), cell_.to());
}

std::vector<Bracket<double>> LinearEnclosure::brackets(const Cell& part) const {
  insist(surely_holds(part), "a cell is outside its linear enclosure");
  const Small t = to_interval<Float128>(
      (Range{part.from().enclose(bits_).lower, part.to().enclose(bits_).upper} - point_range(centre_)) *
      (1 / radius_));
  std::vector<Bracket<double>> all;
  for (const Line& line : lines_) {
    const Interval<double> x = to_doubles(line.value + line.slope * t);
    Bracket<double>& bracket = all.emplace_back(
        Bracket<double>{{to_position(x.lower(), Round::down)}, {to_position(x.upper(), Round::up)}});
    bracket.lower.value.turns += line.turns;
    bracket.upper.value.turns += line.turns;
  }
  return all;
}

}  // namespace rotcert::core
