#include "formula/meaning.hpp"

#include <fmt/core.h>

#include "arithmetic/decimal.hpp"
#include "formula/calls.hpp"
#include "formula/evaluate.hpp"
#include "formula/functions.hpp"
#include "formula/vocabulary.hpp"
#include "rotcert/error.hpp"

namespace rotcert::core {
namespace {

using Kind = Syntax::Kind;

Expr compared(std::string_view relation, const Expr& a, const Expr& b) {
  if (relation == "<") return fn::less(a, b);
  if (relation == ">") return fn::less(b, a);
  if (relation == "<=") return fn::step(b - a);
  if (relation == ">=") return fn::step(a - b);
  return relation == "==" ? fn::equal(a, b) : 1 - fn::equal(a, b);
}

class Reader {
 public:
  Reader(std::string_view formula, const Scope& scope, const AngleForm& angle_form)
      : formula_(formula), scope_(scope), angle_form_(angle_form) {}

  Meaning whole(const Syntax& syntax) {
    Expr value = read(syntax);
    return {std::move(value), std::move(conditions_)};
  }

 private:
  [[noreturn]] void fail(const Syntax& syntax, std::string_view cause) const {
    fail_in_formula(formula_, syntax.begin, cause);
  }

  void demand(const Syntax& syntax, const Expr& subject, Relation relation, std::string_view need) {
    const Expr guarded = fn::select(reached_, subject, 1);
    const auto sign = guarded.is_constant() ? Real(guarded).sign() : std::nullopt;
    if (sign && satisfies(*sign, relation)) return;
    const std::string text =
        fmt::format("{} needs {}", in_quotes(formula_.substr(syntax.begin, syntax.end - syntax.begin)), need);
    if (sign)
      throw HypothesisError("outside a function's domain: " + text, "domain", HypothesisError::Status::refuted);
    conditions_.push_back({guarded, relation, text});
  }

  Expr read(const Syntax& syntax) {
    switch (syntax.kind) {
      case Kind::number: return number(syntax);
      case Kind::name: return name(syntax);
      case Kind::call: return syntax.text == "if" ? choice(syntax) : moderate(syntax, call(syntax));
      case Kind::sum: return sum(read_all(syntax));
      case Kind::negation: return -read(syntax.children[0]);
      case Kind::power: return moderate(syntax, raised(syntax));
      case Kind::divisor: return inverse(syntax, read(syntax.children[0]));
      case Kind::comparison: {
        const std::vector<Expr> sides = read_all(syntax);
        return compared(syntax.text, sides[0], sides[1]);
      }
      case Kind::product: break;
    }
    Expr product = 1;
    for (const Syntax& factor : syntax.children) product = product * read(factor);
    return product;
  }

  std::vector<Expr> read_all(const Syntax& syntax) {
    std::vector<Expr> values;
    for (const Syntax& child : syntax.children) values.push_back(read(child));
    return values;
  }

  // A vast constant is refused at once, as later exact work on it would not end.
  [[nodiscard]] Expr moderate(const Syntax& syntax, Expr value) const {
    if (!value.is_constant() || value.as_rational()) return value;
    const Interval<Float128> size = abs(Evaluate<Float128>::constant(value));
    if (!Directed<Float128>::is_moderate(size.lower())) fail(syntax, "the number is too large");
    return value;
  }

  [[nodiscard]] Expr number(const Syntax& syntax) const {
    const auto decimal = parse_decimal(syntax.text);
    if (!decimal) fail(syntax, fmt::format("{} is not a number", in_quotes(syntax.text)));
    return decimal->value;
  }

  [[nodiscard]] Expr name(const Syntax& syntax) const {
    if (const auto found = scope_.find(syntax.text); found != scope_.end()) return found->second;
    if (is_pi(syntax.text)) return fn::pi();
    if (syntax.text == "e" || syntax.text == "np.e") return fn::exp(1);
    if (syntax.text == "golden") return fn::golden();
    if (function_named(syntax.text))
      fail(syntax, fmt::format("'{0}' is a function; write {0}(...)", syntax.text));
    std::vector<std::string> known;
    for (const auto& entry : scope_) known.push_back(entry.first);
    known.insert(known.end(), {"pi", "e", "golden"});
    std::string advice = advice_on_name(syntax.text).value_or(suggestion(syntax.text, known));
    if (syntax.text == "w" && !scope_.contains("w1"))
      advice = "; it is the base's variable only in the [fibre] of a system that has a [base]";
    fail(syntax, fmt::format("unknown name {}{}", in_quotes(syntax.text), advice));
  }

