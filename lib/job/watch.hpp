#pragma once

#include <cstddef>
#include <functional>

namespace rotcert::core {

/// While it lives, long work with formulas on this thread calls `look` every few milliseconds. `look` may throw
/// to end that work. An empty one lets it run undisturbed.
class Watch {
 public:
  using Look = std::function<void()>;

  explicit Watch(Look look);
  ~Watch();
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;

  /// Counts work, in units of about a microsecond.
  static void spend(std::size_t units);
  /// That of the innermost watch on this thread, to hand on to other threads.
  static Look current();

 private:
  Look look_;
  const Watch* outer_;
};

}  // namespace rotcert::core
