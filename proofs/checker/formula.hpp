#pragma once

#include <set>
#include <string_view>

#include "box.hpp"

namespace rotcert::checker {

/// A number, a name, or an operation on `parts`. Operations are the functions, the comparisons, "^", and "+"
/// and "*" of any number of parts, with "-" and "/" for the negative and the inverse of one.
struct Syntax {
  enum class Kind { number, name, operation };
  Kind kind = Kind::operation;
  std::string text;
  std::vector<Syntax> parts{};
};

/// Throws a Rejection unless the text is a formula.
Syntax parse(std::string_view formula);
/// Whether a parameter may have this name.
bool is_free_name(std::string_view name);
void gather_names(const Syntax& syntax, std::set<std::string>& names);
std::string lower_case(std::string text);
/// A decimal number, with an optional sign and exponent.
Rational read_decimal(std::string_view text);

using Scope = std::map<std::string, Expr>;

/// subject >= 0, or subject > 0.
struct Inequality {
  Expr subject;
  Relation relation = Relation::not_negative;
};

/// Says that the condition holds wherever each of the tests, taken in order, is 1.
Inequality where_used(const std::vector<Expr>& tests, Inequality condition);

/// The formula is defined, and equals the result, wherever the inequalities that are added to `domain` hold.
/// Each of those is defined wherever the ones before it hold.
///
/// If the formula is read on a `box`, an atan2 that keeps off its cut there is written without a switch.
Expr meaning(const Syntax& syntax, const Scope& scope, std::vector<Inequality>& domain,
             const Box* box = nullptr);
/// Whether the name has a value in every scope.
bool is_named_constant(const std::string& name);

/// A formula after steps 1 and 2 of "Jumps by whole turns".
struct Congruent {
  Expr value;
  /// If not, it equals the formula.
  bool may_differ = false;
  /// Whether an atan2 that is to be followed still has its cut.
  bool has_cut = false;
};

/// Differs from the formula by a whole multiple of the constant `modulus`, at each x of the box and almost
/// every w. The formula must be defined there.
Congruent meaning_modulo(const Syntax& syntax, const Expr& modulus, const Scope& scope, const Box& box);

}  // namespace rotcert::checker
