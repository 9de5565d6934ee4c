#pragma once

#include <string>
#include <string_view>

/// Text from users passes through here on its way out, so that it can neither forge a line nor steer a
/// terminal.
namespace rotcert::core {

/// Removes the first character of `text`, which is not empty. A byte that is not UTF-8 gives U+FFFD.
char32_t take_character(std::string_view& text);

/// As in "<U+001B>".
std::string code_point_text(char32_t character);

/// One line of UTF-8. Tabs and line ends become blanks, and other control characters their code points.
std::string printable(std::string_view text);

/// The first `most` characters of that line, and "..." if there are more.
std::string shortened(std::string_view text, std::size_t most);

/// The same JSON value, with escapes for the control characters that JSON lets stand.
std::string printable_json(std::string_view json);

}  // namespace rotcert::core
