#include "system/fibres/wrapped.hpp"
#include "formula/transform.hpp"
#include "formula/whole_turns.hpp"
#include "system/angles.hpp"

namespace rotcert::core {
namespace {

// A jump upward by `size` where `is_past` becomes 1.
struct KnownJump {
  Expr size;
  Expr is_past;
};

class Unwrapper {
 public:
  Unwrapper(const Keys& keys, const Entry& map, const Real& period)
      : keys_(keys),
        hypotheses_(keys.hypotheses()),
        map_(map),
        period_(period),
        x_(period.expr() * Expr(Variable::x)) {}

  Fibre build(const Syntax& inside) {
    const Expr typed = keys_.formula(map_, inside, x_) / period_.expr();
    Expr smooth;
    try {
      smooth = without_switches(inside, typed);
    } catch (const HypothesisError&) {
      // A branch of an `if` that is kept may be undefined outside its guard.
      const auto jumps_at_zero = hypotheses_.try_circle_map(as_map(typed));
      if (!jumps_at_zero) throw;
      return fibre_of(typed, typed, *jumps_at_zero);
    }
    if (hides_jumps(smooth)) return as_it_stands(typed);
    const std::vector<KnownJump> jumps = jumps_of(smooth);
    Expr rising = smooth;
    Expr joined = smooth;
    for (const auto& [size, is_past] : jumps) {
      const Rational turns = turns_in(size);
      rising = rising - turns * is_past;
      if (turns != 0 && is_always_zero(size - turns)) joined = joined - turns * is_past;
    }
    // A formula that is a lift as it stands keeps its meaning, even if it is constant on the circle.
    if (rising != typed && !has_followed_) {
      if (const auto jumps_at_zero = hypotheses_.try_circle_map(as_map(typed)))
        return fibre_of(typed, typed, *jumps_at_zero);
    }
    if (rising != joined) {
      if (const auto jumps_at_zero = hypotheses_.try_circle_map(as_map(rising))) {
        Fibre fibre = fibre_of(rising, typed, *jumps_at_zero);
        fibre.unwrapping.has_raised_a_drop = true;
        return fibre;
      }
    }
    const bool jumps_at_zero = hypotheses_.require_circle_map(as_map(joined));
    if (hypotheses_.fold() && !is_clear(jumps)) refuse_unclear();
    return fibre_of(joined, typed, jumps_at_zero);
  }

 private:
  static Expr start_of(const Expr& lift) { return substitute(lift, Variable::x, 0); }

  static bool hides_jumps(const Expr& lift) {
    return std::ranges::any_of(split_at_affine_jumps(lift, Variable::x, 0, 1),
                               [](const Piece& piece) { return has_switch_in(piece.expr, Variable::x); });
  }

  [[noreturn]] void refuse_unclear() const {
    map_.place.fail(
        "the map is not proved monotone, and it is not clear by how many whole turns it jumps; write its "
        "lift, without the outer mod");
  }

  // A jump at an unknown place may be a whole turn, or the other half of one that was taken out. So the formula
  // is judged as it stands, and may not fold.
  Fibre as_it_stands(const Expr& typed) {
    bool jumps_at_zero = false;
    try {
      jumps_at_zero = hypotheses_.require_circle_map(as_map(typed));
    } catch (const HypothesisError& error) {
      // What is false of this lift may be true of the map on the circle.
      if (is_rewritten_ && error.status() == HypothesisError::Status::refuted) refuse_unclear();
      throw;
    }
    if (hypotheses_.fold()) refuse_unclear();
    return fibre_of(typed, typed, jumps_at_zero);
  }

  [[nodiscard]] TypedMap as_map(const Expr& lift) const {
    return {lift, period_, map_.place, [] { return true; }, slopes_};
  }

  [[nodiscard]] bool is_always_zero(const Expr& expr) const {
    return expr.is_zero() || (hypotheses_.can_prove({expr}) && hypotheses_.can_prove({-expr}));
  }

  // A guess at the floor of something in w, which is best for a whole number.
  [[nodiscard]] Rational turns_in(const Expr& size) const {
    const Real sample = hypotheses_.support().sample_of(size);
    return sample.expr().is_undefined() ? Rational(0) : Rational(sample.floor().value_or(0));
  }

