#include "io/prepare_toml.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <array>
#include "io/decimal_text.hpp"
#include "io/place.hpp"
#include "io/text.hpp"
#include "io/text_file.hpp"

namespace rotcert::core {
namespace {

// toml++ recurses once for each part of a dotted key, with no limit of its own.
constexpr std::ptrdiff_t most_key_parts = 100;
constexpr std::size_t longest_plain_number = 20;

// The length of the string that `text` starts with. One that does not end is left for the parser to refuse.
std::size_t string_length(std::string_view text) {
  const char mark = text.front();
  const std::string fence(text.starts_with(std::string(3, mark)) ? 3 : 1, mark);
  for (std::size_t at = fence.size(); at < text.size(); ++at) {
    if (mark == '"' && text[at] == '\\') {
      ++at;
    } else if (text.substr(at).starts_with(fence)) {
      return fence.size() == 1 ? at + 1 : std::min(text.find_first_not_of(mark, at), text.size());
    }
  }
  return text.size();
}

// "0,1, 0,45" and "0,1; 0,45": whole numbers in tight pairs, with a wider gap between the pairs.
bool has_decimal_commas(std::string_view list) {
  if (list.find_first_not_of("0123456789+-,; \t\n") != std::string_view::npos) return false;
  std::size_t commas = 0;
  for (std::size_t at = list.find_first_of(",;"); at < list.size() - 1; at = list.find_first_of(",;", at + 1)) {
    const bool tight = list[at] == ',' && is_digit(list, at + 1);
    if (tight != (commas++ % 2 == 0)) return false;
  }
  return commas >= 3 && commas % 2 == 1;
}

// "0,1,0,45": an even number of whole numbers with no gap at all.
bool could_have_decimal_commas(std::string_view list) {
  if (list.find_first_not_of("0123456789+-,") != std::string_view::npos) return false;
  std::size_t commas = 0;
  for (std::size_t at = list.find(','); at != std::string_view::npos; at = list.find(',', at + 1)) {
    if (commas++ % 2 == 0 && !is_digit(list, at + 1)) return false;
  }
  return commas >= 3 && commas % 2 == 1;
}

// The length of the no-break space that `text` starts with, or 0.
std::size_t hard_space_length(std::string_view text) {
  constexpr auto spaces = std::to_array<std::string_view>({"\u00a0", "\u2007", "\u2009", "\u202f"});
  const auto* const found =
      std::ranges::find_if(spaces, [&](std::string_view space) { return text.starts_with(space); });
  return found == spaces.end() ? 0 : found->size();
}

std::string_view first_word_of(std::string_view text) {
  text = text.substr(0, text.find_first_of(" \t\n,[]{}#=\"'"));
  std::size_t length = 0;
  while (length < text.size() && hard_space_length(text.substr(length)) == 0) ++length;
  return text.substr(0, length);
}

class Scanner {
 public:
  Scanner(std::string_view toml, const std::string& file, std::vector<std::string>& notes)
      : rest_(toml), place_{file, 1, ""}, notes_(notes) {}

  std::string whole() {
    while (!rest_.empty()) {
      const char next = rest_.front();
      if (next == '#') {
        rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
      } else if (const std::size_t length = hard_space_length(rest_); length > 0) {
        rest_.remove_prefix(length);
        output_ += ' ';
      } else if (next == ' ' || next == '\t' || next == '\n') {
        if (next == '\n') key_parts_ = 0;
        copy(1);
      } else {
        token();
      }
    }
    return std::move(output_);
  }

 private:
  void copy(std::size_t length) {
    const std::string_view part = rest_.substr(0, length);
    const std::size_t damage = part.find(damaged_byte);
    place_.line += static_cast<std::size_t>(std::ranges::count(part.substr(0, damage), '\n'));
    if (damage != std::string_view::npos) refuse_encoding(place_);
    output_ += part;
    rest_.remove_prefix(part.size());
  }

  [[noreturn]] void refuse_comma() const {
    place_.fail("this looks like a decimal comma; write numbers with a point, as in 0.5");
  }

  void token() {
    const char next = rest_.front();
    const bool is_value = expects_value_;
    expects_value_ = next == '=' || (next == '[' && is_value) || (next == ',' && lists_ > 0);
    if (next == '"' || next == '\'') return copy(string_length(rest_));
    if (next == '[' && is_value) {
      ++lists_;
      const std::string_view inside = rest_.substr(1, rest_.find_first_of("[]", 1) - 1);
      if (!inside.empty() && has_decimal_commas(inside)) refuse_comma();
      if (last_key_ == "values" && could_have_decimal_commas(inside)) {
        notes_.push_back(
            fmt::format("The values on line {} are read as {} whole numbers. If their commas are decimal "
                        "commas, write points.",
                        place_.line, std::ranges::count(inside, ',') + 1));
      }
    }
    if (next == ']' && lists_ > 0) --lists_;
    const std::string_view word = first_word_of(rest_);
    if (word.empty()) return copy(1);
    if (word.find(damaged_byte) != std::string_view::npos) refuse_encoding(place_);
    if (!is_value || lists_ > 0) last_key_ = lower_case(word);
    is_value ? value(word) : key(word);
  }

  void quote(std::string_view word, std::string_view text) {
    rest_.remove_prefix(word.size());
    output_.append("\"").append(text).append("\"");
  }

  // In a list, what stands where a value would may be a key of an inline table.
  void copy_bare(std::string_view word) {
    if ((key_parts_ += std::ranges::count(word, '.')) > most_key_parts) place_.fail("a key has too many parts");
    copy(word.size());
  }

  void key(std::string_view word) {
    const bool is_greek = is_name(word) && word.find_first_of("\xce\xcf") != std::string_view::npos;
    is_greek ? quote(word, word) : copy_bare(word);
  }

  void value(std::string_view word) {
    std::string digits(word);
    std::erase(digits, '_');
    // Large tables are mostly small whole numbers, which need no parsing to be known.
    const bool is_whole = !digits.empty() && digits.size() < longest_plain_number &&
                          digits.find_first_not_of("0123456789") == std::string::npos;
    if (!is_whole && !at_place(place_, [&] { return split_decimal(digits); })) return copy_bare(word);
    quote(word, digits);
    // In a list, 0,05 can be nothing else.
    if (!is_digit(rest_, 1) || rest_[0] != ',') return;
    if (lists_ == 0 || (rest_[1] == '0' && is_digit(rest_, 2))) refuse_comma();
  }

  std::string_view rest_;
  Place place_;
  std::vector<std::string>& notes_;
  std::string output_;
  std::string last_key_;
  bool expects_value_ = false;
  std::size_t lists_ = 0;
  /// On this line.
  std::ptrdiff_t key_parts_ = 0;
};

}  // namespace

std::string prepare_toml(std::string_view toml, const std::string& file, std::vector<std::string>& notes) {
  return Scanner(toml, file, notes).whole();
}

}  // namespace rotcert::core
