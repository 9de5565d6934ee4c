#include "system.hpp"

namespace rotcert::checker {
namespace {

Expr at(const Expr& map, const Expr& x) { return substitute(map, fibre_variable, x); }

// Each kind of fibre returns its lift on [0, 1), having proved it to be non-decreasing and of degree one.
struct FibreReader {
  const Field& table;
  const Scope& scope;
  Hypotheses& hypotheses;
  System& system;
  Expr x = Expr::variable(fibre_variable);

  // Where a domain in x is only assumed, a one-sided limit need not be the value of its formula.
  void demand(const std::string& name, const Inequality& claim, const std::string& statement) const {
    const bool is_proved = hypotheses.demand(
        name, claim, joined(system.box, {fibre_variable, 0, 1, Span::Points::all}), statement);
    if (!is_proved && name == "domain" && claim.subject.depends_on(fibre_variable))
      hypotheses.demand("monotone", Verdict::undecided, "the map does not decrease at a pole");
  }

  [[nodiscard]] Expr read(const Syntax& syntax, const Scope& names) const {
    std::vector<Inequality> domain;
    Expr value = meaning(syntax, names, domain);
    for (const Inequality& condition : domain)
      demand("domain", condition, "every function is within its domain");
    return value;
  }

  [[nodiscard]] Expr coefficient(const Field& field) const { return read(parse(field.text()), scope); }

  // The slope is 1 + alpha cos(2 pi x).
  [[nodiscard]] Expr arnold() const {
    allow_keys(table, {"alpha", "beta"});
    const Expr alpha = coefficient(table["alpha"]);
    for (const int sign : {1, -1}) demand("monotone", {1 + sign * alpha}, "|alpha| is at most 1");
    return x + alpha * apply(Op::sine, {2 * x}) / (2 * pi()) + coefficient(table["beta"]);
  }

  // The domain conditions hold on the closure of each piece, so its formula is continuous there. It does not
  // fall within a piece, nor at either end of one.
  void demand_circle_map(const Expr& map) const {
    const std::string statement = "the map does not decrease";
    for (const auto& [span, piece] : cut_at_jumps(map, {fibre_variable, 0, 1})) {
      hypotheses.demand("monotone", {derivative(piece, fibre_variable)}, joined(system.box, span), statement);
      if (has_switch_in(piece, fibre_variable)) hypotheses.demand("monotone", Verdict::undecided, statement);
      demand("monotone", {at(piece, span.from) - at(map, span.from)}, statement);
      if (span.to != 1) {
        demand("monotone", {at(map, span.to) - at(piece, span.to)}, statement);
        continue;
      }
      for (const int sign : {1, -1})
        demand("degree-one", {sign * (at(piece, 1) - at(map, 0) - 1)}, "the map rises by one period in a turn");
    }
  }

  [[nodiscard]] Expr formula() const {
    allow_keys(table, {"map", "period"});
    const Expr period = table.has("period") ? table["period"].constant(scope) : 1;
    require(check_sign(period, Relation::positive), "the period is positive");
    Scope with_x = scope;
    with_x["x"] = period * x;
    const Syntax syntax = parse(table["map"].text());
    std::optional<Expr> modulus;
    if (syntax.text == "frac" && syntax.parts.size() == 1) modulus = 1;
    if (syntax.text == "mod" && syntax.parts.size() == 2) modulus = read(syntax.parts[1], with_x);
    system.has_given_lift = !modulus || !modulus->is_constant();
    if (!system.has_given_lift) require(check_equal(*modulus, period), "the map is taken modulo its period");
    Expr map = read(system.has_given_lift ? syntax : syntax.parts[0], with_x) / period;
    demand_circle_map(map);
    return map;
  }

