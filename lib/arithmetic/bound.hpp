#pragma once

#include <concepts>

namespace rotcert::core {

/// A value that is at most the true one.
template <std::copyable T>
struct Lower {
  T value{};
  bool operator==(const Lower&) const = default;
};

/// A value that is at least the true one.
template <std::copyable T>
struct Upper {
  T value{};
  bool operator==(const Upper&) const = default;
};

template <std::copyable T>
struct Bounds {
  Lower<T> lower;
  Upper<T> upper;
  bool operator==(const Bounds&) const = default;
};

enum class Round { down, up };

}  // namespace rotcert::core
