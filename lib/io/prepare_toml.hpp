#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rotcert::core {

/// `toml`, line for line, with quotes round each bare decimal and each Greek key. A TOML parser would round 0.1
/// to a double, and refuse 1e400 and the key. Throws InputError, which names `file`, where a number seems to
/// have a decimal comma or a key has too many parts.
/// It also drops comments, which alone may hold damaged bytes, and makes no-break spaces plain. `notes` gets
/// what may have been misread.
std::string prepare_toml(std::string_view toml, const std::string& file, std::vector<std::string>& notes);

}  // namespace rotcert::core
