#pragma once

#include <span>
#include <string>

#include "rotcert/certify.hpp"

namespace rotcert::core {

/// "given", "standard" or "Q,ALPHA", as --lift takes it.
std::string name_of(const Lift& lift);
std::string_view name_of(Stop stop);

/// "[lower, upper]".
std::string text_of(const Enclosure& enclosure);
std::string text_of(const Certified& result);

/// One line of a report: a label in a column of its own, then the value.
std::string labelled(std::string_view label, std::string_view value);
/// The lines that end every report: what was assumed, and the notes.
std::string caveats(std::span<const std::string> assumptions, std::span<const std::string> notes);

/// Empty if there is no certificate.
std::string certificate_line(std::string_view sha256);

std::string joined(std::span<const std::string> parts, std::string_view separator);

}  // namespace rotcert::core
