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

struct SystemAccess {
  static const Description& open(const System& system) { return *system.description_; }
  static System wrap(Description description) { return System(std::move(description)); }
};

const Description& description_of(const System& system) { return SystemAccess::open(system); }

System to_system(Description description) { return SystemAccess::wrap(std::move(description)); }

}  // namespace rotcert::core
