#pragma once

#include "job/job.hpp"
#include "method/proof/proved_enclosure.hpp"

namespace rotcert::core {

/// A strategy that is forecast to need this many times the present effort is no rival to one that may succeed
/// at once.
inline constexpr double far_from_goal = 64;

/// What a strategy is asked for in one stage.
struct Stage {
  /// In nominal nanoseconds.
  double effort = 0;
  /// There is no need to go below this width.
  Rational width;
  Job& job;
  /// Takes each enclosure as it is proved.
  std::function<void(const ProvedEnclosure&)> offer;
  /// The effort in which another strategy is forecast to reach the width.
  double rival_effort = std::numeric_limits<double>::infinity();
  /// For all stages together.
  double most_effort = std::numeric_limits<double>::infinity();
  /// Of the best enclosure so far.
  Rational best_width = 1;
};

/// One way to turn effort into enclosures. It may learn from its earlier stages.
class Strategy {
 public:
  Strategy() = default;
  Strategy(const Strategy&) = delete;
  Strategy& operator=(const Strategy&) = delete;
  virtual ~Strategy() = default;

  /// Spends about the stage's effort. Returns false if more effort would be of no use.
  virtual bool improve(const Stage& stage) = 0;

  /// The p for which the width falls like effort^-p. Nothing for a strategy that either succeeds at once or
  /// gains little: that kind is tried in every stage.
  [[nodiscard]] virtual std::optional<double> rate() const = 0;

  /// For one without a rate: whether it expects to succeed, so that slow rivals should wait.
  [[nodiscard]] virtual bool is_closing_in() const { return false; }

  /// What has held it back, as a sentence; may be empty.
  [[nodiscard]] virtual std::string obstacle() const { return {}; }
};

using Strategies = std::vector<std::unique_ptr<Strategy>>;

/// The strategies of `method` for this model, which must outlive them. Throws InputError if it has none.
/// With `whole`, a rational angle is not taken part by part.
Strategies strategies_for(const Model& model, Method method, Job& job, bool whole = false);

}  // namespace rotcert::core
