#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/text.hpp"

namespace rotcert::core {

/// The plain name of a function typed in any letter case or under a common alias (arctan, ln).
std::optional<std::string> function_named(std::string_view typed);
std::vector<std::string> function_names();
/// Only the names of these are reserved: stored systems may have parameters that are named like the others.
bool is_basic_function(std::string_view typed);
/// What programs print in place of a finite number.
bool is_no_number(std::string_view typed);
/// Whether a name is one of those for π, which no parameter may take.
bool is_pi(std::string_view name);

/// For a function or a name that is common elsewhere but not built in: what to write, after a semicolon.
std::optional<std::string> advice_on_name(std::string_view typed);

}  // namespace rotcert::core