  Expr inverse(const Syntax& syntax, const Expr& divisor) {
    demand(syntax, divisor, Relation::not_zero, "a divisor that is not 0");
    return 1 / divisor;
  }

  Expr raised(const Syntax& syntax) {
    const Expr base = read(syntax.children[0]);
    const Expr exponent = read(syntax.children[1]);
    const auto fraction = exponent.as_rational();
    if (fraction && is_integer(2 * *fraction)) {
      if (abs(*fraction) > limits::integer_power)
        fail(syntax, fmt::format("an exponent may be at most {} in size", limits::integer_power));
      if (*fraction < 0) demand(syntax, base, Relation::not_zero, "a base that is not 0");
      Expr whole_power = power(base, to_int64(floor_of(*fraction)));
      if (is_integer(*fraction)) return whole_power;
      demand(syntax, base, Relation::not_negative, "a base that is not negative");
      return whole_power * fn::sqrt(base);
    }
    if (exponent.is_constant() && Real(exponent).sign() == 1) {
      demand(syntax, base, Relation::not_negative, "a base that is not negative");
      return fn::power(base, exponent);
    }
    demand(syntax, base, Relation::positive, "a positive base");
    return fn::exp(exponent * fn::log(base));
  }

  Expr choice(const Syntax& syntax) {
    if (syntax.children.size() != 3) fail(syntax, "write if(condition, then, else)");
    const Expr test = read(syntax.children[0]);
    const Expr condition = is_truth_value(syntax.children[0]) ? test : 1 - fn::equal(test, 0);
    const Expr outer = reached_;
    reached_ = fn::select(outer, condition, 0);
    const Expr then = read(syntax.children[1]);
    reached_ = fn::select(outer, 1 - condition, 0);
    const Expr otherwise = read(syntax.children[2]);
    reached_ = outer;
    return fn::select(condition, then, otherwise);
  }

  Expr call(const Syntax& syntax) {
    const bool is_followed = syntax.text == followed_atan2;
    const std::string function = is_followed ? "atan2" : syntax.text;
    if (!function_named(function)) {
      const std::string advice =
          scope_.contains(function) ? fmt::format("; for a product write {}*(...)", function)
                                    : advice_on_name(function).value_or(suggestion(function, function_names()));
      fail(syntax, fmt::format("unknown function {}{}", in_quotes(function), advice));
    }
    const std::vector<Expr> arguments = read_all(syntax);
    if (const auto needed = arguments_needed(function, arguments.size()))
      fail(syntax, fmt::format("{} takes {}", function, *needed));
    Expr value =
        value_of_call(function, arguments, [&](const Expr& subject, Relation relation, std::string_view need) {
          demand(syntax, subject, relation, need);
        });
    if (function != "atan2" || !angle_form_ || value.is_constant()) return value;
    return angle_form_({arguments[0], arguments[1], reached_, is_followed});
  }

  std::string_view formula_;
  const Scope& scope_;
  const AngleForm& angle_form_;
  /// 1 where the part being read is used, else 0.
  Expr reached_ = 1;
  std::vector<DomainCondition> conditions_;
};

}  // namespace

bool satisfies(int sign, Relation relation) {
  if (relation == Relation::not_zero) return sign != 0;
  return relation == Relation::positive ? sign > 0 : sign >= 0;
}

Meaning meaning_of(const Syntax& syntax, std::string_view formula, const Scope& scope,
                   const AngleForm& angle_form) {
  return Reader(formula, scope, angle_form).whole(syntax);
}

Real constant_of(std::string_view formula, const Scope& scope) {
  const Meaning meaning = meaning_of(parse_formula(formula), formula, scope);
  if (!meaning.value.is_constant()) throw InputError(fmt::format("{} must be a constant", in_quotes(formula)));
  if (!meaning.conditions.empty()) {
    throw InputError(
        fmt::format("cannot decide whether this is defined: {}", meaning.conditions.front().demand));
  }
  Real value(meaning.value);
  std::ignore = value.enclose(0);
  return value;
}

bool is_truth_value(const Syntax& syntax) {
  return syntax.kind == Kind::comparison ||
         (syntax.kind == Kind::product && std::ranges::all_of(syntax.children, is_truth_value));
}

std::vector<std::string> names_in(const Syntax& syntax) {
  if (syntax.kind == Kind::name) return {syntax.text};
  std::vector<std::string> names;
  for (const Syntax& child : syntax.children) std::ranges::move(names_in(child), std::back_inserter(names));
  return names;
}

}  // namespace rotcert::core
