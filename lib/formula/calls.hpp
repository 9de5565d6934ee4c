#pragma once

#include "formula/meaning.hpp"

namespace rotcert::core {

/// Takes a domain condition, with words for it such as "a positive argument".
using Demand = std::function<void(const Expr& subject, Relation relation, std::string_view need)>;

/// Nothing if a function, by its plain name, takes this many arguments; otherwise how many it takes.
std::optional<std::string_view> arguments_needed(std::string_view function, std::size_t count);

/// The value of any function but `if`. It is right wherever the demands are met.
Expr value_of_call(std::string_view function, std::span<const Expr> arguments, const Demand& demand);

}  // namespace rotcert::core
