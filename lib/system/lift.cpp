#include "system/lift.hpp"

#include "formula/transform.hpp"
#include "formula/vocabulary.hpp"
#include "system/mean_turns.hpp"

namespace rotcert::core {

Anchor anchor_of(const Model& model, const Lift& lift) {
  if (lift.kind == Lift::Kind::standard) return {0, 0};
  if (lift.kind != Lift::Kind::anchored) throw std::logic_error("this lift has no anchor");
  const auto read = [&](const Number& number) {
    Real value = constant_of(number.text(), model.parameters);
    if (abs(value.enclose(0).upper.value) > limits::turns_per_step)
      throw InputError("q and alpha must be under " + std::to_string(limits::turns_per_step) + " in size");
    return value;
  };
  return at_place({"", 0, "lift"}, [&] { return Anchor{read(lift.q), read(lift.alpha)}; });
}

Lift lift_in_use(const Model& model, const Lift& asked) {
  return asked.kind == Lift::Kind::given && model.kind != Fibre::Kind::given ? Lift::standard() : asked;
}

bool is_own_lift(const Model& model, const Lift& asked) {
  switch (lift_in_use(model, asked).kind) {
    case Lift::Kind::given: return true;
    case Lift::Kind::standard: return model.kind == Fibre::Kind::standard;
    case Lift::Kind::anchored: return false;
    case Lift::Kind::continuous:
      return model.kind != Fibre::Kind::standard || model.is_schroedinger || model.base.is_finite();
  }
  throw InputError("lift: unknown kind");
}

Model ready_for(Model model, const Lift& asked, const Box& free) {
  if (asked.kind == Lift::Kind::continuous && model.unwrapping.start_jumps && free.empty())
    throw InputError("lift: " + lower_case(no_unwrapped_lift));
  if (asked.kind != Lift::Kind::continuous || is_own_lift(model, asked)) return model;
  const Matrix& matrix = model.matrices.front();
  const auto followed = follow_column(matrix, model.base.law, free);
  if (!followed) throw InputError("lift: " + lower_case(no_continuous_lift));
  FibreMap& map = model.maps.front();
  map = {map.lift - matrix.standard_start() + followed->start,
         LiftBounds{followed->bounds.lower, {followed->bounds.upper.value + 1}}};
  model.kind = Fibre::Kind::given;
  return model;
}

Expr lift_at(const Expr& lift, const Real& x) {
  const auto turns = x.floor();
  if (!turns) {
    throw InputError("cannot decide whether " + in_quotes(to_formula(x)) +
                     " is a whole number; write it more simply");
  }
  return substitute(lift, Variable::x, x.expr() - Rational(*turns)) + Rational(*turns);
}

std::optional<Real> short_image(const Expr& lift, const Real& x) {
  constexpr std::size_t largest_size = 40;
  constexpr long most_digit_bits = 20'000;
  const auto is_long = [](const Term& term) { return bit_size(term.coefficient) > most_digit_bits; };
  if (x.expr().summary().size > largest_size || std::ranges::any_of(x.expr().terms(), is_long) || !x.floor())
    return std::nullopt;
  try {
    return Real(lift_at(lift, x));
  } catch (const InputError&) {
    // The image is past the limits on numbers.
    return std::nullopt;
  }
}

Expr excess_turns(const Model& model, const FibreMap& map, const Lift& asked) {
  if (is_own_lift(model, asked)) return 0;
  const auto [q, alpha] = anchor_of(model, lift_in_use(model, asked));
  return fn::floor(lift_at(map.lift, q) - alpha.expr());
}

std::int64_t whole_excess(const Model& model, const FibreMap& map, const Lift& asked) {
  const auto excess = excess_turns(model, map, asked).as_rational();
  if (!excess) {
    throw InputError(
        "lift: cannot decide which lift is meant, as F(q) - alpha cannot be told apart from a whole number");
  }
  return to_int64(numerator(*excess));
}

std::optional<Integer> steady_turns(const FibreMap& map, const Anchor& anchor, const Support& support,
                                    bool (*proves)(const Claim&, const Box&)) {
  const Box& box = support.box();
  const Expr typed = lift_at(map.lift, anchor.q) - anchor.alpha.expr();
  const Expr rise = support.charted(typed);
  // Any guess will do, as it is then proved.
  const auto turns = support.sample_of(typed).floor();
  const bool is_steady = turns && proves({rise - Rational(*turns)}, box) &&
                         proves({Rational(*turns + 1) - rise, Relation::positive}, box);
  return is_steady ? turns : std::nullopt;
}

namespace {

// The mean of k(w) over a continuous base, as `mean_turns` finds it.
Value mean_excess(const Model& model, const Lift& asked, long bits, const std::function<bool()>& is_late) {
  const FibreMap& map = model.maps.front();
  const Expr excess = excess_turns(model, map, asked);
  if (excess.is_zero()) return exactly(0, 0);
  if (!map.bounds) return mean_turns(excess, model.base.law, std::nullopt, bits, is_late);
  const auto [q, alpha] = anchor_of(model, lift_in_use(model, asked));
  // F(q) - alpha is within one of F(frac q) + q - alpha.
  const Range offset = (q - alpha).enclose(0);
  return mean_turns(excess, model.base.law,
                    LiftBounds{{map.lift_bounds().lower.value + to_int64(floor_of(offset.lower.value)) - 1},
                               {map.lift_bounds().upper.value + to_int64(ceil_of(offset.upper.value))}},
                    bits, is_late);
}

}  // namespace

Value change_lift(Model& model, const Lift& asked, long bits, const std::function<bool()>& is_late) {
  model = ready_for(std::move(model), asked);
  if (!model.base.is_finite()) return mean_excess(model, asked, bits, is_late);
  for (FibreMap& map : model.maps) map = map.shifted(-whole_excess(model, map, asked));
  return exactly(0, 0);
}

}  // namespace rotcert::core
