#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace rotcert::core {

struct Fenced {
  /// With the other lines left empty, so that each keeps its number.
  std::string text;
  bool has_text_outside = false;
};

/// Nothing unless `text` has exactly one fenced block of Markdown, which need not be closed.
std::optional<Fenced> fenced_block(std::string_view text);

}  // namespace rotcert::core
