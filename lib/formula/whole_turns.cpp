#include "formula/whole_turns.hpp"
#include <algorithm>
#include "formula/functions.hpp"

namespace rotcert::core {
namespace {

class TurnRemover {
 public:
  using ValueOf = std::function<std::optional<Expr>(const Syntax&)>;
  /// A part may change by whole multiples of this, or if there is none not at all.
  using Modulus = std::optional<Expr>;

  TurnRemover(std::string_view variable, const ValueOf& value_of) : variable_(variable), value_of_(value_of) {}

  void rewrite(Syntax& syntax, const Modulus& modulus) {
    if (!may_jump(syntax)) return;
    if (is_truth_value(syntax) && is_multiple(Expr(1), modulus)) return drop(syntax);
    if (syntax.kind == Syntax::Kind::call) return rewrite_call(syntax, modulus);
    if (syntax.kind == Syntax::Kind::product) return rewrite_product(syntax, modulus);
    const bool adds = syntax.kind == Syntax::Kind::sum || syntax.kind == Syntax::Kind::negation;
    for (Syntax& child : syntax.children) rewrite(child, adds ? modulus : std::nullopt);
  }

  [[nodiscard]] bool has_changed() const { return has_changed_; }

 private:
  static bool calls(const Syntax& syntax, std::initializer_list<std::string_view> functions) {
    return syntax.kind == Syntax::Kind::call && std::ranges::count(functions, syntax.text) != 0;
  }

  static bool is_rounding(const Syntax& syntax) {
    return calls(syntax, {"floor", "ceil", "round", "nint", "trunc"});
  }

  static bool is_multiple(const std::optional<Expr>& change, const Modulus& modulus) {
    const auto times = change && modulus ? (*change / *modulus).as_rational() : std::nullopt;
    return times && is_integer(*times);
  }

  [[nodiscard]] bool varies(const Syntax& syntax) const {
    return (syntax.kind == Syntax::Kind::name && syntax.text == variable_) ||
           std::ranges::any_of(syntax.children, [&](const Syntax& child) { return varies(child); });
  }

  [[nodiscard]] bool may_jump(const Syntax& syntax) const {
    if (syntax.kind == Syntax::Kind::comparison || is_rounding(syntax) ||
        calls(syntax, {"mod", "fmod", "frac", "if", "atan2"}))
      return varies(syntax);
    return std::ranges::any_of(syntax.children, [&](const Syntax& child) { return may_jump(child); });
  }

  void drop(Syntax& syntax) {
    syntax = {Syntax::Kind::number, "0", {}, syntax.begin, syntax.end};
    has_changed_ = true;
  }

  void keep_only(Syntax& syntax, std::size_t child, const Modulus& modulus) {
    Syntax kept = std::move(syntax.children[child]);
    syntax = std::move(kept);
    has_changed_ = true;
    rewrite(syntax, modulus);
  }

  void rewrite_product(Syntax& product, const Modulus& modulus) {
    std::vector<Syntax>& factors = product.children;
    Modulus inner = std::ranges::count_if(factors, [&](const Syntax& factor) { return varies(factor); }) == 1
                        ? modulus
                        : std::nullopt;
    for (const Syntax& factor : factors) {
      if (!inner || varies(factor)) continue;
      const auto value = value_of_(factor);
      const bool is_known = value && value->is_constant() && Real(*value).sign().value_or(0) != 0;
      inner = is_known ? Modulus(*inner / *value) : std::nullopt;
    }
    for (Syntax& factor : factors) rewrite(factor, inner);
  }

  void rewrite_choice(Syntax& choice, const Modulus& modulus) {
    std::vector<Syntax>& parts = choice.children;
    if (modulus && varies(parts[0])) {
      const auto then = value_of_(parts[1]);
      const auto otherwise = value_of_(parts[2]);
      if (then && otherwise && is_multiple(*then - *otherwise, modulus)) return keep_only(choice, 1, modulus);
    }
    rewrite(parts[0], std::nullopt);
    rewrite(parts[1], modulus);
    rewrite(parts[2], modulus);
  }

  // The numbers of arguments are known to be right.
  void rewrite_call(Syntax& call, const Modulus& modulus) {
    if (calls(call, {"if"})) return rewrite_choice(call, modulus);
    if (is_rounding(call) && is_multiple(Expr(1), modulus)) return drop(call);
    if ((calls(call, {"frac"}) && is_multiple(Expr(1), modulus)) ||
        (calls(call, {"mod", "fmod"}) && is_multiple(value_of_(call.children[1]), modulus)))
      return keep_only(call, 0, modulus);
    if (calls(call, {"atan2"}) && is_multiple(2 * fn::pi(), modulus)) {
      call.text = followed_atan2;
      has_changed_ = true;
    }
    Modulus period;
    if (calls(call, {"sin", "cos"})) period = 2 * fn::pi();
    if (calls(call, {"tan"})) period = fn::pi();
    if (calls(call, {"sinpi", "cospi"})) period = 2;
    for (Syntax& argument : call.children) rewrite(argument, period);
  }

  std::string_view variable_;
  const ValueOf& value_of_;
  bool has_changed_ = false;
};

}  // namespace

std::optional<Syntax> without_whole_turns(const Syntax& syntax, std::string_view variable, const Expr& period,
                                          const std::function<std::optional<Expr>(const Syntax&)>& value_of) {
  TurnRemover remover(variable, value_of);
  Syntax rewritten = syntax;
  remover.rewrite(rewritten, period);
  return remover.has_changed() ? std::optional(std::move(rewritten)) : std::nullopt;
}

}  // namespace rotcert::core
