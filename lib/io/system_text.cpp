#include "io/system_text.hpp"

#include <algorithm>

namespace rotcert::core {

const Entry* Table::find(std::string_view key) const {
  const auto found = std::ranges::find_if(entries, [&](const Entry& entry) { return entry.place.key == key; });
  return found == entries.end() ? nullptr : &*found;
}

}  // namespace rotcert::core
