#include "cli/terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <ctime>
#include <iostream>

#include "report/printable.hpp"
#include "rotcert/error.hpp"

namespace rotcert::cli {
namespace {

constexpr std::string_view clear_line = "\r\033[K";
constexpr std::size_t progress_columns = 79;

std::atomic<bool> interrupted = false;
std::atomic<bool> showing_progress = false;

std::atomic<std::time_t> first_signal = 0;

// `timeout` and job schedulers may send one signal twice, so only a later one ends the program at once. Output
// files are whole at every moment.
void on_signal(int /*number*/) {
  constexpr std::time_t patience = 2;
  const std::time_t now = std::time(nullptr);
  if (!interrupted.exchange(true)) first_signal = now;
  if (first_signal != 0 && now - first_signal >= patience) _exit(static_cast<int>(Exit::stopped_short));
}

void show(const Progress& progress) {
  std::string line = fmt::format("{:.0f} s  {}", progress.seconds, progress.activity);
  if (progress.enclosure) line += fmt::format(", width {}", progress.enclosure->width().decimal());
  std::cerr << clear_line << line.substr(0, progress_columns) << std::flush;
  showing_progress = true;
}

void clear_progress() {
  if (showing_progress.exchange(false)) std::cerr << clear_line << std::flush;
}

}  // namespace

Control terminal_control() {
  std::signal(SIGINT, on_signal);
  std::signal(SIGTERM, on_signal);
  // A file that may grow no further is then an error like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  Control control;
  control.interrupted = [] { return interrupted.load(); };
  if (isatty(STDERR_FILENO) != 0) control.on_progress = show;
  return control;
}

void print(std::string_view text) {
  clear_progress();
  if (!(std::cout << text << std::flush)) throw InputError("cannot write to standard output");
}

void complain(std::string_view message, std::string_view help) {
  clear_progress();
  std::cerr << "rotcert: " << core::printable(message) << '\n';
  if (!help.empty()) std::cerr << '\n' << help << '\n';
}

}  // namespace rotcert::cli
