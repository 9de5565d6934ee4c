#pragma once

#include "formula/meaning.hpp"
#include "system/description.hpp"

namespace rotcert::core {

/// The value of each parameter. The one named `free`, if any, stands for Variable::parameter, and the
/// conditions under which those that use it are defined go to `conditions`.
Scope resolve_parameters(const Description& description, std::string_view free = {},
                         std::vector<DomainCondition>* conditions = nullptr);

/// A number that is typed beside a system. `key` names it in an error.
Real read_number(std::string_view key, const Number& number, const Scope& parameters = {});

/// A value for a parameter that a study varies. It may not use the parameters, even one that shadows e.
Real read_varied(const Number& number, const Description& description);

/// The parameters that are declared, and the names that formulas use without a declaration.
std::vector<std::string> parameter_names(const Description& description);

}  // namespace rotcert::core
