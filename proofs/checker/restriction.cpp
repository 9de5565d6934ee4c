#include "restriction.hpp"

#include <stdexcept>

#include "prover.hpp"

namespace rotcert::checker {
namespace {

// Has the value of the expression wherever that is defined with the variable at `place`. Empty if that is
// nowhere.
std::optional<Expr> where_defined(const Expr& expr, Variable variable, const Expr& place) {
  try {
    return rewrite(expr, only(variable), [&](const Atom& atom, const std::vector<Expr>&) {
      return atom->op == Op::variable ? std::optional(place) : std::nullopt;
    });
  } catch (const Undefined&) {
    return std::nullopt;
  }
}

// Gathers, innermost first, conditions under which the parts that involve a variable are defined and
// continuous.
struct Continuity {
  Variable variable;
  std::vector<Inequality>& conditions;
  std::vector<Expr> tests{};
  std::set<Atom> seen{};

  void demand(const Expr& subject, Relation relation) {
    conditions.push_back(where_used(tests, {subject, relation}));
  }
  void demand_not_zero(const Expr& a) { demand(apply(Op::abs, {a}), Relation::positive); }

  void visit(const Expr& expr) {
    for (const auto& term : expr.terms()) {
      for (const auto& [atom, exponent] : term.first) {
        if ((atom->variables & only(variable)) == 0) continue;
        if (seen.insert(atom).second) visit(atom);
        if (exponent < 0) demand_not_zero(value_of(atom));
      }
    }
  }

  void visit_branch(const Expr& test, const Expr& branch) const {
    Continuity inner = *this;
    inner.tests.push_back(test);
    inner.visit(branch);
  }

  void visit(const Atom& atom) {
    const std::vector<Expr>& all = atom->arguments;
    if (atom->op == Op::select) {
      visit(all[0]);
      visit_branch(all[0], all[1]);
      visit_branch(1 - all[0], all[2]);
      return;
    }
    for (const Expr& argument : all) visit(argument);
    switch (atom->op) {
      case Op::sqrt:
      case Op::power: return demand(all[0], Relation::not_negative);
      case Op::log: return demand(all[0], Relation::positive);
      case Op::angle:
        demand(all[0], Relation::not_negative);
        return demand(all[0] + apply(Op::abs, {all[1]}), Relation::positive);
      case Op::step: return demand_not_zero(all[0]);
      case Op::floor:
      case Op::frac: return demand_not_zero(apply(Op::sine, {all[0]}));
      case Op::variable:
      case Op::pi:
      case Op::group:
      case Op::exp:
      case Op::sine:
      case Op::abs:
      case Op::min:
      case Op::select: return;
    }
  }
};

}  // namespace

std::optional<Expr> face_of(const Expr& expr, const Decorated& enclosure, Known known, const Span& span,
                            Side side) {
  return is_regular(enclosure, known) ? where_defined(expr, span.variable, span.end(side)) : std::nullopt;
}

std::optional<Expr> claim_at(const Expr& subject, const Span& span, const Expr& place) {
  if (span.points != Span::Points::all)
    throw std::logic_error("a claim about almost every point is used at one");
  return where_defined(subject, span.variable, place);
}

// Each condition is defined where those before it hold, so the first that is not proved ends the matter.
Verdict holds_at(const std::vector<Inequality>& domain, Variable variable, const Expr& place,
                 const Box& others) {
  for (const auto& [subject, relation] : domain) {
    if (!subject.depends_on(variable)) continue;
    const auto there = where_defined(subject, variable, place);
    const Verdict verdict = there ? prove({*there, relation}, others) : Verdict::refuted;
    if (verdict != Verdict::verified) return verdict;
  }
  return Verdict::verified;
}

// The parts without the variable are defined at `place` because they are nearby, where the same branches are
// taken.
std::optional<Expr> limit_at(const Expr& expr, Variable variable, const Expr& place, const Box& others) {
  std::vector<Inequality> conditions;
  Continuity{variable, conditions}.visit(expr);
  if (holds_at(conditions, variable, place, others) != Verdict::verified) return std::nullopt;
  return where_defined(expr, variable, place);
}

bool seems_special_at(const Expr& expr, Variable variable, const Expr& place) {
  return is_zero(where_defined(expr, variable, place).value_or(0));
}

}  // namespace rotcert::checker
