#pragma once

#include "io/system_text.hpp"

namespace rotcert::core {

/// The name of the fibre's coordinate: `variable` if that is given, else the only name without a value in a map
/// that has no x, else x. Throws InputError if it is not a name, or has another meaning.
std::string variable_of(const SystemText& system);

/// Whether a name is w, or w with a number, and the system has a base.
bool is_base_name(const SystemText& system, std::string_view name);

/// How the text was understood, where it could have meant something else.
std::vector<std::string> notes_on_text(const SystemText& system);

}  // namespace rotcert::core
