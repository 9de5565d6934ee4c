#pragma once

#include <set>
#include <string_view>

#include "evaluator.hpp"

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
Expr meaning(const Syntax& syntax, const Scope& scope, std::vector<Inequality>& domain);

}  // namespace rotcert::checker
