#include "method/search/strategy.hpp"

#include <fmt/core.h>

#include "method/chain/proof/noise.hpp"
#include "method/chain/search/strategies.hpp"
#include "method/conjugacy/search/strategy.hpp"
#include "method/corrector/search/strategies.hpp"
#include "method/direct/search/skew.hpp"
#include "method/direct/search/strategy.hpp"
#include "method/mean/search/strategy.hpp"
#include "method/orbit/search/strategy.hpp"
#include "method/parts/search/strategy.hpp"
#include "method/search/race.hpp"
#include "method/tower/search/strategies.hpp"
#include "method/words/search/strategy.hpp"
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
    {Method::corrector, line_strategy},
    {Method::corrector, fourier_strategy},
    {Method::chain, chain_strategy},
    {Method::tower, one_floor_strategy},
    {Method::tower, words_strategy},
    {Method::tower, stepped_words_strategy},
    {Method::tower, plain_tower_strategy},
    {Method::tower, refined_tower_strategy},
    {Method::direct, direct_strategy},
    {Method::direct, skew_strategy},
});

std::string_view needs_of(Method method) {
  switch (method) {
    case Method::direct: return "a rotation, an exchange, a skew shift or one map";
    case Method::tower: return "a rotation by one angle, an exchange or a substitution";
    case Method::chain: return "a markov or expanding base, or an iid base with one finite or uniform variable";
    case Method::corrector: return "an iid or markov base";
    case Method::orbit: return "one map or a periodic base";
    case Method::conjugacy:
    case Method::automatic: break;
  }
  return "another base";
}

// Where a named method may find nothing at all, this gives a first crude enclosure by the others.
class Fallback final : public Strategy {
 public:
  explicit Fallback(const Model& model) : model_(model) {}

  bool improve(const Stage& stage) override {
    const bool has_cells = !exchanges_of(model_.base).empty() || skew_shift_of(model_.base) != nullptr;
    const Method method = has_cells                                 ? Method::direct
                          : substitution_of(model_.base) != nullptr ? Method::tower
                          : is_noise(model_.base)                   ? Method::corrector
                          : has_noise(model_.base)                  ? Method::chain
                                                                    : Method::orbit;
    stage.offer(race_to(model_, method, {1, stage.effort}, stage.job).best);
    return false;
  }

  [[nodiscard]] std::optional<double> rate() const override { return std::nullopt; }

 private:
  const Model& model_;
};

}  // namespace

Strategies strategies_for(const Model& model, Method method, Job& job, bool whole) {
  if (model.fold && method != Method::automatic && method != Method::corrector)
    throw HypothesisError(*model.fold);
  const bool can_count = has_lift_bounds(model);
  if (method == Method::chain && !has_noise(model.base))
    throw InputError(fmt::format("the method 'chain' needs {}", needs_of(method)));
  if (!can_count && !model.fold && method != Method::automatic && method != Method::corrector &&
      !(method == Method::conjugacy && mean_strategy(model))) {
    throw InputError(fmt::format(
        "the method '{}' needs a bounded displacement; the method 'corrector' does not", name_of(method)));
  }
  Strategies strategies;
  const auto add = [&](std::unique_ptr<Strategy> strategy) {
    if (strategy) strategies.push_back(std::move(strategy));
    return !strategies.empty();
  };
  if (!model.fold && (method == Method::automatic || method == Method::conjugacy)) {
    const bool is_rigid = add(mean_strategy(model));
    if (!is_rigid && can_count && !whole && add(parts_strategy(model, method))) return strategies;
    if (!is_rigid && can_count)
      add(method == Method::automatic ? conjugacy_strategy(model) : named_conjugacy_strategy(model, job));
    if (method == Method::conjugacy) add(std::make_unique<Fallback>(model));
  }
  for (const Maker& maker : makers) {
    if (method != Method::automatic && method != maker.method) continue;
    if (!can_count && maker.method != Method::corrector) continue;
    std::unique_ptr<Strategy> strategy = maker.make(model);
    // Of the methods that count, none beats fractions on the systems that they suit.
    const bool is_last = strategy && maker.method == Method::orbit;
    add(std::move(strategy));
    if (is_last) break;
  }
  if (strategies.empty())
    throw InputError(fmt::format("the method '{}' needs {}", name_of(method), needs_of(method)));
  return strategies;
}

}  // namespace rotcert::core
