#pragma once

#include "box.hpp"
#include "formula.hpp"

/// The only functions that put a value for a variable of the base. What is proved for almost every w says
/// nothing at one w, so each needs a reason of its own, and returns nothing without it.
namespace rotcert::checker {

/// The expression on a face of a box, if its `enclosure` there shows it to be regular. The result is then
/// defined on the whole face, and is the limit from inside.
std::optional<Expr> face_of(const Expr& expr, const Decorated& enclosure, Known known, const Span& span,
                            Side side);

/// What a claim about all points of a span says at one of them. It is empty if the subject is undefined there,
/// where nothing is claimed.
std::optional<Expr> claim_at(const Expr& subject, const Span& span, const Expr& place);

/// Whether the conditions of a domain hold at this value of the variable, throughout the box of the others.
Verdict holds_at(const std::vector<Inequality>& domain, Variable variable, const Expr& place,
                 const Box& others);

/// The limit of an expression as the variable tends to `place`, if it is proved to be defined and continuous in
/// the variable there, throughout the box of the others. It must be defined at points that tend to `place`.
std::optional<Expr> limit_at(const Expr& expr, Variable variable, const Expr& place, const Box& others);

/// Whether the form is 0 or undefined at this value. It only steers a search.
bool seems_special_at(const Expr& expr, Variable variable, const Expr& place);

}  // namespace rotcert::checker
