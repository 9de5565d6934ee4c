#pragma once

#include <span>

#include "formula/tokens.hpp"

namespace rotcert::core {

/// Throws InputError, with the spelling to use, for notations that are common elsewhere. None is guessed at:
/// 1/2pi means different things to different people.
void refuse_other_notations(std::string_view formula, std::span<const Token> tokens);

}  // namespace rotcert::core
