#pragma once

#include <concepts>
#include <string>
#include <string_view>

#include "rotcert/error.hpp"

namespace rotcert::core {

/// Where something was typed. Any part may be missing.
struct Place {
  std::string file;
  std::size_t line = 0;
  std::string key;

  /// "file:line: key: cause".
  [[nodiscard]] std::string tell(std::string_view cause) const;
  [[noreturn]] void fail(std::string_view cause) const;
};

/// Runs `work`, and puts `place` before the message of any input error that it throws.
template <std::invocable Work>
decltype(auto) at_place(const Place& place, const Work& work) {
  try {
    return work();
  } catch (const HypothesisError& error) {
    throw HypothesisError(place.tell(error.what()), error.hypothesis(), error.status());
  } catch (const InputError& error) {
    place.fail(error.what());
  }
}

}  // namespace rotcert::core
