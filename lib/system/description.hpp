#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rotcert/error.hpp"
#include "rotcert/system.hpp"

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

/// A formula as typed, or a list.
struct Entry {
  Place place;
  std::string text;
  std::optional<std::vector<Entry>> items{};
};

struct Table {
  Place place;
  /// In the order typed. Each entry's key is in its place.
  std::vector<Entry> entries;

  [[nodiscard]] const Entry* find(std::string_view key) const;
};

/// A system as typed.
struct Description {
  std::string name;
  Table parameters;
  std::optional<Table> base;
  Table fibre;
  /// Parameters that were set but not declared. Some formula must use each, or it is a misspelling.
  std::vector<std::string> undeclared;
  /// Parameters that a study varies, which closed forms must not rest on.
  std::vector<std::string> varied;
  /// Hypotheses that may be assumed.
  std::vector<std::string> assumable;
};

const Description& description_of(const System& system);
System to_system(Description description);

}  // namespace rotcert::core
