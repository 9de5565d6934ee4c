#include "report/gnuplot.hpp"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>

#include "formula/vocabulary.hpp"
#include "io/output_file.hpp"
#include "report/facts.hpp"
#include "report/printable.hpp"
#include "rotcert/error.hpp"

namespace rotcert::core {
namespace {

using Scratch = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

Scratch scratch_with(std::string_view content) {
  Scratch file(std::tmpfile(), std::fclose);
  if (!file || std::fwrite(content.data(), 1, content.size(), file.get()) != content.size() ||
      std::fflush(file.get()) != 0) {
    throw InputError("cannot write a temporary file for gnuplot");
  }
  std::rewind(file.get());
  return file;
}

std::string content_of(const Scratch& file) {
  std::rewind(file.get());
  std::string content;
  std::array<char, 1U << 16U> block{};
  while (const std::size_t length = std::fread(block.data(), 1, block.size(), file.get()))
    content.append(block.data(), length);
  return content;
}

std::string_view terminal_for(const std::filesystem::path& file) {
  const std::string ending = lower_case(file.extension().string());
  if (ending == ".svg") return "svg size 900,600 dynamic font 'Helvetica,15' background 'white'";
  if (ending == ".pdf") return "pdfcairo size 6in,4in font 'Helvetica,11' linewidth 0.6";
  if (ending == ".png") return "pngcairo size 1800,1200 font 'Helvetica,22' linewidth 2";
  throw InputError(fmt::format("{}: a plot's name must end in .svg, .pdf or .png", file.string()));
}

// Gnuplot escapes text for XML, except that it lets "&#x" and "]]>" through.
std::string escaped_for_svg(std::string text) {
  using Escape = std::pair<std::string_view, std::string_view>;
  for (const auto& [raw, escape] : {Escape{"&#x", "&#x26;#x"}, Escape{"]]>", "]]&#x3E;"}}) {
    for (std::size_t at = text.find(raw); at != std::string::npos; at = text.find(raw, at + escape.size()))
      text.replace(at, raw.size(), escape);
  }
  return text;
}

}  // namespace

void check_plot_file(const std::filesystem::path& file) {
  terminal_for(file);
  check_writable(file);
}

// No shell is used, and no file name reaches gnuplot.
void run_gnuplot(std::string_view script, const std::filesystem::path& file) {
  const std::array streams{
      scratch_with(fmt::format("set encoding utf8\nset terminal {} noenhanced\n{}\nunset output\n",
                               terminal_for(file), script)),
      scratch_with(""), scratch_with("")};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (std::size_t i = 0; i < streams.size(); ++i)
    posix_spawn_file_actions_adddup2(&actions, fileno(streams.at(i).get()), static_cast<int>(i));
  std::array<std::string, 2> words{"gnuplot", "--default-settings"};
  const std::array<char*, 3> arguments{words[0].data(), words[1].data(), nullptr};
  pid_t child = 0;
  const int failure = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) {
    throw InputError(
        "cannot draw the plot, as gnuplot was not found; install it (on Debian: apt-get install gnuplot-nox) "
        "and run this again");
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (status != 0) throw InputError("gnuplot failed: " + content_of(streams[2]).substr(0, 1000));
  write_atomically(file, content_of(streams[1]));
}

// Octal escapes are read after backquotes, macros and quotes are. Digits are escaped too, or one could lengthen
// the escape before it.
std::string gnuplot_text(std::string_view text, const std::filesystem::path& file) {
  const bool is_svg = terminal_for(file).starts_with("svg");
  std::string quoted = "\"";
  for (const char byte : is_svg ? escaped_for_svg(printable(text)) : printable(text)) {
    const bool is_plain = byte == ' ' || (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
    quoted += is_plain ? std::string(1, byte) : fmt::format("\\{:03o}", static_cast<unsigned char>(byte));
  }
  return quoted + '"';
}

std::string gnuplot_frame(std::string_view name, std::span<const std::string> assumptions,
                          std::string_view x_label, std::string_view y_label,
                          const std::filesystem::path& file) {
  // A longer name would run off the picture, and take the assumptions with it.
  constexpr std::size_t longest_name = 90;
  const std::string assumed =
      assumptions.empty() ? "" : fmt::format(" (assuming {})", joined(assumptions, ", "));
  return fmt::format("set title {}\nset xlabel {}\nset ylabel {}\nset tics out nomirror\nset autoscale xfix\n",
                     gnuplot_text(shortened(name, longest_name) + assumed, file), gnuplot_text(x_label, file),
                     gnuplot_text(y_label, file));
}

std::string typeset(std::string_view formula) {
  std::string label;
  for (const char character : formula)
    label += character == '-' ? "−" : character == '*' ? "·" : std::string(1, character);
  return label;
}

}  // namespace rotcert::core
