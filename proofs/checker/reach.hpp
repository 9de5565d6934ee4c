#pragma once

#include <mutex>

#include "system.hpp"

namespace rotcert::checker {

/// Proved bounds on the one map of a continuous base, for cells on which its enclosure is of no use. They are
/// found when they are first needed, by any thread.
class Reach {
 public:
  explicit Reach(const System& system) : system_(system) {}

  /// The part of `range` in which F_w(x) can lie, for almost every w and every x in [0, 1).
  [[nodiscard]] Interval clamped(const Interval& range) const;

 private:
  const System& system_;
  mutable std::mutex mutex_;
  mutable std::optional<Interval> bounds_;
};

}  // namespace rotcert::checker
