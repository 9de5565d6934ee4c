#include <nettle/sha2.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <csignal>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <optional>
#include <sstream>
#include <thread>
#include <utility>
#include <vector>

#include "check.hpp"
#include "printable.hpp"

namespace {

using rotcert::checker::Forecast;
using rotcert::checker::Options;
using rotcert::checker::printable;

enum Exit { verified = 0, not_verified = 1, bad_usage = 2 };

constexpr unsigned most_threads = 1024;
constexpr std::string_view usage = R"(Check a certificate of rotcert, and print the theorem that it proves.
Usage: rotcert-check CERTIFICATE [--threads N]

  --threads N   How many threads to use; all cores by default
  -h, --help    Print this help and exit

Exit status: 0 verified; 1 not verified (false, malformed or undecided); 2 bad usage, an unreadable file,
or output that cannot be written.

Example:
  rotcert certify examples/interval-exchange.toml --width 1e-30 --certificate proof.json
  rotcert-check proof.json
)";

int refuse(const std::string& reason) {
  std::cerr << "rotcert-check: " << printable(reason) << "\nSee rotcert-check --help.\n";
  return bad_usage;
}

// Status 0 promises that the theorem is on standard output.
int print(std::string_view text) {
  if (std::cout << text << std::flush) return verified;
  std::cerr << "rotcert-check: cannot write to standard output\n";
  return bad_usage;
}

std::optional<std::string> read_file(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  std::string content;
  std::array<char, 1U << 16U> block{};
  while (file.read(block.data(), block.size()).gcount() > 0)
    content.append(block.data(), static_cast<std::size_t>(file.gcount()));
  return file.eof() && !file.bad() ? std::optional(std::move(content)) : std::nullopt;
}

std::string sha256_of(std::string_view content) {
  sha256_ctx state{};
  sha256_init(&state);
  sha256_update(&state, content.size(), reinterpret_cast<const std::uint8_t*>(content.data()));
  std::array<std::uint8_t, SHA256_DIGEST_SIZE> digest{};
  sha256_digest(&state, digest.size(), digest.data());
  std::ostringstream text;
  for (const unsigned byte : digest) text << std::hex << std::setw(2) << std::setfill('0') << byte;
  return text.str();
}

std::string rough_time(double seconds) {
  const auto [unit, name] = seconds < 100    ? std::pair(1, " s")
                            : seconds < 6000 ? std::pair(60, " min")
                                             : std::pair(3600, " h");
  std::ostringstream text;
  text << std::round(seconds / unit) << name;
  return text.str();
}

int run(const std::string& content, Options options) {
  int shown = 0;
  options.on_forecast = [&shown, threads = options.threads](const Forecast& forecast) {
    if (std::exchange(shown, 0) != 0) std::cerr << "\x1b[K";
    std::cerr << (forecast.is_revised ? "This check now seems to take about " : "This check will take about ")
              << rough_time(forecast.total) << " in all, on " << threads
              << (threads == 1 ? " thread.\n" : " threads.\n");
  };
  if (isatty(STDERR_FILENO) != 0) {
    options.on_progress = [&](double share) {
      const auto percent = static_cast<int>(std::min(share, 0.99) * 100);
      if (percent != shown) std::cerr << "\x1b[Kchecking: " << (shown = percent) << "%\r" << std::flush;
    };
  }
  const auto [verdict, text] = check(content, options);
  if (shown != 0) std::cerr << "\x1b[K";
  if (verdict != rotcert::checker::Verdict::verified) {
    std::cerr << "NOT VERIFIED: " << text << ".\n";
    return not_verified;
  }
  return print(text + "VERIFIED, from the certificate with SHA-256 " + sha256_of(content) + '\n');
}

int run(const std::vector<std::string_view>& arguments) {
  Options options{.threads = std::max(std::thread::hardware_concurrency(), 1U)};
  std::optional<std::string> path;
  for (std::size_t i = 1; i < arguments.size(); ++i) {
    std::string_view word = arguments[i];
    if (word == "--help" || word == "-h") return print(usage);
    if (word == "--threads" || word.starts_with("--threads=")) {
      word = word == "--threads" && i + 1 < arguments.size() ? arguments[++i] : word.substr(word.find('=') + 1);
      const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), options.threads);
      if (error != std::errc() || end != word.data() + word.size() || options.threads < 1 ||
          options.threads > most_threads) {
        return refuse("--threads takes a whole number from 1 to " + std::to_string(most_threads));
      }
    } else if (word.starts_with('-') || path) {
      return refuse("unexpected argument '" + std::string(word) + "'");
    } else {
      path = word;
    }
  }
  if (!path) return refuse("name the certificate to check");
  const auto content = read_file(*path);
  return content ? run(*content, options) : refuse("cannot read '" + *path + "'");
}

}  // namespace

int main(int argc, char** argv) {
  // A closed pipe is then a failed write like any other.
  std::signal(SIGPIPE, SIG_IGN);
  try {
    return run({argv, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << "NOT VERIFIED: unable to decide, as the checker has failed: " << printable(error.what())
              << ".\n";
    return not_verified;
  }
}
