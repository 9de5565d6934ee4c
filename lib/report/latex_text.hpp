#pragma once

#include <string>
#include <string_view>

/// Both give ASCII that LaTeX sets with no package. A character that its own fonts lack appears as its code
/// point.
namespace rotcert::core {

/// Text, as it stands.
std::string latex_text(std::string_view text);
/// One character of a name, for math mode. Different letters look different.
std::string latex_letter(char32_t letter);

}  // namespace rotcert::core
