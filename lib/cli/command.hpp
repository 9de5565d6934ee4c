#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cli/terminal.hpp"
#include "rotcert/report.hpp"

namespace rotcert::cli {

constexpr Exit exit_for(Stop stop) { return stop == Stop::done ? Exit::done : Exit::stopped_short; }

struct Option {
  enum class Kind { single, repeated, required, flag };

  std::string name;
  /// What stands for its value in the help.
  std::string value;
  std::string help;
  Kind kind = Kind::single;
};

/// The options as typed, with readers that throw InputError naming the option.
class Arguments {
 public:
  explicit Arguments(std::map<std::string, std::vector<std::string>, std::less<>> values)
      : values_(std::move(values)) {}

  [[nodiscard]] const std::vector<std::string>& all(std::string_view option) const;
  [[nodiscard]] std::optional<std::string> text(std::string_view option) const;
  [[nodiscard]] std::optional<Number> number(std::string_view option) const;
  [[nodiscard]] std::optional<std::uint64_t> whole_number(std::string_view option,
                                                          std::uint64_t least = 1) const;
  /// A time or a size, which need not be exact.
  [[nodiscard]] std::optional<double> amount(std::string_view option) const;
  /// A file that can be written, and that is not the system file.
  [[nodiscard]] std::optional<std::string> output_file(std::string_view option) const;
  /// The index of the word that was typed, or 0 if none was.
  [[nodiscard]] std::size_t choice(std::string_view option, std::span<const std::string_view> words) const;

  /// From the options that all commands share. The control shows progress and stops at Ctrl-C.
  [[nodiscard]] System system() const;
  [[nodiscard]] Control control() const;
  [[nodiscard]] Format format() const;
  [[nodiscard]] Lift lift() const;
  [[nodiscard]] Method method() const;
  [[nodiscard]] std::uint64_t accelerate() const { return whole_number("--accelerate").value_or(1); }

 private:
  std::map<std::string, std::vector<std::string>, std::less<>> values_;
};

struct Command {
  std::string name;
  std::string summary;
  std::string example;
  /// Beyond the shared ones.
  std::vector<Option> options;
  std::function<Exit(const Arguments&)> run;
};

std::vector<Option> shared_options();
Option lift_option();
Option method_option();
Option accelerate_option();
Option certificate_option();
Option algorithm_option();
std::vector<Option> orbit_options();

Algorithm algorithm_of(const Arguments& arguments);
Orbit orbit_of(const Arguments& arguments);

/// Takes any formula whose value is a whole number, such as 1e6. `what` names it in an error.
std::uint64_t whole_number_of(std::string_view what, const std::string& typed, std::uint64_t least);

/// The parts between any of `separators`, without their outer blanks.
std::vector<std::string> split_outside_brackets(std::string_view text, std::string_view separators);

/// Prints the result even if its certificate cannot be written.
template <std::movable Result>
void print_with_certificate(const Result& result, Format format, const std::optional<std::string>& file) {
  std::string sha256;
  try {
    if (file) sha256 = write_certificate(result, *file);
  } catch (const InputError&) {
    print(report(result, format));
    throw;
  }
  print(report(result, format, sha256));
}

Command certify_command();
Command interval_command();
Command count_command();
Command estimate_command();
Command crosscheck_command();
Command sweep_command();
Command plateau_command();
Command solve_command();

}  // namespace rotcert::cli
