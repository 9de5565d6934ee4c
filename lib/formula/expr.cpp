#include "formula/expr.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "job/watch.hpp"
#include "rotcert/error.hpp"

namespace rotcert::core {

struct Expr::Node {
  std::vector<Term> terms;
  Summary summary;
};

namespace {

void mix(Summary& summary, std::uint64_t word) {
  summary.hash = (summary.hash ^ word ^ (summary.hash >> 29U)) * 0x9E3779B97F4A7C15U + 1;
}

void absorb(Summary& summary, const Summary& part) {
  mix(summary, part.hash);
  summary.variables |= part.variables;
  summary.size += part.size;
  summary.depth = std::max(summary.depth, part.depth + 1);
  if (summary.size > limits::expression_size || summary.depth > limits::expression_depth) {
    throw InputError(
        fmt::format("with its parameters written out, a formula may have at most {} operations, nested {} deep",
                    limits::expression_size, limits::expression_depth / 2));
  }
}

std::shared_ptr<const Atom> make_atom(Op op, Variable variable, std::vector<Expr> arguments) {
  Summary summary;
  mix(summary, static_cast<std::uint64_t>(op) * variable_count + index_of(variable));
  if (op == Op::variable) summary.variables = 1U << index_of(variable);
  for (const Expr& argument : arguments) absorb(summary, argument.summary());
  return std::make_shared<const Atom>(Atom{op, variable, std::move(arguments), summary});
}

template <std::totally_ordered T>
int order_of(const T& a, const T& b) {
  if (a == b) return 0;
  return a < b ? -1 : 1;
}

template <std::copyable T, std::invocable<const T&, const T&> Compare>
int lexicographic(const std::vector<T>& a, const std::vector<T>& b, const Compare& compare) {
  if (a.size() != b.size()) return order_of(a.size(), b.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (const int order = compare(a[i], b[i]); order != 0) return order;
  }
  return 0;
}

std::vector<Term> with_like_terms_merged(std::vector<Term> terms) {
  const auto before = [](const Term& a, const Term& b) { return compare_forms(a.monomial, b.monomial) < 0; };
  if (!std::is_sorted(terms.begin(), terms.end(), before)) std::sort(terms.begin(), terms.end(), before);
  std::vector<Term> result;
  result.reserve(terms.size());
  for (Term& term : terms) {
    if (!result.empty() && !before(result.back(), term)) {
      result.back().coefficient += term.coefficient;
    } else {
      result.push_back(std::move(term));
    }
  }
  std::erase_if(result, [](const Term& term) { return term.coefficient == 0; });
  return result;
}

}  // namespace

Expr::Expr(const Rational& value) : Expr(std::vector<Term>{{value, {}}}) {}

Expr::Expr(Variable variable) : Expr(from_atom(make_atom(Op::variable, variable, {}))) {}

Expr::Expr(std::vector<Term> terms) {
  Watch::spend(1 + terms.size());
  for (const Term& term : terms) {
    if (std::ranges::any_of(term.monomial,
                            [](const Factor& factor) { return factor.atom->summary.undefined; })) {
      *this = undefined();
      return;
    }
  }
  Node node{with_like_terms_merged(std::move(terms)), {}};
  for (const Term& term : node.terms) {
    if (bit_size(term.coefficient) > limits::number_bits) throw InputError("a number has too many digits");
    mix(node.summary,
        mpz_get_ui(mpq_numref(term.coefficient.backend().data())) * 2 + (term.coefficient < 0 ? 1 : 0));
    mix(node.summary, mpz_get_ui(mpq_denref(term.coefficient.backend().data())));
    for (const Factor& factor : term.monomial) {
      if (std::abs(factor.power) > limits::integer_power) throw InputError("a power is too high");
      absorb(node.summary, factor.atom->summary);
      mix(node.summary, static_cast<std::uint64_t>(factor.power));
    }
  }
  node_ = std::make_shared<const Node>(std::move(node));
}

Expr Expr::undefined() {
  Atom zero = *make_atom(Op::group, Variable::x, {0});
  zero.summary.undefined = true;
  const Summary summary = zero.summary;
  Expr inverse;
  inverse.node_ =
      std::make_shared<const Node>(Node{{{1, {{std::make_shared<const Atom>(std::move(zero)), -1}}}}, summary});
  return inverse;
}

Expr Expr::atom(Op op, std::vector<Expr> arguments) {
  const std::span<const Expr> needed = std::span(arguments).first(op == Op::select ? 1 : arguments.size());
  if (std::ranges::any_of(needed, &Expr::is_undefined)) return undefined();
  return from_atom(make_atom(op, Variable::x, std::move(arguments)));
}

const std::vector<Term>& Expr::terms() const { return node_->terms; }

const Summary& Expr::summary() const { return node_->summary; }

std::optional<Rational> Expr::as_rational() const {
  if (terms().size() > 1 || (!is_zero() && !terms().front().monomial.empty())) return std::nullopt;
  return rational_part();
}

Rational Expr::rational_part() const {
  return !is_zero() && terms().front().monomial.empty() ? terms().front().coefficient : Rational(0);
}

const Atom* Expr::as_atom() const {
  if (terms().size() != 1) return nullptr;
  const Term& term = terms().front();
  const bool plain = term.coefficient == 1 && term.monomial.size() == 1 && term.monomial.front().power == 1;
  return plain ? term.monomial.front().atom.get() : nullptr;
}

int compare_forms(const Atom& a, const Atom& b) {
  if (&a == &b) return 0;
  if (a.op != b.op) return order_of(a.op, b.op);
  if (a.variable != b.variable) return order_of(a.variable, b.variable);
  return lexicographic(a.arguments, b.arguments,
                       [](const Expr& p, const Expr& q) { return compare_forms(p, q); });
}

int compare_forms(const Monomial& a, const Monomial& b) {
  return lexicographic(a, b, [](const Factor& p, const Factor& q) {
    const int order = compare_forms(*p.atom, *q.atom);
    return order != 0 ? order : order_of(p.power, q.power);
  });
}

int compare_forms(const Expr& a, const Expr& b) {
  if (&a.terms() == &b.terms()) return 0;
  if (a.summary().hash != b.summary().hash) return order_of(a.summary().hash, b.summary().hash);
  return lexicographic(a.terms(), b.terms(), [](const Term& p, const Term& q) {
    const int order = compare_forms(p.monomial, q.monomial);
    return order != 0 ? order : order_of(p.coefficient, q.coefficient);
  });
}

Expr from_term(const Rational& coefficient, Monomial monomial) {
  return Expr(std::vector<Term>{{coefficient, std::move(monomial)}});
}

Expr from_atom(const std::shared_ptr<const Atom>& atom) { return from_term(1, {{atom, 1}}); }

bool any_atom(const Expr& expr, const std::function<bool(const Atom&)>& test) {
  for (const Term& term : expr.terms()) {
    for (const Factor& factor : term.monomial) {
      Watch::spend(1);
      for (const Expr& argument : factor.atom->arguments) {
        if (any_atom(argument, test)) return true;
      }
      if (test(*factor.atom)) return true;
    }
  }
  return false;
}

}  // namespace rotcert::core
