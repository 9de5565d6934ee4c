// Theorem 21.1. Let p m - r q = 1, G^m(z) - r <= e and N = ceil((e - z) / lead). If G^q(x) - p - x >= lead for
// every x in [z, e], and G is the map of L steps, then
//     rho  >=  (N p - r) / ((N q - m) L).
// If it is <= -lead, then rho <= (N p + r) / ((N q + m) L).
#include <algorithm>

#include "period.hpp"
#include "taylor_model.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr long model_guard_bits = 64;
constexpr long longest_model = 256;
constexpr std::size_t most_passage_parts = 1U << 18U;

// The statement that the margin, inward(side) (G^periods(x) - turns - x) - lead, is not negative on `ends`.
struct Passage {
  Side side = Side::lower;
  Bounds<Rational> ends;
  std::int64_t turns = 0;
  std::int64_t periods = 1;
  Rational lead;
  long bits = 0;
};

// The matrix that acts in a state, if there is one and it does not depend on w.
std::optional<Matrix> constant_action(const System& system, std::size_t state) {
  if (system.actions.empty()) return std::nullopt;
  const Matrix& m = system.actions.at(state);
  return std::ranges::all_of(std::array{m.a, m.b, m.c, m.d}, &Expr::is_constant) ? std::optional(m)
                                                                                 : std::nullopt;
}

// Halves the interval until monotonicity or a Taylor model settles each part.
class MarginProver {
 public:
  MarginProver(const Passage& passage, const Period& period, const System& system)
      : passage_(passage),
        period_(period),
        lead_bits_(smallness(passage.lead)),
        bits_(std::max(passage.bits, lead_bits_) + model_guard_bits) {
    for (const Expr& map : period.maps()) maps_.emplace_back(map, constant_action(system, maps_.size()), bits_);
  }

  Verdict run() {
    std::vector<Part> open{{passage_.ends}};
    for (std::size_t count = 0; !open.empty(); ++count) {
      Part part = std::move(open.back());
      open.pop_back();
      const Verdict verdict = settle(part);
      if (verdict == Verdict::verified) continue;
      const auto& [from, to] = part.ends;
      if (verdict == Verdict::refuted || count > most_passage_parts || smallness(to - from) > bits_)
        return verdict;
      // A model is dear, so it is handed down for as long as its error is a small part of the margin.
      const bool is_kept =
          part.margin && part.margin->error().scaled(2) < Size(coefficient_of(part.margin->polynomial(), 0));
      for (const Side side : both_sides) {
        Part& half = open.emplace_back(Part{part.ends});
        half.ends[opposite(side)] = (from + to) / 2;
        if (is_kept) half.margin = part.margin->half(side, bits_);
      }
    }
    return Verdict::verified;
  }

 private:
  struct Part {
    Bounds<Rational> ends;
    std::optional<TaylorModel> margin{};
  };

  Verdict settle(Part& part) {
    if (!part.margin) {
      // G is monotone, so on [a, b] the margin is at least G^q(a) - p - b - lead. Likewise on the upper side.
      const Side side = passage_.side;
      if (const auto least = margin_bound(part.ends[side], part.ends[opposite(side)], side);
          least && *least >= 0)
        return Verdict::verified;
      const Rational middle = (part.ends.lower + part.ends.upper) / 2;
      if (const auto most = margin_bound(middle, middle, opposite(side)); most && *most < 0)
        return Verdict::refuted;
      part.margin = margin_model(part.ends);
    }
    if (!part.margin) return Verdict::undecided;
    if (arb_is_nonnegative(part.margin->range().raw()) != 0) return Verdict::verified;
    return arb_is_negative(part.margin->centre().raw()) != 0 ? Verdict::refuted : Verdict::undecided;
  }

  // The margin at x, with a bound on this side of G^q(start) in place of G^q(x).
  [[nodiscard]] std::optional<Rational> margin_bound(const Rational& start, const Rational& x,
                                                     Side side) const {
    const auto image = period_.bound_on_image(start, passage_.periods, side, bits_);
    if (!image) return std::nullopt;
    return inward(passage_.side) * (*image - passage_.turns - x) - passage_.lead;
  }

