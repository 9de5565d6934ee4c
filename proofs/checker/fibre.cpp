#include <algorithm>

#include "moments.hpp"
#include "whole_turns.hpp"

namespace rotcert::checker {
namespace {

using Form = System::Form;

// Each kind of fibre returns its lift on [0, 1), having proved it to be of degree one, and monotone if the
// system is to be.
struct FibreReader {
  const Field& table;
  const Scope& scope;
  Hypotheses& hypotheses;
  System& system;
  Expr x = Expr::variable(fibre_variable);
  Box points = joined(system.box, whole_fibre());

  void demand(const std::string& name, const Inequality& claim, const std::string& statement) const {
    hypotheses.demand(name, claim, system.box, statement);
  }

  void demand_rise(const Inequality& claim, const std::string& statement) const {
    if (system.is_monotone()) demand("monotone", claim, statement);
  }

  // It is part of `monotone`, but the map has no meaning without it.
  void demand_corners_in_order(const Inequality& claim, const std::string& statement) const {
    system.is_monotone() ? demand("monotone", claim, statement) : require(prove(claim, system.box), statement);
  }

  // Returns whether the conditions that involve x are proved, and not just assumed.
  bool demand_domain(const std::vector<Inequality>& domain) const {
    bool is_proved_in_x = true;
    for (const Inequality& condition : domain) {
      const bool is_proved =
          hypotheses.demand("domain", condition, points, "every function is within its domain");
      if (!is_proved && condition.subject.depends_on(fibre_variable)) is_proved_in_x = false;
    }
    return is_proved_in_x;
  }

  [[nodiscard]] Expr read(const Syntax& syntax, const Scope& names) const {
    std::vector<Inequality> domain;
    Expr value = meaning(syntax, names, domain, &points);
    demand_domain(domain);
    return value;
  }

  [[nodiscard]] Expr coefficient(const Field& field) const { return read(parse(field.text()), scope); }

  // All states must agree, or "the lift as given" would mean one thing in some and another in the rest.
  void set_form(Form form) const {
    if (!system.maps.empty() && system.form != form)
      malformed("the map is wrapped in some states and not in others");
    system.form = form;
  }

  // The slope is 1 + alpha cos(2 pi x).
  [[nodiscard]] Expr arnold() const {
    allow_keys(table, {"alpha", "beta"});
    const Expr alpha = coefficient(table["alpha"]);
    for (const int sign : {1, -1}) demand_rise({1 + sign * alpha}, "|alpha| is at most 1");
    return x + alpha * apply(Op::sine, {2 * x}) / (2 * pi()) + coefficient(table["beta"]);
  }

  // The constant modulus of the outermost operation, if that is a wrapper. It is judged as typed whether the
  // parameter of a plateau is in it, as single values of that could make it constant.
  [[nodiscard]] std::optional<Expr> modulus_of(const Syntax& syntax, const Scope& names) const {
    if (syntax.text == "frac" && syntax.parts.size() == 1) return 1;
    const bool has_offset = syntax.text == "mod" && syntax.parts.size() == 3;
    if (!has_offset && ((syntax.text != "mod" && syntax.text != "fmod") || syntax.parts.size() != 2))
      return std::nullopt;
    // An offset changes nothing on the circle, but must be defined.
    if (has_offset) std::ignore = read(syntax.parts[2], names);
    std::set<std::string> used;
    gather_names(syntax.parts[1], used);
    if (std::ranges::any_of(used, [&](const std::string& name) { return system.varying.contains(name); }))
      malformed("the modulus of a wrapper depends on the parameter of the plateau");
    const Expr modulus = read(syntax.parts[1], names);
    return modulus.is_constant() ? std::optional(modulus) : std::nullopt;
  }

  [[nodiscard]] bool may_be_variable(const std::string& name) const {
    return is_free_name(name) && name != "M_PI" && !scope.contains(name);
  }

  // The name that is given; or, in a map without x, the one name that has no value.
  [[nodiscard]] std::string variable_of(const Syntax& map) const {
    if (table.has("variable")) {
      std::string name = table["variable"].text();
      if (name != "x" && !may_be_variable(name)) malformed("the variable cannot be named '" + name + "'");
      return name;
    }
    std::set<std::string> names;
    gather_names(map, names);
    std::erase_if(names,
                  [&](const std::string& name) { return scope.contains(name) || is_named_constant(name); });
    const std::set<std::string> missing_values{"nan", "na", "inf", "infinity"};
    const bool is_found = names.size() == 1 && may_be_variable(*names.begin()) &&
                          !missing_values.contains(lower_case(*names.begin()));
    return is_found ? *names.begin() : "x";
  }

  [[nodiscard]] Expr formula() const {
    allow_keys(table, {"map", "period", "variable"});
    const Expr period = table.has("period") ? table["period"].constant(system.parameters) : 1;
    require(check_sign(period, Relation::positive), "the period is positive");
    const Syntax syntax = parse(table["map"].text());
    system.variable = variable_of(syntax);
    Scope with_x = scope;
    with_x[system.variable] = with_x["x"] = period * x;
    const std::optional<Expr> modulus = modulus_of(syntax, with_x);
    set_form(modulus ? Form::unwrapped : Form::given);
    if (modulus) require(check_equal(*modulus, period), "the map is taken modulo its period");
    std::vector<Inequality> domain;
    Expr map = meaning(modulus ? syntax.parts[0] : syntax, with_x, domain, &points) / period;
    const bool is_domain_in_x_proved = demand_domain(domain);
    if (!modulus) {
      demand_circle_map(map, domain, is_domain_in_x_proved, system, hypotheses);
      return map;
    }
    Congruent congruent = meaning_modulo(syntax.parts[0], period, with_x, points);
    congruent.value = congruent.value / period;
    return lift_of_wrapped_map(map, congruent, is_domain_in_x_proved, system, hypotheses);
  }

