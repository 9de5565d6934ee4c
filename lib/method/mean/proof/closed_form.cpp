#include "method/mean/proof/closed_form.hpp"
#include "formula/transform.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t most_simple_terms = 2000;
constexpr long most_simple_power = 200;

// A constant times powers of variables, and perhaps one sine or exponential of an affine argument.
struct SimpleTerm {
  Expr polynomial = 1;
  std::optional<Op> op{};
  Expr argument = 0;

  [[nodiscard]] Expr wave(const Expr& at) const {
    return !op ? 1 : *op == Op::sine ? fn::sine(at) : fn::exp(at);
  }
  [[nodiscard]] Expr value() const { return polynomial * wave(argument); }
};

bool is_affine(const Expr& expr) {
  return std::ranges::all_of(
      collect(expr, [](const Atom& atom) { return !atom.is_constant(); }), [](const auto& part) {
        const Monomial& monomial = part.first;
        return monomial.empty() ||
               (monomial.size() == 1 && monomial[0].power == 1 && monomial[0].atom->op == Op::variable);
      });
}

// For a term of what `expanded` returns.
SimpleTerm simple_term_of(const Term& term) {
  SimpleTerm simple;
  Monomial rest;
  for (const Factor& factor : term.monomial) {
    const Atom& atom = *factor.atom;
    if (atom.is_constant() || atom.op == Op::variable) {
      rest.push_back(factor);
      continue;
    }
    if (simple.op || factor.power != 1 || (atom.op != Op::sine && atom.op != Op::exp))
      throw std::logic_error("a term is not simple");
    simple.op = atom.op;
    simple.argument = atom.arguments.front();
  }
  simple.polynomial = from_term(term.coefficient, std::move(rest));
  return simple;
}

// 2 sin a sin b = cos(a - b) - cos(a + b).
std::optional<Expr> simple_product(const Expr& left, const Expr& right) {
  if (left.terms().size() * right.terms().size() > most_simple_terms) return std::nullopt;
  std::vector<Expr> parts;
  for (const Term& first : left.terms()) {
    for (const Term& second : right.terms()) {
      const SimpleTerm a = simple_term_of(first);
      const SimpleTerm b = simple_term_of(second);
      const Expr polynomial = a.polynomial * b.polynomial;
      if (a.op && b.op && a.op != b.op) return std::nullopt;
      if (a.op == Op::sine && b.op == Op::sine) {
        parts.push_back(polynomial / 2 * fn::cosine(a.argument - b.argument));
        parts.push_back(polynomial / -2 * fn::cosine(a.argument + b.argument));
      } else {
        parts.push_back(SimpleTerm{polynomial, a.op ? a.op : b.op, a.argument + b.argument}.value());
      }
    }
  }
  return sum(parts);
}

std::optional<Expr> expanded(const Expr& formula);

std::optional<Expr> expanded(const Factor& factor) {
  const Atom& atom = *factor.atom;
  if (atom.is_constant()) return from_term(1, {factor});
  const bool is_wave = (atom.op == Op::sine || atom.op == Op::exp) && is_affine(atom.arguments.front());
  if (is_wave && atom.op == Op::exp) return fn::exp(atom.arguments.front() * Rational(factor.power));
  if (factor.power < 0 || factor.power > most_simple_power) return std::nullopt;
  if (atom.op == Op::variable) return from_term(1, {factor});
  if (!is_wave && atom.op != Op::group) return std::nullopt;
  const std::optional<Expr> base = is_wave ? from_atom(factor.atom) : expanded(atom.arguments.front());
  std::optional<Expr> product = base;
  for (long done = 1; done < factor.power && product && base; ++done) product = simple_product(*product, *base);
  return product;
}

// As a sum of simple terms.
std::optional<Expr> expanded(const Expr& formula) {
  std::vector<Expr> parts;
  for (const Term& term : formula.terms()) {
    std::optional<Expr> product = term.coefficient;
    for (const Factor& factor : term.monomial) {
      const std::optional<Expr> next = expanded(factor);
      product = next ? simple_product(*product, *next) : std::nullopt;
      if (!product) return std::nullopt;
    }
    parts.push_back(*product);
  }
  return sum(parts);
}

// By parts, the integral of p s is p S_1 - p' S_2 + ..., where S_j is the j-th antiderivative of the wave s.
std::optional<Expr> antiderivative(const SimpleTerm& term, Variable variable) {
  if (!term.argument.depends_on(variable)) {
    long power = 0;
    for (const Factor& factor : term.polynomial.terms().front().monomial) {
      if (factor.atom->depends_on(variable)) power = factor.power;
    }
    return term.value() * Expr(variable) / Rational(power + 1);
  }
  const Expr slope = derivative(term.argument, variable);
  if (Real(slope).sign().value_or(0) == 0) return std::nullopt;
  const bool is_sine = term.op == Op::sine;
  const Expr inverse = 1 / (is_sine ? 2 * fn::pi() * slope : slope);
  std::vector<Expr> parts;
  Expr argument = term.argument;
  for (Expr polynomial = term.polynomial * inverse; !polynomial.is_zero();
       polynomial = -derivative(polynomial, variable) * inverse) {
    if (is_sine) argument = argument - ratio(1, 4);
    parts.push_back(polynomial * term.wave(argument));
  }
  return sum(parts);
}

}  // namespace

std::optional<Real> closed_form_mean(const Expr& formula, const Box& box) {
  Expr rest = formula;
  for (const auto& [variable, from, to] : box) {
    if (!rest.depends_on(variable)) continue;
    const std::optional<Expr> simple = expanded(rest);
    if (!simple) return std::nullopt;
    std::vector<Expr> parts;
    for (const Term& term : simple->terms()) {
      const std::optional<Expr> integral = antiderivative(simple_term_of(term), variable);
      if (!integral) return std::nullopt;
      parts.push_back(substitute(*integral, variable, to.expr()) -
                      substitute(*integral, variable, from.expr()));
    }
    rest = sum(parts) / (to - from).expr();
  }
  if (rest.is_undefined()) return std::nullopt;
  return Real(rest);
}

}  // namespace rotcert::core
