#include "system/description.hpp"

#include <algorithm>

namespace rotcert::core {

std::string Place::tell(std::string_view cause) const {
  std::string message = file;
  if (line != 0) message.append(file.empty() ? "line " : ":").append(std::to_string(line));
  if (!message.empty()) message += ": ";
  if (!key.empty()) message.append(key).append(": ");
  return message.append(cause);
}

void Place::fail(std::string_view cause) const { throw InputError(tell(cause)); }

const Entry* Table::find(std::string_view key) const {
  const auto found = std::ranges::find_if(entries, [&](const Entry& entry) { return entry.place.key == key; });
  return found == entries.end() ? nullptr : &*found;
}

std::vector<std::string> hypothesis_names() {
  return {"monotone", "degree-one", "domain", "determinant", "probabilities"};
}

}  // namespace rotcert::core
