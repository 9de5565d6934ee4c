#pragma once

#include <map>
#include <string>

#include "formula/real.hpp"
#include "formula/syntax.hpp"

namespace rotcert::core {

/// What the names in a formula stand for, beyond pi, e and golden.
using Scope = std::map<std::string, Expr, std::less<>>;

enum class Relation { not_negative, positive, not_zero };

/// A function in a formula is defined only where `subject` satisfies `relation`.
struct DomainCondition {
  /// It is 1 in the branches of an `if` that do not use the function.
  Expr subject;
  Relation relation = Relation::not_negative;
  /// Such as "sqrt(w - 2) needs an argument that is not negative".
  std::string demand;
};

struct Meaning {
  /// Right wherever the conditions hold.
  Expr value;
  std::vector<DomainCondition> conditions;
};

/// A call that cannot be typed: atan2 on whichever branch is convenient.
inline constexpr std::string_view followed_atan2 = "followed atan2";

struct AngleCall {
  Expr y;
  Expr x;
  /// 1 where the call is used, else 0.
  Expr reached;
  /// Whether whole turns may be added.
  bool is_followed = false;
};

/// Writes atan2 in a way that suits the range of its arguments.
using AngleForm = std::function<Expr(const AngleCall&)>;

/// `syntax` is `formula` or a part of it. Throws InputError for unknown names, and for constants that are
/// outside a domain; the conditions that are left vary or are undecided.
Meaning meaning_of(const Syntax& syntax, std::string_view formula, const Scope& scope,
                   const AngleForm& angle_form = {});

/// Throws InputError unless the formula is a constant that is proved to be defined.
Real constant_of(std::string_view formula, const Scope& scope = {});

/// Whether it is a comparison, or a product of them.
bool is_truth_value(const Syntax& syntax);

/// Every name in `syntax` that is not a function.
std::vector<std::string> names_in(const Syntax& syntax);

bool satisfies(int sign, Relation relation);

}  // namespace rotcert::core
