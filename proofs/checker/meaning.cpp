#include <algorithm>

#include "formula.hpp"

namespace rotcert::checker {
namespace {

constexpr long largest_whole_exponent = 10'000;

Expr equal(const Expr& a, const Expr& b) { return apply(Op::step, {a - b}) * apply(Op::step, {b - a}); }

bool is_relation(const Syntax& syntax) { return syntax.text.find_first_of("<>=") != std::string::npos; }

bool is_zero_or_one(const Syntax& syntax) {
  return is_relation(syntax) || (syntax.text == "*" && std::ranges::all_of(syntax.parts, is_zero_or_one));
}

// Reads a part of a formula that is used just where each of `tests` is 1.
struct Reader {
  const Scope& scope;
  std::vector<Inequality>& domain;
  std::vector<Expr> tests{};

  [[nodiscard]] Expr read(const Syntax& syntax) const {
    const std::string& text = syntax.text;
    if (syntax.kind == Syntax::Kind::number) return read_decimal(text);
    if (syntax.kind == Syntax::Kind::name) return named(text);
    if (text == "if" && syntax.parts.size() == 3) return choice(syntax.parts);
    const bool is_list = text == "+" || text == "*" || text == "min" || text == "max";
    const std::size_t arity = is_list || is_relation(syntax) || text == "^" || text == "mod" ? 2 : 1;
    if (text == "if" || syntax.parts.size() < arity || (syntax.parts.size() > arity && !is_list))
      malformed("'" + text + "' has the wrong number of arguments");
    Expr value = read(syntax.parts[0]);
    for (std::size_t i = 1; i < syntax.parts.size(); ++i)
      value = binary(text, std::move(value), read(syntax.parts[i]));
    return arity == 1 ? unary(text, value) : value;
  }

  [[nodiscard]] Expr named(const std::string& name) const {
    if (scope.contains(name)) return scope.at(name);
    if (lower_case(name) == "pi" || name == "M_PI") return pi();
    if (name == "e" || name == "np.e") return apply(Op::exp, {1});
    if (name == "golden") return (apply(Op::sqrt, {5}) - 1) / 2;
    malformed("unknown name '" + name + "'");
  }

  [[nodiscard]] Expr choice(const std::vector<Syntax>& parts) const {
    const Expr test = is_zero_or_one(parts[0]) ? read(parts[0]) : 1 - equal(read(parts[0]), 0);
    if (test.as_rational()) return read(parts[test == 1 ? 1 : 2]);
    return choose(
        test, [&] { return branch(test, parts[1]); }, [&] { return branch(1 - test, parts[2]); });
  }

  // A branch that is undefined everywhere demands that it is never taken.
  [[nodiscard]] Expr branch(const Expr& test, const Syntax& syntax) const {
    Reader inner = *this;
    inner.tests.push_back(test);
    try {
      return inner.read(syntax);
    } catch (const Undefined&) {
      domain.push_back(where_used(inner.tests, {-1}));
      throw;
    }
  }

  // Constants are checked by the operation itself.
  [[nodiscard]] Expr demanding(Relation relation, const Expr& a) const {
    if (!a.is_constant()) domain.push_back(where_used(tests, {a, relation}));
    return a;
  }

  [[nodiscard]] Expr inverse(const Expr& a) const {
    if (!a.is_constant()) std::ignore = demanding(Relation::positive, apply(Op::abs, {a}));
    return 1 / a;
  }

  [[nodiscard]] Expr raised(const Expr& base, const Expr& exponent) const {
    if (const auto value = exponent.as_rational(); value && (*value * 2).is_integer()) {
      if (*value > largest_whole_exponent || *value < -largest_whole_exponent)
        malformed("an exponent is too large");
      const long whole = fmpz_get_si(value->floor().numerator());
      return power(whole < 0 ? inverse(base) : base, std::abs(whole)) *
             (value->is_integer() ? 1 : unary("sqrt", base));
    }
    if (sign_of(exponent) == 1) return apply(Op::power, {demanding(Relation::not_negative, base), exponent});
    return apply(Op::exp, {exponent * unary("log", base)});
  }

  [[nodiscard]] Expr binary(const std::string& name, Expr a, const Expr& b) const {
    if (name == "+") return std::move(a) + b;
    if (name == "*") return a * b;
    if (name == "^") return raised(a, b);
    if (name == "mod") return b * apply(Op::frac, {a * inverse(b)});
    if (name == "min") return apply(Op::min, {a, b});
    if (name == "max") return max(a, b);
    if (name == "<") return less(a, b);
    if (name == ">") return less(b, a);
    if (name == "<=") return 1 - less(b, a);
    if (name == ">=") return 1 - less(a, b);
    return name == "==" ? equal(a, b) : 1 - equal(a, b);
  }

  [[nodiscard]] Expr unary(const std::string& name, const Expr& a) const {
    if (name == "-") return -a;
    if (name == "/") return inverse(a);
    if (name == "sqrt") return apply(Op::sqrt, {demanding(Relation::not_negative, a)});
    if (name == "log") return apply(Op::log, {demanding(Relation::positive, a)});
    if (name == "sin") return apply(Op::sine, {a / pi()});
    if (name == "cos") return cosine(a / pi());
    if (name == "tan") return unary("sin", a) * inverse(unary("cos", a));
    if (name == "atan") return pi() * (Rational(1, 2) - apply(Op::angle, {1, a}));
    const std::map<std::string, Op> others{
        {"exp", Op::exp}, {"abs", Op::abs}, {"floor", Op::floor}, {"frac", Op::frac}};
    return apply(others.at(name), {a});
  }
};

}  // namespace

// The tests are nested and not multiplied, as a later one may be undefined where an earlier one is 0.
Inequality where_used(const std::vector<Expr>& tests, Inequality condition) {
  for (std::size_t left = tests.size(); left > 0; --left)
    condition.subject = apply(Op::select, {tests[left - 1], condition.subject, 1});
  return condition;
}

Expr meaning(const Syntax& syntax, const Scope& scope, std::vector<Inequality>& domain) {
  return Reader{scope, domain}.read(syntax);
}

}  // namespace rotcert::checker
