#pragma once

#include <optional>
#include <vector>

#include "io/place.hpp"

namespace rotcert::core {

/// A formula as typed, a list, or a table within a table.
struct Entry {
  Place place;
  std::string text;
  std::optional<std::vector<Entry>> items{};
  /// The items are then its entries, each with its key in its place.
  bool is_table = false;
};

struct Table {
  Place place;
  /// In the order typed. Each entry's key is in its place.
  std::vector<Entry> entries;

  [[nodiscard]] const Entry* find(std::string_view key) const;
};

/// What a system file says, before any of it is given a meaning.
struct SystemText {
  std::string name;
  Table parameters;
  std::optional<Table> base;
  Table fibre;
  /// How the file was read, where it could have meant something else.
  std::vector<std::string> notes{};
};

}  // namespace rotcert::core