  // Steps 1, 2 and 4. The last adds a whole number, as the result equals `typed` modulo 1.
  Expr without_switches(const Syntax& inside, const Expr& typed) {
    const auto rewritten =
        without_whole_turns(inside, hypotheses_.variable(), period_.expr(), [&](const Syntax& part) {
          const auto meaning = keys_.unproved(map_, part, x_);
          return meaning ? std::optional(meaning->value) : std::nullopt;
        });
    if (!rewritten) return typed;
    is_rewritten_ = true;
    const Expr smooth = keys_.formula(map_, *rewritten, x_, [&](const AngleCall& call) {
      return angle_of(call);
    }) / period_.expr();
    const Expr offset = start_of(typed) - start_of(smooth);
    const Rational turns = turns_in(offset + ratio(1, 2));
    starts_.front() = turns.convert_to<double>();
    if (hypotheses_.may_rely_on({ratio(1, 2) - fn::abs(offset - turns), Relation::positive}))
      return smooth + turns;
    start_jumps_ = true;
    return smooth + offset;
  }

  Expr angle_of(const AngleCall& call) {
    if (!call.is_followed) return principal_angle(call, hypotheses_);
    const auto followed = followed_angle(call, hypotheses_);
    if (!followed) {
      map_.place.fail(
          "an atan2 cannot be followed round the circle: its arguments may jump, come near the origin, or turn "
          "very unevenly");
    }
    has_followed_ = true;
    const Real start = hypotheses_.support().sample_of(start_of(fn::atan2(call.y, call.x)) / (2 * fn::pi()));
    starts_.push_back(start.expr().is_undefined() ? 0 : start.approximate());
    if (auto slope = call.reached == 1 ? slope_within(followed->angle, call, slopes_) : std::nullopt)
      slopes_.push_back(*std::move(slope));
    start_jumps_ = start_jumps_ || followed->may_jump_with_base;
    return followed->angle;
  }

  [[nodiscard]] std::vector<KnownJump> jumps_of(const Expr& lift) const {
    std::vector<KnownJump> jumps;
    if (!has_switch_in(lift, Variable::x)) return jumps;
    const Expr x(Variable::x);
    const std::vector<Piece> pieces = split_at_affine_jumps(lift, Variable::x, 0, 1);
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      const Expr& place = pieces[i].from.expr();
      const Expr value = substitute(lift, Variable::x, place);
      if (i > 0) jumps.push_back({value - hypotheses_.limit_at(pieces[i - 1], Round::up), fn::step(x - place)});
      jumps.push_back({hypotheses_.limit_at(pieces[i], Round::down) - value, fn::less(place, x)});
    }
    return jumps;
  }

  // A map that folds has many lifts. The one that is meant, with just the whole jumps taken out, must not hang
  // on what could be proved, nor on whether a term that was taken out was part of another jump.
  [[nodiscard]] bool is_clear(std::span<const KnownJump> jumps) const {
    return std::ranges::all_of(jumps, [&](const KnownJump& jump) {
      if (jump.size.is_undefined()) return false;
      return is_always_zero(jump.size - turns_in(jump.size)) ||
             (!is_rewritten_ && hypotheses_.can_prove({fn::sine(jump.size / 2), Relation::not_zero}));
    });
  }

  // The hypothesis of Lemma 3.3.
  void require_not_constant(const Expr& lift) const {
    constexpr int places = 7;
    Expr spread;
    for (int place = 1; place < places; ++place)
      spread = spread +
               power(fn::sine((substitute(lift, Variable::x, ratio(place, places)) - start_of(lift)) / 2), 2);
    if (!hypotheses_.may_rely_on({spread, Relation::not_zero}))
      map_.place.fail(
          "the map may be constant on the circle, so it is not clear where it jumps; write its lift, without "
          "the outer mod");
  }

  [[nodiscard]] Fibre fibre_of(const Expr& lift, const Expr& typed, bool jumps_at_zero) const {
    Fibre fibre{lift, Fibre::Kind::unchosen};
    fibre.jumps_at_zero = jumps_at_zero;
    fibre.unwrapping.starts = {starts_};
    if (lift == typed) return fibre;
    if (!hypotheses_.fold()) require_not_constant(lift);
    fibre.unwrapping.is_done = true;
    fibre.unwrapping.start_jumps = start_jumps_;
    return fibre;
  }

  const Keys& keys_;
  Hypotheses& hypotheses_;
  const Entry& map_;
  Real period_;
  /// In the user's units.
  Expr x_;
  std::vector<KnownSlope> slopes_;
  std::vector<double> starts_{0};
  bool is_rewritten_ = false;
  bool has_followed_ = false;
  bool start_jumps_ = false;
};

}  // namespace

Fibre wrapped_fibre(const Keys& keys, const Entry& map, const Syntax& inside, const Real& period) {
  return Unwrapper(keys, map, period).build(inside);
}

}  // namespace rotcert::core