  // Each term gains about as many bits as the part is short, or half as many if the orbit stretches it.
  [[nodiscard]] long length_for(const Rational& radius) const {
    return std::min({longest_model, 8 + lead_bits_ / 3, 4 + 2 * lead_bits_ / (1 + smallness(radius))});
  }

  std::optional<TaylorModel> margin_model(const Bounds<Rational>& ends) {
    const Rational middle = (ends.lower + ends.upper) / 2;
    const Rational radius = ends.upper - middle;
    const auto line = [&](const Expr& offset) {
      return line_of(ball_of(middle + offset, bits_), ball_of(Expr(radius), bits_));
    };
    const long length = length_for(radius);
    std::optional<TaylorModel> image = TaylorModel(line(0), {});
    for (std::int64_t period = 0; period < passage_.periods; ++period) {
      for (ModelMap& map : maps_) {
        image = map.image_of(*image, length);
        if (!image) return std::nullopt;
      }
    }
    BallPolynomial margin;
    const Rational needed = passage_.turns + inward(passage_.side) * passage_.lead;
    arb_poly_sub(margin.raw(), image->polynomial().raw(), line(needed).raw(), bits_);
    if (passage_.side == Side::upper) arb_poly_neg(margin.raw(), margin.raw());
    return TaylorModel(margin, image->error());
  }

  const Passage& passage_;
  const Period& period_;
  long lead_bits_;
  long bits_;
  std::vector<ModelMap> maps_;
};

Passage read_passage(const Field& witness, const Scope& scope, const Period& period) {
  const auto rational = [&](const std::string& key) {
    const auto value = witness[key].constant(scope).as_rational();
    if (!value) witness[key].fail("a rational number");
    return *value;
  };
  const std::string side = witness["side"].text();
  if (side != "lower" && side != "upper") witness["side"].fail(R"("lower" or "upper")");
  Passage passage{side == "lower" ? Side::lower : Side::upper,
                  {rational("start"), rational("end")},
                  witness["turns"].integer(-largest_count, largest_count),
                  witness["periods"].integer(1, most_steps / period.length()),
                  rational("lead"),
                  witness["bits"].integer(0, most_orbit_bits)};
  require(check_sign(passage.ends.upper - passage.ends.lower, Relation::positive),
          "a passage starts before its end");
  require(check_sign(passage.lead, Relation::positive), "the lead is positive");
  return passage;
}

}  // namespace

void check_passage(const Field& witness, const System& system, Goal& goal) {
  const Period period(system);
  const Passage passage = read_passage(witness, system.parameters, period);
  const Side side = passage.side;
  const Rational p = passage.turns;
  const Rational q = passage.periods;
  const Rational r = witness["neighbour"].items(2)[0].integer(-largest_count, largest_count);
  const std::int64_t m = witness["neighbour"].item(1).integer(0, passage.periods - 1);
  require(check_equal(p * m - r * q, 1), "the neighbour has pm - rq = 1");
  const Return other(witness["other"], system.parameters, period);

  const Rational crossings = 0 - ((passage.ends.lower - passage.ends.upper) / passage.lead).floor();
  Bounds<Expr> sums;
  sums[side] = (crossings * p - inward(side) * r) / ((crossings * q - inward(side) * m) * period.length());
  sums[opposite(side)] = other.sum();
  goal.follow_from(sums);

  const Stage stage(std::vector{goal.needs(opposite(side)) ? other.work() : 0,
                                goal.needs(side) ? period.work(m, passage.bits) : 0});
  if (goal.needs(opposite(side))) stage.run(0, [&] { other.prove(opposite(side)); });
  if (!goal.needs(side)) return;
  const auto reaches = [&](long bits) {
    return period.prove_image(passage.ends.lower, m, passage.ends.upper + r, Side::upper, bits);
  };
  // A tie needs exact arithmetic.
  stage.run(1, [&] {
    const Verdict rounded = reaches(passage.bits + model_guard_bits);
    require(rounded == Verdict::undecided ? reaches(0) : rounded,
            "the passage reaches the next point of the orbit");
  });
  const Search search;
  require(MarginProver(passage, period, system).run(), "every point of the passage moves by the lead");
}

}  // namespace rotcert::checker
