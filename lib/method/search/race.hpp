#pragma once

#include "method/outcome.hpp"
#include "method/search/strategy.hpp"

namespace rotcert::core {

/// Gives the strategies more and more effort, most of it to the one that is ahead, until the goal is met.
/// Unless the job is stopped, every choice depends on nominal effort alone, so the outcome is reproducible.
/// `on_best` sees each enclosure that is narrower than those before; it should allow the job to stop.
Outcome race(const Strategies& strategies, const Goal& goal, Job& job,
             const std::function<void(const ProvedEnclosure&)>& on_best);

/// A race inside a strategy, on a model that is taken whole. It throws Stopped if the job is.
Outcome race_to(const Model& model, Method method, const Goal& goal, Job& job,
                const std::function<void(const ProvedEnclosure&)>& on_best = {});

/// Minus infinity unless the value is positive.
double log2_of(const Rational& value);

}  // namespace rotcert::core
