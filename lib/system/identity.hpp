#pragma once

#include <atomic>
#include <cstdint>

namespace rotcert::core {

/// Tells its owner from every other object, copies and later ones at the same address included.
class Identity {
 public:
  using Number = std::uint64_t;

  Identity() = default;
  Identity(const Identity& /*other*/) noexcept {}
  Identity& operator=(const Identity& other) noexcept {
    if (this != &other) number_ = next();
    return *this;
  }
  ~Identity() = default;

  [[nodiscard]] Number number() const { return number_; }

 private:
  static Number next() {
    static std::atomic<Number> last = 0;
    return ++last;
  }

  Number number_ = next();
};

}  // namespace rotcert::core
