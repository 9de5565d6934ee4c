#include "system/cases.hpp"

#include "formula/transform.hpp"

namespace rotcert::core {
namespace {

constexpr int most_levels = 4;
constexpr int most_forks = 3;
constexpr int most_steps = 32;

std::vector<Case> cases_at_kink(const Expr& expr, const Atom& atom, const Box& box) {
  const std::vector<Expr>& args = atom.arguments;
  const Expr gap = atom.op == Op::abs ? args[0] : args[0] - args[1];
  const Interval<Float128> range = enclosure_on(gap, box).range;
  const Expr second = atom.op == Op::abs ? -args[0] : args[1];
  std::vector<Case> cases;
  if (range.upper() > 0)
    cases.push_back({replace_atom(expr, atom, atom.op == Op::min ? second : args[0]), gap});
  if (range.lower() < 0 || cases.empty())
    cases.push_back({replace_atom(expr, atom, atom.op == Op::min ? args[0] : second), -gap});
  return cases;
}

std::vector<Case> cases_at_jump(const Expr& expr, const Atom& atom, const Box& box) {
  const Expr& argument = atom.arguments.front();
  const bool is_step = atom.op == Op::step;
  const auto levels = to_range(enclosure_on(level_of(atom), box).range);
  if (!levels || width_of(*levels) >= most_levels) return {};
  std::vector<Case> cases;
  for (Rational level = levels->lower.value; level <= levels->upper.value; ++level) {
    const Expr above = is_step ? argument : argument - level;
    const Expr below = is_step ? -argument : Rational(level + 1) - argument;
    cases.push_back({resolve_switch(expr, atom, numerator(level)),
                     level == levels->lower.value && !(is_step && level == 1) ? below : above});
  }
  return cases;
}

bool holds_within(const Case& branch, const Box& box, const std::function<bool(const Case&)>& holds, int forks,
                  int steps) {
  if (holds(branch)) return true;
  if (steps == 0) return false;
  const std::vector<Case> cases = cases_of(branch.expr, box);
  if (cases.size() == 1) return holds_within({cases.front().expr, branch.guard}, box, holds, forks, steps - 1);
  return !cases.empty() && forks > 0 && std::ranges::all_of(cases, [&](const Case& inner) {
    return holds_within(inner, box, holds, forks - 1, steps - 1);
  });
}

}  // namespace

std::vector<Case> cases_of(const Expr& expr, const Box& box) {
  std::vector<Case> cases;
  any_atom(expr, [&](const Atom& atom) {
    if (atom.is_constant()) return false;
    if (is_switch(atom.op)) cases = cases_at_jump(expr, atom, box);
    if (atom.op == Op::abs || atom.op == Op::min || atom.op == Op::max) cases = cases_at_kink(expr, atom, box);
    return !cases.empty();
  });
  return cases;
}

bool holds_by_cases(const Expr& expr, const Box& box, const std::function<bool(const Case&)>& holds) {
  return holds_within({expr, 0}, box, holds, most_forks, most_steps);
}

}  // namespace rotcert::core
