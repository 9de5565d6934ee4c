#include <algorithm>

#include "atan2.hpp"

namespace rotcert::checker {
namespace {

constexpr long largest_whole_exponent = 10'000;

Expr equal(const Expr& a, const Expr& b) { return apply(Op::step, {a - b}) * apply(Op::step, {b - a}); }

bool is_relation(const Syntax& syntax) { return syntax.text.find_first_of("<>=") != std::string::npos; }

bool is_zero_or_one(const Syntax& syntax) {
  return is_relation(syntax) || (syntax.text == "*" && std::ranges::all_of(syntax.parts, is_zero_or_one));
}

bool is_whole_valued(const Syntax& syntax) {
  static const std::set<std::string> roundings{"floor", "ceil", "round", "nint", "trunc"};
  return is_zero_or_one(syntax) || roundings.contains(syntax.text);
}

bool has_right_arity(const Syntax& syntax) {
  const std::string& text = syntax.text;
  const std::size_t count = syntax.parts.size();
  if (text == "+" || text == "*" || text == "min" || text == "max") return count >= 2;
  if (text == "if") return count == 3;
  if (text == "mod") return count == 2 || count == 3;
  if (text == "sign") return count <= 2;
  return count == (is_relation(syntax) || text == "^" || text == "fmod" || text == "atan2" ? 2 : 1);
}

// True only if a is a constant whole multiple of the modulus, which is not 0.
bool is_multiple(const Expr& a, const Expr& modulus) {
  if (!a.is_constant()) return false;
  const auto nearest = floor_of(a / modulus + Rational(1, 2));
  return nearest && is_zero(a - *nearest * modulus);
}

// f(a) for a >= 0, continued as an odd function.
Expr odd_extension(const Expr& a, const std::function<Expr(const Expr&)>& f) {
  return choose(
      apply(Op::step, {a}), [&] { return f(a); }, [&] { return -f(-a); });
}

Expr floor_at(const Expr& a) { return apply(Op::floor, {a}); }

// A period of a sine, a cosine or a tangent.
std::optional<Expr> period_of(const std::string& function) {
  if (function == "sin" || function == "cos") return 2 * pi();
  if (function == "sinpi" || function == "cospi") return 2;
  return function == "tan" ? std::optional(pi()) : std::nullopt;
}

// Reads a part of a formula that is used just where each of `tests` is 1.
struct Reader {
  const Scope& scope;
  std::vector<Inequality>& domain;
  const Box* box = nullptr;
  std::vector<Expr> tests{};
  /// If it is not null, jumps by whole periods are taken out of the arguments of sines, and noted here.
  Congruent* notes = nullptr;

  [[nodiscard]] Expr read(const Syntax& syntax) const {
    const std::string& text = syntax.text;
    const std::vector<Syntax>& parts = syntax.parts;
    if (syntax.kind == Syntax::Kind::number) return read_decimal(text);
    if (syntax.kind == Syntax::Kind::name) return named(text);
    if (!has_right_arity(syntax)) malformed("'" + text + "' has the wrong number of arguments");
    if (text == "if")
      return choice(parts, [](const Reader& inner, const Syntax& part) { return inner.read(part); });
    if (const auto period = notes != nullptr ? period_of(text) : std::nullopt) {
      // The value of the sine stays as it is, whatever is done to its argument.
      Congruent unseen;
      return unary(text, Reader{scope, domain, box, tests, &unseen}.modulo(parts[0], *period));
    }
    Expr value = read(parts[0]);
    if (text == "mod" && parts.size() == 3) {
      const Expr least = read(parts[2]);
      return least + binary(text, value - least, read(parts[1]));
    }
    for (std::size_t i = 1; i < parts.size(); ++i) value = binary(text, std::move(value), read(parts[i]));
    return parts.size() == 1 ? unary(text, value) : value;
  }

