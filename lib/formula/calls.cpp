#include "formula/calls.hpp"
#include <numeric>
#include "formula/functions.hpp"

namespace rotcert::core {
namespace {

Expr ceiling_of(const Expr& a) { return -fn::floor(-a); }

// The odd function that is `on_the_right` from 0 on.
template <std::invocable<const Expr&> Function>
Expr made_odd(const Expr& a, const Function& on_the_right) {
  return fn::select(fn::step(a), on_the_right(a), -on_the_right(-a));
}

std::optional<Expr> stepped(std::string_view function, const Expr& a) {
  if (function == "floor") return fn::floor(a);
  if (function == "frac") return fn::frac(a);
  if (function == "ceil") return ceiling_of(a);
  if (function == "sign") return fn::step(a) - fn::step(-a);
  if (function == "trunc") return made_odd(a, fn::floor);
  if (function == "nint") return made_odd(a, [](const Expr& size) { return fn::floor(size + ratio(1, 2)); });
  // The first rises on reaching 3/2, 7/2, ..., and the second on leaving 1/2, 5/2, ...
  if (function == "round") return fn::floor(a / 2 + ratio(1, 4)) + ceiling_of(a / 2 - ratio(1, 4));
  return std::nullopt;
}

std::optional<Expr> circular(std::string_view function, const Expr& a, const Demand& demand) {
  if (function == "sinpi") return fn::sine(a / 2);
  if (function == "cospi") return fn::cosine(a / 2);
  if (function == "atan") return fn::atan(a);
  if (function == "asin" || function == "acos") {
    for (const Expr& room : {1 - a, 1 + a}) demand(room, Relation::not_negative, "an argument from -1 to 1");
    const Expr half_turns = fn::angle(fn::sqrt((1 - a) * (1 + a)), a);
    return fn::pi() * (function == "acos" ? half_turns : ratio(1, 2) - half_turns);
  }
  if (function != "sin" && function != "cos" && function != "tan") return std::nullopt;
  const Expr turns = a / (2 * fn::pi());
  if (function != "tan") return function == "sin" ? fn::sine(turns) : fn::cosine(turns);
  demand(fn::cosine(turns), Relation::not_zero, "an argument that is not at a pole");
  return fn::sine(turns) / fn::cosine(turns);
}

Expr of_one_argument(std::string_view function, const Expr& a, const Demand& demand) {
  if (function == "sqrt") {
    demand(a, Relation::not_negative, "an argument that is not negative");
    return fn::sqrt(a);
  }
  if (function == "log") {
    demand(a, Relation::positive, "a positive argument");
    return fn::log(a);
  }
  if (function == "abs") return fn::abs(a);
  if (function == "exp") return fn::exp(a);
  if (function == "sinh") return (fn::exp(a) - fn::exp(-a)) / 2;
  if (function == "cosh") return (fn::exp(a) + fn::exp(-a)) / 2;
  // With a only once, its enclosures are tight.
  if (function == "tanh") return 1 - 2 / (fn::exp(2 * a) + 1);
  if (auto value = stepped(function, a)) return *std::move(value);
  return circular(function, a, demand).value();
}

}  // namespace

std::optional<std::string_view> arguments_needed(std::string_view function, std::size_t count) {
  const auto unless = [](bool fits, std::string_view needed) {
    return fits ? std::nullopt : std::optional(needed);
  };
  if (function == "min" || function == "max") return unless(count >= 2, "two or more arguments");
  if (function == "mod") return unless(count == 2 || count == 3, "two arguments, and perhaps an offset");
  if (function == "fmod" || function == "atan2") return unless(count == 2, "two arguments");
  return unless(count == 1 || (function == "sign" && count == 2), "one argument");
}

Expr value_of_call(std::string_view function, std::span<const Expr> arguments, const Demand& demand) {
  const Expr& a = arguments.front();
  if (arguments.size() == 1) return of_one_argument(function, a, demand);
  const Expr& b = arguments[1];
  if (function == "min" || function == "max")
    return std::accumulate(arguments.begin() + 1, arguments.end(), a, function == "min" ? fn::min : fn::max);
  if (function == "sign") return fn::abs(a) * (2 * fn::step(b) - 1);
  if (function == "atan2") {
    demand(a * a + b * b, Relation::not_zero, "arguments that are not both 0");
    return fn::atan2(a, b);
  }
  demand(b, Relation::not_zero, "a divisor that is not 0");
  if (function == "fmod") return b * made_odd(a / b, fn::frac);
  if (function != "mod") throw std::logic_error("unknown function");
  const Expr offset = arguments.size() == 3 ? arguments[2] : 0;
  return offset + b * fn::frac((a - offset) / b);
}

}  // namespace rotcert::core
