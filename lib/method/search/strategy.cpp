#include "method/search/strategy.hpp"

#include <fmt/core.h>

#include "method/chain/search/strategies.hpp"
#include "method/direct/search/strategy.hpp"
#include "method/orbit/search/strategy.hpp"
#include "method/tower/search/strategies.hpp"
#include "system/names.hpp"

namespace rotcert::core {
namespace {

struct Maker {
  Method method;
  /// Returns null if the strategy does not suit the model.
  std::unique_ptr<Strategy> (*make)(const Model&);
};

constexpr auto makers = std::to_array<Maker>({
    {Method::orbit, orbit_strategy},
    {Method::chain, common_marks_strategy},
    {Method::chain, chain_strategy},
    {Method::tower, one_floor_strategy},
    {Method::tower, plain_tower_strategy},
    {Method::tower, refined_tower_strategy},
    {Method::direct, direct_strategy},
});

std::string_view needs_of(Method method) {
  switch (method) {
    case Method::direct: return "a rotation, an exchange or one map";
    case Method::tower: return "a rotation by one angle, or an exchange";
    case Method::chain: return "an iid, markov or expanding base";
    case Method::orbit: return "one map or a periodic base";
    case Method::automatic: break;
  }
  return "another base";
}

}  // namespace

Strategies strategies_for(const Model& model, Method method) {
  Strategies strategies;
  for (const Maker& maker : makers) {
    if (method != Method::automatic && method != maker.method) continue;
    if (auto strategy = maker.make(model)) strategies.push_back(std::move(strategy));
    // Nothing beats fractions on the systems that they suit.
    if (maker.method == Method::orbit && !strategies.empty()) break;
  }
  if (strategies.empty())
    throw InputError(fmt::format("the method '{}' needs {}", name_of(method), needs_of(method)));
  return strategies;
}

}  // namespace rotcert::core
