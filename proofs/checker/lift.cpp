#include "lift.hpp"

namespace rotcert::checker {
namespace {

// Only a guess, which is then proved.
Rational likely_floor(const Expr& height, const Box& box) {
  if (const auto known = floor_of(height)) return *known;
  const Box sample = sample_box(box);
  const Rational level = to_rational(interval::floor(range_over(height, sample)).upper);
  return prove({height - level}, sample, Effort::minimal) == Verdict::refuted ? level - 1 : level;
}

}  // namespace

void follow_if_continuous(const Field& lift, System& system) {
  if (!lift.is_text() || lift.text() != "continuous" || system.matrices.empty()) return;
  system.base.law.match(
      [](const FiniteLaw&) {},
      [&](const ProductLaw& law) {
        const Matrix& m = system.matrices[0];
        if (((m.a.variables() | m.c.variables()) & base_variables & ~uniform_variables(law)) != 0) {
          if (prove({m.c, Relation::positive}, system.box) != Verdict::verified)
            undecided(
                "the continuous lift, as the lower entry of the first column is not shown to be positive");
          return;
        }
        system.maps[0] = followed_start(m, system.box) + turn_from_start(m);
        system.form = System::Form::followed;
      });
}

Expr height_over_lift(const Field& lift, const System& system, const Expr& map) {
  if (!lift.is_text()) {
    const auto read = [&](const std::string& key) {
      Expr value = lift[key].constant(system.parameters);
      require(check_order(apply(Op::abs, {value}), std::int64_t{1} << turns_log2),
              key + " is at most 2^21 in size");
      return value;
    };
    return lift_at(map, read("q")) - read("alpha");
  }
  const std::string name = lift.text();
  if (name != "given" && name != "standard" && name != "continuous")
    lift.fail(R"("given", "standard", "continuous" or an object)");
  const bool is_the_map = name == "continuous" || system.form == System::Form::standard ||
                          (name == "given" && system.form == System::Form::given);
  return is_the_map ? 0 : lift_at(map, 0);
}

void take_lift(const Field& lift, System& system) {
  for (Expr& map : system.maps) {
    const Expr height = height_over_lift(lift, system, map);
    const Rational turns = likely_floor(height, system.box);
    const std::string statement = "the lift differs from the map by one whole number";
    require(prove({height - turns}, system.box), statement);
    require(prove({turns + 1 - height, Relation::positive}, system.box), statement);
    map = map - turns;
  }
}

}  // namespace rotcert::checker