  // The value, by a reader that only steers: it rewrites nothing, and so takes a time linear in the formula.
  [[nodiscard]] Expr plainly(const Syntax& syntax) const {
    return Reader{scope, domain, nullptr, tests}.read(syntax);
  }

  // Differs from the value by a whole multiple of the modulus, which is a constant other than 0.
  [[nodiscard]] Expr modulo(const Syntax& syntax, const Expr& modulus) const {
    const std::string& text = syntax.text;
    const std::vector<Syntax>& parts = syntax.parts;
    if (syntax.kind != Syntax::Kind::operation || !plainly(syntax).depends_on(fibre_variable))
      return read(syntax);
    if (is_whole_valued(syntax) && is_multiple(1, modulus)) return noted(0);
    if ((text == "frac" && is_multiple(1, modulus)) ||
        ((text == "mod" || text == "fmod") && is_multiple(plainly(parts[1]), modulus))) {
      return noted(modulo(parts[0], modulus));
    }
    if (text == "atan2" && is_multiple(2 * pi(), modulus)) return followed(read(parts[0]), read(parts[1]));
    if (text == "if") return choice_modulo(parts, modulus);
    if (text == "*") return product_modulo(syntax, modulus);
    if (text == "-") return -modulo(parts[0], modulus);
    if (text != "+") return read(syntax);
    Expr sum;
    for (const Syntax& part : parts) sum += modulo(part, modulus);
    return sum;
  }

  [[nodiscard]] Expr noted(Expr value) const {
    notes->may_differ = true;
    return value;
  }

  [[nodiscard]] Expr product_modulo(const Syntax& product, const Expr& modulus) const {
    Expr factor = 1;
    std::vector<const Syntax*> varying;
    for (const Syntax& part : product.parts) {
      const Expr value = plainly(part);
      if (value.is_constant()) {
        factor = factor * value;
      } else {
        varying.push_back(&part);
      }
    }
    if (varying.size() != 1 || sign_of(factor).value_or(0) == 0) return read(product);
    return factor * modulo(*varying[0], modulus / factor);
  }

  // Where the branches differ by a multiple, the second is moved onto the first, and equal branches merge. So
  // neither is read where it is not taken.
  [[nodiscard]] Expr choice_modulo(const std::vector<Syntax>& parts, const Expr& modulus) const {
    std::vector<Expr> branches;
    std::ignore = choice(parts, [&](const Reader& inner, const Syntax& part) {
      return branches.emplace_back(inner.plainly(part));
    });
    const Expr gap = branches.size() == 2 ? branches[0] - branches[1] : 0;
    const bool merges = gap != 0 && is_multiple(gap, modulus) && plainly(parts[0]).depends_on(fibre_variable);
    return choice(parts, [&](const Reader& inner, const Syntax& part) {
      return inner.modulo(part, modulus) + (merges && &part == &parts[2] ? noted(gap) : 0);
    });
  }

  [[nodiscard]] Expr followed(const Expr& y, const Expr& x) const {
    if (const auto angle = atan2_off_its_cut({x, y}, {*box, tests})) return angle->value;
    if (const auto angle = followed_angle({x, y}, {*box, tests})) return noted(*angle);
    notes->has_cut = true;
    return atan2_with_cut({x, y});
  }

  // The condition of a form without a switch joins the domain, as that is also read at x = 1.
  [[nodiscard]] Expr arctangent(const Expr& y, const Expr& x) const {
    const Expr square = demanding(Relation::positive, x * x + y * y);
    if (square.is_constant())
      require_defined(check_sign(square, Relation::positive), "atan2 is off the origin");
    const bool varies = box != nullptr && !(x.is_constant() && y.is_constant());
    const auto angle = varies ? atan2_off_its_cut({x, y}, {*box, tests}) : std::nullopt;
    if (!angle) return atan2_with_cut({x, y});
    std::ignore = demanding(Relation::positive, angle->divisor);
    return angle->value;
  }

