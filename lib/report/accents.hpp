#pragma once

#include <string>

namespace rotcert::core {

/// A Latin or Greek letter, followed by the combining marks that Unicode splits from it, innermost first.
/// Any other character is left whole, as is one with a mark that LaTeX cannot draw.
std::u32string decomposed(char32_t character);

}  // namespace rotcert::core