  // Each edge adds its rise in proportion to the part of it that lies left of x.
  [[nodiscard]] Expr piecewise_linear() const {
    allow_keys(table, {"points"});
    std::vector<std::pair<Expr, Expr>> corners;
    for (const Field& point : table["points"].items())
      corners.emplace_back(coefficient(point.items(2)[0]), coefficient(point.item(1)));
    const std::string statement = "the points increase within one turn";
    demand("monotone", {corners.front().first}, statement);
    demand("monotone", {1 - corners.back().first, Relation::positive}, statement);
    const auto [last_x, last_y] = corners.back();
    corners.emplace_back(corners.front().first + 1, corners.front().second + 1);
    if (corners.front().first != 0) corners.emplace(corners.begin(), last_x - 1, last_y - 1);
    Expr map = corners.front().second;
    for (std::size_t i = 1; i < corners.size(); ++i) {
      const Expr run = corners[i].first - corners[i - 1].first;
      const Expr rise = corners[i].second - corners[i - 1].second;
      demand("monotone", {run, Relation::positive}, statement);
      demand("monotone", {rise}, statement);
      map += rise / run * apply(Op::min, {max(x - corners[i - 1].first, 0), run});
    }
    return map;
  }

  // F(0) is the direction of the first column, in [0, 1). The image of (cos pi x, sin pi x) is turned from that
  // column by the angle whose sine and cosine are proportional to their cross and dot products.
  [[nodiscard]] Expr matrix() const {
    allow_keys(table, {"entries"});
    const auto entry = [&](std::size_t i, std::size_t j) {
      return coefficient(table["entries"].items(2)[i].items(2)[j]);
    };
    const Expr a = entry(0, 0);
    const Expr b = entry(0, 1);
    const Expr c = entry(1, 0);
    const Expr d = entry(1, 1);
    demand("determinant", {a * d - b * c, Relation::positive}, "the determinant is positive");
    const Expr below = apply(Op::select, {less(c, 0), apply(Op::angle, {-c, -a}), 0});
    const Expr start = apply(Op::select, {less(0, c), apply(Op::angle, {c, a}), below});
    if (is_zero(a - d) && is_zero(b + c)) return start + x;
    const Expr sine = apply(Op::sine, {x});
    return start +
           apply(Op::angle, {(a * d - b * c) * sine, (a * a + c * c) * cosine(x) + (a * b + c * d) * sine});
  }

  // The image (t cos pi x - sin pi x, cos pi x) crosses from the upper half plane to the lower at x = 1/2.
  [[nodiscard]] Expr schroedinger() const {
    allow_keys(table, {"energy", "potential"});
    const Expr t = coefficient(table["energy"]) - coefficient(table["potential"]);
    if (is_zero(t)) return x + Rational(1, 2);
    const Expr up = cosine(x);
    const Expr across = t * up - apply(Op::sine, {x});
    return apply(Op::select, {less(x, Rational(1, 2)), apply(Op::angle, {up, across}),
                              1 + apply(Op::angle, {-up, -across})});
  }
};

}  // namespace

// F(0) - 1 <= F(x) - x <= F(0) + 1, so a bound on F(0) bounds the displacement.
void read_fibre(const Field& table, const Scope& scope, Hypotheses& hypotheses, System& system) {
  const std::map<std::string, Expr (FibreReader::*)() const> kinds{
      {"arnold", &FibreReader::arnold},
      {"formula", &FibreReader::formula},
      {"piecewise-linear", &FibreReader::piecewise_linear},
      {"matrix", &FibreReader::matrix},
      {"schroedinger", &FibreReader::schroedinger}};
  const std::string kind = table["kind"].text();
  if (!kinds.contains(kind)) malformed("unknown kind of fibre '" + kind + "'");
  system.is_standard = kind == "matrix" || kind == "schroedinger";
  system.has_given_lift = !system.is_standard;
  system.maps.push_back(std::invoke(kinds.at(kind), FibreReader{table, scope, hypotheses, system}));
  const Expr size = apply(Op::abs, {at(system.maps.back(), 0)});
  require(prove({(std::int64_t{1} << turns_log2) - size}, system.box), "the map moves 0 by at most 2^21 turns");
}

}  // namespace rotcert::checker
