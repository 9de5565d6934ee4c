#pragma once

#include <string>

#include "rotcert/certify.hpp"

namespace rotcert {

enum class Format { text, json, latex };

/// What the program prints for a result. LaTeX is a theorem with the system and the bounds.
[[nodiscard]] std::string report(const Certified& result, Format format = Format::text);

}  // namespace rotcert
