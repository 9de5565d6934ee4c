#pragma once

#include <string_view>

#include "rotcert/control.hpp"

namespace rotcert::cli {

enum class Exit { done = 0, refuted = 1, bad_input = 2, stopped_short = 3, internal_error = 4 };

/// Stops at the first Ctrl-C or SIGTERM, and shows progress if standard error is a terminal.
Control terminal_control();

/// Clears the progress line and writes to standard output. Throws InputError if that fails.
void print(std::string_view text);
/// Clears the progress line and writes `message` to standard error as one line, whatever it holds.
/// `help` follows as it stands, so it must hold no text from the user.
void complain(std::string_view message, std::string_view help = {});

}  // namespace rotcert::cli
