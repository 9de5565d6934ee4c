#pragma once

#include <string>
#include <string_view>

namespace rotcert::core {

/// `toml` with each bare decimal value in quotes, line for line. A TOML parser would round 0.1 to a double and
/// refuse 1e400. Throws InputError, which names `file`, where a number seems to have a decimal comma.
std::string quote_numbers(std::string_view toml, const std::string& file);

}  // namespace rotcert::core
