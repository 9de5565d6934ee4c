#include "internals.hpp"

#include <fmt/core.h>

#include "formula/evaluate.hpp"
#include "formula/transform.hpp"
#include "kernel/precise_kernel.hpp"
#include "kernel/vector_kernel.hpp"

namespace rotcert::test {
namespace {

using namespace core;

Fraction to_fraction(const Rational& value) { return Fraction(value.backend().data()); }

Variable variable_named(char name) { return name == 'x' ? Variable::x : Variable::w; }

std::string text_of(const Expr& expr);

// to_formula prints only constants, and to put in a point first would cancel the very poles that are sought.
std::string text_of(const std::shared_ptr<const Atom>& atom) {
  if (atom->is_constant()) return to_formula(Real(from_atom(atom)));
  if (atom->op == Op::variable) return atom->variable == Variable::x ? "x" : "w";
  static const std::map<Op, std::string_view> patterns{
      {Op::group, "{}"},        {Op::sqrt, "sqrt({})"},
      {Op::exp, "exp({})"},     {Op::log, "log({})"},
      {Op::power, "({})^({})"}, {Op::sine, "sin(2*pi*({}))"},
      {Op::abs, "abs({})"},     {Op::angle, "1/2 - atan(({1})/abs({0}))/pi"},
      {Op::min, "min({}, {})"}, {Op::max, "max({}, {})"},
      {Op::floor, "floor({})"}, {Op::frac, "frac({})"},
      {Op::step, "{} >= 0"},    {Op::select, "if({}, {}, {})"}};
  std::array<std::string, 3> arguments;
  for (std::size_t i = 0; i < atom->arguments.size(); ++i) arguments.at(i) = text_of(atom->arguments[i]);
  return fmt::format(fmt::runtime(patterns.at(atom->op)), arguments[0], arguments[1], arguments[2]);
}

std::string text_of(const Expr& expr) {
  if (expr.is_constant()) return to_formula(Real(expr));
  std::string text;
  for (const Term& term : expr.terms()) {
    text += (text.empty() ? "" : " + ") + term.coefficient.str();
    for (const Factor& factor : term.monomial)
      text += fmt::format("*({}){}", text_of(factor.atom),
                          factor.power == 1 ? "" : fmt::format("^{}", factor.power));
  }
  return text;
}

template <Scalar T>
Interval<T> interval_of(const Span& span) {
  return to_interval<T>(Range{{Rational(span.from.get_str())}, {Rational(span.to.get_str())}});
}

template <Scalar T>
Enclosed enclosed(const char* source, const Interval<T>& range, bool defined, bool continuous) {
  const auto end = [](const T& value, Round direction) -> std::optional<Fraction> {
    if (!Directed<T>::is_moderate(value)) return std::nullopt;
    return to_fraction(Directed<T>::to_rational(value, direction));
  };
  return {fmt::format("{} at {} bits", source, precision_of<T>), end(range.lower(), Round::down),
          end(range.upper(), Round::up), defined, continuous};
}

template <Scalar T>
void add_enclosures(const Expr& expr, const Box& box, std::vector<Enclosed>& found) {
  const std::array variables{interval_of<T>(box.x), interval_of<T>(box.w)};
  TapeEvaluator<T> tape({&expr, 1});
  tape.set_base(variables);
  tape.set_x(variables[0]);
  const Decorated<T> direct = Evaluate<T>::over(expr, variables);
  found.push_back(enclosed<T>("the evaluator", direct.range, direct.defined, direct.continuous));
  found.push_back(
      enclosed<T>("the tape", tape.output().range, tape.output().defined, tape.output().continuous));
}

template <Scalar T, BracketKernel<T> Kernel>
void add_images(const char* source, const FibreMap& map, const std::vector<Lane>& lanes,
                std::vector<std::vector<Enclosed>>& found) {
  BaseBalls<T> base(1, (lanes.size() + lane_group - 1) / lane_group * lane_group, 1);
  std::vector<Bracket<T>> brackets;
  for (const Lane& lane : lanes) {
    base.centres[brackets.size()] = lane.w;
    base.radii[brackets.size()] = lane.radius;
    brackets.push_back(bracket_at(Position<T>{0, lane.x}));
  }
  Kernel(map).advance(base, brackets);
  for (std::size_t i = 0; i < lanes.size(); ++i) {
    const Range range = range_of(brackets[i]);
    found[i].push_back({source, to_fraction(range.lower.value), to_fraction(range.upper.value)});
  }
}

}  // namespace

Rewritten::Rewritten(const Expr& expr) : expr_(std::make_shared<const Expr>(expr)) {}

Rewritten::Rewritten(const std::string& formula) {
  const Meaning meaning =
      meaning_of(parse_formula(formula), formula, {{"x", Expr(Variable::x)}, {"w", Expr(Variable::w)}});
  expr_ = std::make_shared<const Expr>(meaning.value);
  static const std::map<Relation, std::string> demands{
      {Relation::not_negative, " >= 0"}, {Relation::positive, " > 0"}, {Relation::not_zero, " != 0"}};
  for (const DomainCondition& condition : meaning.conditions)
    conditions_.push_back("(" + text_of(condition.subject) + ")" + demands.at(condition.relation));
}

std::string Rewritten::text() const { return text_of(*expr_); }

Rewritten Rewritten::substituted(char variable, const Rewritten& value) const {
  return Rewritten(substitute(*expr_, variable_named(variable), *value.expr_));
}

Rewritten Rewritten::derivative(char variable) const {
  return Rewritten(core::derivative(*expr_, variable_named(variable)));
}

std::vector<Enclosed> Rewritten::enclosures(const Box& box) const {
  std::vector<Enclosed> found;
  add_enclosures<double>(*expr_, box, found);
  add_enclosures<Float128>(*expr_, box, found);
  return found;
}

std::vector<std::vector<Enclosed>> Rewritten::images(const std::vector<Lane>& lanes) const {
  const FibreMap map{*expr_, LiftBounds{{-largest_image}, {largest_image}}};
  std::vector<std::vector<Enclosed>> found(lanes.size());
  add_images<double, VectorKernel>("the vector kernel", map, lanes, found);
  add_images<double, PreciseKernel<double>>("the precise kernel in doubles", map, lanes, found);
  add_images<Float128, PreciseKernel<Float128>>("the precise kernel", map, lanes, found);
  return found;
}

void prove_hypotheses(const System& system) { std::ignore = build_model(system); }

}  // namespace rotcert::test
