#pragma once

#include "formula.hpp"

/// The names of functions, in the spellings of several languages.
namespace rotcert::checker {

/// Only these names are reserved. The further functions may share theirs with parameters.
bool is_basic_function(const std::string& name);

/// The operation that a call stands for. `typed` may start with the name of a library. Empty if there is none.
std::optional<Syntax> call_of(const std::string& typed, std::vector<Syntax> arguments);

}  // namespace rotcert::checker