  // Each edge adds its rise in proportion to the part of it that lies left of x.
  [[nodiscard]] Expr piecewise_linear() const {
    allow_keys(table, {"points"});
    std::vector<std::pair<Expr, Expr>> corners;
    for (const Field& point : table["points"].items())
      corners.emplace_back(coefficient(point.items(2)[0]), coefficient(point.item(1)));
    const std::string statement = "the points increase within one turn";
    demand_corners_in_order({corners.front().first}, statement);
    demand_corners_in_order({1 - corners.back().first, Relation::positive}, statement);
    const auto [last_x, last_y] = corners.back();
    corners.emplace_back(corners.front().first + 1, corners.front().second + 1);
    if (corners.front().first != 0) corners.emplace(corners.begin(), last_x - 1, last_y - 1);
    Expr map = corners.front().second;
    for (std::size_t i = 1; i < corners.size(); ++i) {
      const Expr run = corners[i].first - corners[i - 1].first;
      const Expr rise = corners[i].second - corners[i - 1].second;
      demand_corners_in_order({run, Relation::positive}, statement);
      demand_rise({rise}, statement);
      map += rise / run * apply(Op::min, {max(x - corners[i - 1].first, 0), run});
    }
    return map;
  }

  [[nodiscard]] Expr matrix() const {
    allow_keys(table, {"entries"});
    const auto entry = [&](std::size_t i, std::size_t j) {
      return coefficient(table["entries"].items(2)[i].items(2)[j]);
    };
    const Matrix& m = system.matrices.emplace_back(Matrix{entry(0, 0), entry(0, 1), entry(1, 0), entry(1, 1)});
    demand("determinant", {determinant(m), Relation::positive}, "the determinant is positive");
    set_form(Form::standard);
    system.actions.push_back(m);
    return standard_start(m) + turn_from_start(m);
  }

  // Lemma 8.1. The image (t cos pi x - sin pi x, hopping^2 cos pi x) crosses from the upper half plane to the
  // lower at x = 1/2.
  [[nodiscard]] Expr schroedinger() const {
    allow_keys(table, {"energy", "potential", "hopping"});
    const Expr t = coefficient(table["energy"]) - coefficient(table["potential"]);
    set_form(Form::standard);
    const Expr hopping = table.has("hopping") ? coefficient(table["hopping"]) : 1;
    demand("determinant", {apply(Op::abs, {hopping}), Relation::positive}, "the hopping is not 0");
    const Expr square = hopping * hopping;
    system.actions.push_back({t, -1, square, 0});
    if (is_zero(t) && is_zero(square - 1)) return x + Rational(1, 2);
    const Expr up = square * cosine(x);
    const Expr across = t * cosine(x) - apply(Op::sine, {x});
    return apply(Op::select, {less(x, Rational(1, 2)), apply(Op::angle, {up, across}),
                              1 + apply(Op::angle, {-up, -across})});
  }
};

}  // namespace

// F(0) - 1 <= F(x) - x <= F(0) + 1 for a monotone map, so a bound on F(0) bounds the displacement. Only
// independent draws of a continuous law may do without one.
void demand_small_displacement(System& system) {
  const Expr& map = system.maps.back();
  const bool is_drawn = is_independent(system.base) && !support_of(system.base.law).empty();
  if (system.regularity == Regularity::monotone && !is_drawn) system.regularity = Regularity::bounded;
  if (system.is_monotone()) {
    const Inequality is_small{(std::int64_t{1} << turns_log2) - apply(Op::abs, {lift_at(map, 0)})};
    if (system.regularity == Regularity::bounded)
      return require(prove(is_small, system.box), "the map moves 0 by at most 2^21 turns");
    if (prove(is_small, system.box, Effort::minimal) == Verdict::verified) {
      system.regularity = Regularity::bounded;
      return;
    }
  }
  std::ignore = displacement_norm(map, system);
}

void read_fibre(const Field& table, const Scope& scope, Hypotheses& hypotheses, System& system) {
  const std::map<std::string, Expr (FibreReader::*)() const> kinds{
      {"arnold", &FibreReader::arnold},
      {"formula", &FibreReader::formula},
      {"piecewise-linear", &FibreReader::piecewise_linear},
      {"matrix", &FibreReader::matrix},
      {"schroedinger", &FibreReader::schroedinger}};
  const std::string kind = table["kind"].text();
  if (!kinds.contains(kind)) malformed("unknown kind of fibre '" + kind + "'");
  system.is_continuous_by_kind =
      std::set<std::string>{"arnold", "piecewise-linear", "matrix", "schroedinger"}.contains(kind);
  system.maps.push_back(std::invoke(kinds.at(kind), FibreReader{table, scope, hypotheses, system}));
  demand_small_displacement(system);
}

}  // namespace rotcert::checker
