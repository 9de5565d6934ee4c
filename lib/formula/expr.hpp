#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "arithmetic/rational.hpp"
#include "io/limits.hpp"

namespace rotcert::core {

/// The fibre's coordinate, the base's coordinates, and one parameter that is left free.
enum class Variable : unsigned { x = 0, w = 1, parameter = 1 + limits::torus_dimensions };
inline constexpr std::size_t variable_count = static_cast<std::size_t>(Variable::parameter) + 1;

constexpr Variable base_variable(std::size_t axis) { return static_cast<Variable>(1 + axis); }
constexpr std::size_t index_of(Variable variable) { return static_cast<std::size_t>(variable); }

enum class Op {
  variable,
  pi,
  /// The square root of an integer.
  root,
  /// A sum that is kept as one factor.
  group,
  sqrt,
  exp,
  log,
  /// base^exponent, with a constant exponent.
  power,
  /// sin(2 pi a).
  sine,
  /// atan2(|a|, b) / pi.
  angle,
  abs,
  min,
  max,
  floor,
  frac,
  /// 1 where a >= 0, else 0.
  step,
  /// b where a = 1, and c where a = 0. Its first argument takes no other value.
  select,
};

/// Every jump of an expression comes from one of these.
constexpr bool is_switch(Op op) { return op == Op::floor || op == Op::frac || op == Op::step; }

struct Atom;

struct Factor {
  std::shared_ptr<const Atom> atom;
  long power = 1;
};

using Monomial = std::vector<Factor>;

struct Term {
  Rational coefficient;
  Monomial monomial;
};

/// Facts about a subtree, gathered as it is built.
struct Summary {
  std::uint64_t hash = 0;
  unsigned variables = 0;
  std::size_t size = 1;
  int depth = 1;
  /// It is Expr::undefined(), or the atom of that.
  bool undefined = false;
};

/// An exact real expression: a sum of rational multiples of products of atoms, in a canonical order.
/// Expressions that compare equal have equal values. The converse can fail, and nothing may rely on it.
/// Rewriting keeps the value wherever the operands are defined, and may define more points. So a form never
/// shows that a formula is defined: the domain conditions of meaning.hpp do. docs/meaning.md lists the rules.
class Expr {
 public:
  Expr() : Expr(Rational(0)) {}
  Expr(int value) : Expr(Rational(value)) {}
  Expr(const Rational& value);
  explicit Expr(Variable variable);
  /// Sorts the terms and merges like ones. Each monomial is in canonical order already.
  explicit Expr(std::vector<Term> terms);
  /// One atom, not simplified. functions.hpp has the builders that simplify.
  static Expr atom(Op op, std::vector<Expr> arguments);
  /// 1/0. Every operation that needs it gives it back, a product with 0 too.
  static Expr undefined();

  [[nodiscard]] const std::vector<Term>& terms() const;
  [[nodiscard]] const Summary& summary() const;
  [[nodiscard]] bool is_zero() const { return terms().empty(); }
  [[nodiscard]] bool is_undefined() const { return summary().undefined; }
  [[nodiscard]] bool is_constant() const { return summary().variables == 0; }
  [[nodiscard]] bool depends_on(Variable variable) const {
    return ((summary().variables >> index_of(variable)) & 1U) != 0;
  }
  [[nodiscard]] bool depends_on_x_alone() const {
    return (summary().variables & ~(1U << index_of(Variable::x))) == 0;
  }
  [[nodiscard]] bool depends_on_base_alone() const {
    return !depends_on(Variable::x) && !depends_on(Variable::parameter);
  }
  [[nodiscard]] std::optional<Rational> as_rational() const;
  /// The term that has no atom.
  [[nodiscard]] Rational rational_part() const;
  /// The atom that this is, or null.
  [[nodiscard]] const Atom* as_atom() const;

 private:
  struct Node;
  std::shared_ptr<const Node> node_;
};

struct Atom {
  Op op = Op::pi;
  Variable variable = Variable::x;
  std::vector<Expr> arguments;
  Summary summary;

  [[nodiscard]] bool is_constant() const { return summary.variables == 0; }
  [[nodiscard]] bool depends_on(Variable other) const {
    return ((summary.variables >> index_of(other)) & 1U) != 0;
  }
};

/// A total order on forms, the same in every run. It says nothing about values.
int compare_forms(const Atom& a, const Atom& b);
int compare_forms(const Monomial& a, const Monomial& b);
int compare_forms(const Expr& a, const Expr& b);

struct FormOrder {
  bool operator()(const Expr& a, const Expr& b) const { return compare_forms(a, b) < 0; }
  bool operator()(const Monomial& a, const Monomial& b) const { return compare_forms(a, b) < 0; }
};

inline bool operator==(const Expr& a, const Expr& b) { return compare_forms(a, b) == 0; }

Expr from_term(const Rational& coefficient, Monomial monomial);
Expr from_atom(const std::shared_ptr<const Atom>& atom);

/// Whether `test` holds for some atom, at any depth. Inner atoms are tried first.
bool any_atom(const Expr& expr, const std::function<bool(const Atom&)>& test);

}  // namespace rotcert::core
