#include "io/text_file.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "io/place.hpp"

namespace rotcert::core {
namespace {

using namespace std::string_view_literals;

// Without a mark, an ASCII first character gives UTF-16 away by its zero byte.
const char* encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe") || (bytes.size() > 1 && bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff") || (bytes.size() > 1 && bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return "UTF-8";
}

std::size_t last_line_of(std::string_view text) {
  return 1 + static_cast<std::size_t>(std::ranges::count(text, '\n'));
}

std::string to_utf8(std::string& bytes, const std::string& file, bool keeps_damage) {
  const char* encoding = encoding_of(bytes);
  std::string text(2 * bytes.size() + 4, '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    Place{file, 0, ""}.fail(fmt::format("this system cannot read {}", encoding));
  iconv(converter, &in, &in_left, &out, &out_left);
  while (in_left != 0 && keeps_damage && encoding == "UTF-8"sv) {
    *out++ = damaged_byte;
    --out_left;
    ++in;
    --in_left;
    iconv(converter, &in, &in_left, &out, &out_left);
  }
  iconv_close(converter);
  text.resize(text.size() - out_left);
  if (in_left != 0) refuse_encoding({file, last_line_of(text), ""}, encoding);
  return text;
}

std::string with_plain_lines(std::string_view rest, const std::string& file) {
  while (rest.starts_with("\xef\xbb\xbf")) rest.remove_prefix(3);
  // Old Windows tools end a file with Ctrl-Z.
  if (rest.ends_with('\x1a')) rest.remove_suffix(1);
  std::string text;
  text.reserve(rest.size());
  for (std::size_t i = 0; i < rest.size(); ++i) {
    if (rest[i] == '\0') Place{file, last_line_of(text), ""}.fail("this is not a text file");
    if (rest[i] != '\r') {
      text += rest[i];
    } else if (!rest.substr(i + 1).starts_with('\n')) {
      text += '\n';
    }
  }
  return text;
}

}  // namespace

void refuse_encoding(const Place& place, std::string_view encoding) {
  place.fail(fmt::format("this is not {} text; save the file as UTF-8", encoding));
}

std::string decode_text(std::string bytes, const std::string& file) {
  return with_plain_lines(to_utf8(bytes, file, false), file);
}

std::string decode_damaged_text(std::string bytes, const std::string& file) {
  return with_plain_lines(to_utf8(bytes, file, true), file);
}

std::string read_bytes(const std::filesystem::path& file, std::size_t most_bytes) {
  const Place place{file.string(), 0, ""};
  std::ifstream stream(file, std::ios::binary);
  std::string bytes;
  std::array<char, 1U << 16U> block{};
  while (stream && bytes.size() <= most_bytes) {
    stream.read(block.data(), block.size());
    bytes.append(block.data(), static_cast<std::size_t>(stream.gcount()));
  }
  if (bytes.size() > most_bytes)
    place.fail(fmt::format("the file is larger than the limit of {} MiB", most_bytes >> 20U));
  if (!stream.eof()) place.fail("cannot read the file: " + std::generic_category().message(errno));
  return bytes;
}

}  // namespace rotcert::core
