#pragma once

#include "method/search/strategy.hpp"

namespace rotcert::core {

/// Conjugacies, graphs and reductions. It looks at the model only once it has the effort for a first orbit.
/// Null if the base rules the method out.
std::unique_ptr<Strategy> conjugacy_strategy(const Model& model);

/// The same for a user who has named the method. Throws InputError with the reason if it does not apply.
std::unique_ptr<Strategy> named_conjugacy_strategy(const Model& model, Job& job);

}  // namespace rotcert::core
