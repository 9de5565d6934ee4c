#pragma once

#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "numbers.hpp"

/// Exact expressions, as polynomials in atoms. Each operation keeps the value wherever its operands are
/// defined, but its result may be defined at more points: so no form shows that a formula is defined. Equal
/// forms have equal values; nothing relies on the converse.
namespace rotcert::checker {

/// The fibre's coordinate, then the axes of the base, then the parameter of a plateau.
using Variable = unsigned;
inline constexpr Variable fibre_variable = 0;
inline constexpr Variable first_axis = 1;
inline constexpr Variable most_axes = 8;
inline constexpr Variable parameter_variable = first_axis + most_axes;
/// A set of variables, one bit for each.
using Variables = unsigned;
constexpr Variables only(Variable variable) { return 1U << variable; }
inline constexpr Variables base_variables = only(parameter_variable) - only(first_axis);

/// `group` is its argument, kept as one factor. `power` has a positive constant exponent. `select` is its
/// second argument where the first is 1, and its third where that is 0. interval.hpp defines the others.
enum class Op { variable, pi, group, sqrt, exp, log, power, sine, angle, abs, min, floor, frac, step, select };

/// Every jump comes from one of these.
constexpr bool is_switch(Op op) { return op == Op::floor || op == Op::frac || op == Op::step; }
/// The switches, and the functions with a kink.
constexpr bool has_branches(Op op) { return is_switch(op) || op == Op::abs || op == Op::min; }

class Expr;

struct AtomData {
  Op op;
  std::vector<Expr> arguments;
  Variables variables;
  /// The variables of the switches in it.
  Variables switching;
  int depth;
  /// No other atom that exists at the same time has this key, unless it has the same form.
  std::string key;
};

struct Atom {
  std::shared_ptr<const AtomData> data;

  const AtomData* operator->() const { return data.get(); }
  bool operator==(const Atom& other) const { return data->key == other->key; }
  auto operator<=>(const Atom& other) const { return data->key <=> other->key; }
};

/// Atoms with their powers, none of which is 0.
using Monomial = std::map<Atom, long>;

class Expr {
 public:
  Expr() = default;
  Expr(std::int64_t value) : Expr(Rational(value)) {}
  Expr(const Rational& coefficient, Monomial monomial = {}) { add(std::move(monomial), coefficient); }
  static Expr variable(Variable variable);
  /// One atom as it stands. apply() simplifies.
  static Expr atom(Op op, std::vector<Expr> arguments);

  [[nodiscard]] const std::map<Monomial, Rational>& terms() const { return terms_; }
  [[nodiscard]] Variables variables() const;
  [[nodiscard]] bool is_constant() const { return variables() == 0; }
  [[nodiscard]] bool depends_on(Variable variable) const { return (variables() & only(variable)) != 0; }
  [[nodiscard]] bool has_switch_in(Variable variable) const;
  /// The term without atoms.
  [[nodiscard]] Rational rational_part() const;
  [[nodiscard]] std::optional<Rational> as_rational() const;
  /// The only argument, if this is one atom of that kind; else null.
  [[nodiscard]] const Expr* argument_of(Op op) const;

  void add(Monomial monomial, Rational coefficient);
  Expr& operator+=(const Expr& other);
  bool operator==(const Expr&) const = default;

 private:
  std::map<Monomial, Rational> terms_;
};

Expr operator+(Expr a, const Expr& b);
Expr operator-(const Expr& a);
Expr operator-(Expr a, const Expr& b);
Expr operator*(const Expr& a, const Expr& b);
/// Throws Undefined if b is the constant 0, and another Rejection if it is a constant that may be 0.
Expr operator/(const Expr& a, const Expr& b);
Expr power(const Expr& base, long exponent);

/// True only if the value is 0 wherever it is defined.
bool is_zero(Expr expr);
/// A positive multiple with coprime integer coefficients, which interval arithmetic holds exactly.
Expr primitive(const Expr& expr);
/// The constant coefficient of each product of atoms that vary.
std::map<Monomial, Expr> by_varying_part(const Expr& expr);

/// What the atom stands for. A group gives way to its argument.
Expr value_of(const Atom& atom);

/// expr = shared * rest wherever expr is defined. `shared` has the least power of each atom that varies.
struct Factored {
  Monomial shared;
  Expr rest;
};
Factored factored(const Expr& expr);

// functions.cpp

/// The function `op` of these arguments. Throws Undefined if a constant is outside its domain, and another
/// Rejection if it may be.
Expr apply(Op op, std::vector<Expr> arguments);
/// `taken` where the test is 1, and `other` where it is 0. A branch that throws Undefined is left out, as the
/// choice is defined only where the other one is taken.
Expr choose(const Expr& test, const std::function<Expr()>& taken, const std::function<Expr()>& other);
/// True only if a constant, a sum of angles and a rational number, is a whole number.
bool is_whole_sum_of_angles(const Expr& sum);
inline Expr pi() { return Expr::atom(Op::pi, {}); }
inline Expr cosine(const Expr& a) { return apply(Op::sine, {a + Rational(1, 2)}); }
inline Expr less(const Expr& a, const Expr& b) { return 1 - apply(Op::step, {a - b}); }
inline Expr max(const Expr& a, const Expr& b) { return -apply(Op::min, {-a, -b}); }

// calculus.cpp

/// Replaces each atom that involves `variables`, innermost first, by rule(atom, its new arguments). Where that
/// is empty, the atom's function is applied to them.
using Rule = std::function<std::optional<Expr>(const Atom&, const std::vector<Expr>&)>;
Expr rewrite(const Expr& expr, Variables variables, const Rule& rule);
/// Puts a value for x or for the parameter, at each of which the hypotheses hold. They do not hold at each w,
/// so a variable of the base is refused: restriction.hpp is the one way to fix that.
Expr substitute(const Expr& expr, Variable variable, const Expr& value);
/// Puts offset + scale * variable for the variable. The scale is not 0, so null sets stay null.
Expr rescaled(const Expr& expr, Variable variable, const Expr& offset, const Expr& scale);
/// On each segment in this variable, it is defined and right at almost every point where `expr` is defined.
/// It says nothing about jumps, nor at a single point.
Expr derivative(const Expr& expr, Variable variable);
/// F(x) for a constant x, from the formula of F on [0, 1).
Expr lift_at(const Expr& map, const Expr& x);

}  // namespace rotcert::checker
