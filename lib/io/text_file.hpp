#pragma once

#include <filesystem>
#include <string>
#include "io/place.hpp"

namespace rotcert::core {

/// `bytes` as UTF-8 with \n line ends and no byte-order mark. Reads UTF-8, UTF-16 and UTF-32.
/// Throws InputError, which names `file`, for any other encoding.
std::string decode_text(std::string bytes, const std::string& file);

/// The same, but in a file that is not UTF-16 or UTF-32, a 0xff byte takes the place of each that is not UTF-8.
std::string decode_damaged_text(std::string bytes, const std::string& file);
inline constexpr char damaged_byte = '\xff';
[[noreturn]] void refuse_encoding(const Place& place, std::string_view encoding = "UTF-8");

/// The bytes of a file or a pipe. Throws InputError if it cannot be read or has more than `most_bytes`.
std::string read_bytes(const std::filesystem::path& file, std::size_t most_bytes);

}  // namespace rotcert::core
