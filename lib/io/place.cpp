#include "io/place.hpp"

namespace rotcert::core {

std::string Place::tell(std::string_view cause) const {
  std::string message = file;
  if (line != 0) message.append(file.empty() ? "line " : ":").append(std::to_string(line));
  if (!message.empty()) message += ": ";
  if (!key.empty()) message.append(key).append(": ");
  return message.append(cause);
}

void Place::fail(std::string_view cause) const { throw InputError(tell(cause)); }

}  // namespace rotcert::core