  [[nodiscard]] Expr named(const std::string& name) const {
    if (scope.contains(name)) return scope.at(name);
    if (lower_case(name) == "pi" || name == "M_PI") return pi();
    if (name == "e" || name == "np.e") return apply(Op::exp, {1});
    if (name == "golden") return (apply(Op::sqrt, {5}) - 1) / 2;
    malformed("unknown name '" + name + "'");
  }

  using Reading = std::function<Expr(const Reader&, const Syntax&)>;

  [[nodiscard]] Expr choice(const std::vector<Syntax>& parts, const Reading& reading) const {
    const Expr test = is_zero_or_one(parts[0]) ? read(parts[0]) : 1 - equal(read(parts[0]), 0);
    if (test.as_rational()) return reading(*this, parts[test == 1 ? 1 : 2]);
    return choose(
        test, [&] { return branch(test, parts[1], reading); },
        [&] { return branch(1 - test, parts[2], reading); });
  }

  // A branch that is undefined everywhere demands that it is never taken.
  [[nodiscard]] Expr branch(const Expr& test, const Syntax& syntax, const Reading& reading) const {
    Reader inner = *this;
    inner.tests.push_back(test);
    try {
      return reading(inner, syntax);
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
    if (name == "fmod")
      return b * odd_extension(a * inverse(b), [](const Expr& u) { return apply(Op::frac, {u}); });
    if (name == "atan2") return arctangent(a, b);
    if (name == "sign") return apply(Op::abs, {a}) * (2 * apply(Op::step, {b}) - 1);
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
    return others.contains(name) ? apply(others.at(name), {a}) : further(name, a);
  }

  [[nodiscard]] Expr further(const std::string& name, const Expr& a) const {
    const Rational half(1, 2);
    if (name == "acos") return pi() * apply(Op::angle, {unary("sqrt", 1 - a * a), a});
    if (name == "asin") return pi() * half - further("acos", a);
    if (name == "sinh") return (apply(Op::exp, {a}) - apply(Op::exp, {-a})) * half;
    if (name == "cosh") return (apply(Op::exp, {a}) + apply(Op::exp, {-a})) * half;
    // This form is seen to be odd, and both of its terms rise with a, so its enclosures are tight.
    if (name == "tanh") return 1 / (1 + apply(Op::exp, {-2 * a})) - 1 / (1 + apply(Op::exp, {2 * a}));
    if (name == "sinpi") return apply(Op::sine, {a});
    if (name == "cospi") return cosine(a);
    if (name == "sign") return less(0, a) - less(a, 0);
    if (name == "ceil") return -floor_at(-a);
    if (name == "trunc") return odd_extension(a, floor_at);
    if (name == "nint") return odd_extension(a, [&](const Expr& u) { return floor_at(u + half); });
    // The first term steps up at each half below an even number, and the second just after each other half.
    if (name == "round") return floor_at((a + half) * half) - floor_at((half - a) * half);
    malformed("unknown function '" + name + "'");
  }
};

}  // namespace

// The tests are nested and not multiplied, as a later one may be undefined where an earlier one is 0.
Inequality where_used(const std::vector<Expr>& tests, Inequality condition) {
  for (std::size_t left = tests.size(); left > 0; --left)
    condition.subject = apply(Op::select, {tests[left - 1], condition.subject, 1});
  return condition;
}

Expr meaning(const Syntax& syntax, const Scope& scope, std::vector<Inequality>& domain, const Box* box) {
  return Reader{scope, domain, box}.read(syntax);
}

bool is_named_constant(const std::string& name) {
  return lower_case(name) == "pi" || name == "M_PI" || name == "e" || name == "np.e" || name == "golden";
}

// The domain is that of the formula as typed, which meaning() gives.
Congruent meaning_modulo(const Syntax& syntax, const Expr& modulus, const Scope& scope, const Box& box) {
  std::vector<Inequality> ignored;
  Congruent result;
  result.value = Reader{scope, ignored, &box, {}, &result}.modulo(syntax, modulus);
  return result;
}

}  // namespace rotcert::checker
