#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace rotcert::core {

/// The plain name of a function typed in any letter case or under a common alias (arctan, ln).
std::optional<std::string> function_named(std::string_view typed);
std::vector<std::string> function_names();
/// Whether a name is one of those for π, which no parameter may take.
bool is_pi(std::string_view name);

/// For a function or a name that is common elsewhere but not built in: what to write, after a semicolon.
std::optional<std::string> advice_on_name(std::string_view typed);

std::string lower_case(std::string_view text);
/// Without its outer blanks.
std::string trimmed(std::string_view text);

/// "; did you mean 'x'?" if one of `known` is close to `typed`, and otherwise a list of them if that is short.
std::string suggestion(std::string_view typed, std::span<const std::string> known);

}  // namespace rotcert::core
