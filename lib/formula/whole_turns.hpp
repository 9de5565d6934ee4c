#pragma once

#include "formula/meaning.hpp"

namespace rotcert::core {

/// A formula that equals `syntax` modulo the constant `period` wherever both are defined, with fewer jumps in
/// `variable`: steps 1 and 2 of "Jumps by whole turns" in docs/system-files.md. Nothing if no step applies.
/// `value_of` gives that of a part, if it has one.
std::optional<Syntax> without_whole_turns(const Syntax& syntax, std::string_view variable, const Expr& period,
                                          const std::function<std::optional<Expr>(const Syntax&)>& value_of);

}  // namespace rotcert::core
