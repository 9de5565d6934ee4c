#pragma once

#include <span>
#include <string>
#include <string_view>

namespace rotcert::core {

std::string lower_case(std::string_view text);
/// Without its outer blanks.
std::string trimmed(std::string_view text);

/// "; did you mean 'x'?" if one of `known` is close to `typed`, and otherwise a list of them if that is short.
std::string suggestion(std::string_view typed, std::span<const std::string> known);

/// At most a line of `text`, in quotes, for a message.
std::string in_quotes(std::string_view text);

/// Whether there is a digit at this byte, which may be past the end.
bool is_digit(std::string_view text, std::size_t at);
/// The bytes of the name that `text` starts with; 0 if there is none.
std::size_t name_length(std::string_view text);
/// Whether the whole of `text` would be read as one name.
bool is_name(std::string_view text);

/// `character` is the bytes of one character in UTF-8.
unsigned code_point_of(std::string_view character);

constexpr bool is_continuation_byte(char byte) { return (byte & '\xc0') == '\x80'; }

}  // namespace rotcert::core
