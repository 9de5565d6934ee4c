#include "io/markdown_fence.hpp"
#include <algorithm>
#include "io/text.hpp"

namespace rotcert::core {

std::optional<Fenced> fenced_block(std::string_view text) {
  Fenced block;
  int fences = 0;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    const std::string content = trimmed(line);
    if (content.starts_with("```") || content.starts_with("~~~")) {
      ++fences;
    } else if (fences == 1) {
      block.text += line;
    } else if (!content.empty()) {
      block.has_text_outside = true;
    }
    block.text += '\n';
  }
  return fences == 1 || fences == 2 ? std::optional(std::move(block)) : std::nullopt;
}

}  // namespace rotcert::core
