#include "cli/command.hpp"

#include <fmt/core.h>

#include "arithmetic/decimal.hpp"
#include "cli/terminal.hpp"
#include "formula/tokens.hpp"
#include "formula/vocabulary.hpp"
#include "io/output_file.hpp"
#include "system/names.hpp"
#include "system/parameters.hpp"

namespace rotcert::cli {
namespace {

core::Place place_of(std::string_view option) { return {"", 0, std::string(option)}; }

}  // namespace

std::uint64_t whole_number_of(std::string_view what, const std::string& typed, std::uint64_t least) {
  const auto value = core::read_number(what, typed).as_rational();
  if (!value || !core::is_integer(*value) || *value < least ||
      *value > std::numeric_limits<std::uint64_t>::max()) {
    place_of(what).fail(fmt::format("expected a whole number from {} to 2^64 - 1, but found {}", least,
                                    core::in_quotes(typed)));
  }
  return numerator(*value).convert_to<std::uint64_t>();
}

std::vector<std::string> split_outside_brackets(std::string_view text, std::string_view separators) {
  std::vector<std::string> parts(1);
  int depth = 0;
  for (const char character : text) {
    if (character == '(' || character == ')') depth += character == '(' ? 1 : -1;
    if (depth == 0 && separators.find(character) != std::string_view::npos) {
      parts.emplace_back();
    } else {
      parts.back() += character;
    }
  }
  for (std::string& part : parts) part = core::trimmed(part);
  return parts;
}

std::vector<Option> shared_options() {
  return {{"file", "FILE", "A system file"},
          {"--map", "FORMULA", "One map, as a formula in x, in place of FILE"},
          {"--period", "P", "The period of --map: 1 by default, \"2*pi\" for radians"},
          {"--variable", "NAME", "The variable of --map: x, or else its only name without a value"},
          {"--set", "NAME=VALUE", "Set a parameter; may be repeated", Option::Kind::repeated},
          {"--assume", "NAME", "Go on if this hypothesis can be neither proved nor refuted",
           Option::Kind::repeated},
          {"--threads", "N", "How many threads to use; all cores by default"},
          {"--time-limit", "SECONDS", "Stop with what is proved by then"},
          {"--memory", "GB", "How much memory one enclosure may take; 1.8 by default"},
          {"--format", "text|json|latex", "How to print the result"}};
}

Option lift_option() {
  return {"--lift", "given|standard|continuous|Q,ALPHA",
          "The lift: as typed, with F(0) in [0, 1), continuous in w, or with F(Q) in [ALPHA, ALPHA + 1)"};
}

Option method_option() {
  return {"--method", "auto|direct|tower|chain|orbit|conjugacy|corrector", "The method of proof"};
}

Option accelerate_option() { return {"--accelerate", "K", "Take K steps of the system as one"}; }

Option certificate_option() { return {"--certificate", "OUT", "Write a certificate for rotcert-check"}; }

const std::vector<std::string>& Arguments::all(std::string_view option) const {
  static const std::vector<std::string> none;
  const auto found = values_.find(option);
  return found == values_.end() ? none : found->second;
}

std::optional<std::string> Arguments::text(std::string_view option) const {
  return all(option).empty() ? std::nullopt : std::optional(all(option).back());
}

std::optional<Number> Arguments::number(std::string_view option) const {
  const auto typed = text(option);
  return typed ? std::optional<Number>(*typed) : std::nullopt;
}

std::optional<std::uint64_t> Arguments::whole_number(std::string_view option, std::uint64_t least) const {
  const auto typed = text(option);
  return typed ? std::optional(whole_number_of(option, *typed, least)) : std::nullopt;
}

std::optional<double> Arguments::amount(std::string_view option) const {
  const auto typed = text(option);
  if (!typed) return std::nullopt;
  const std::size_t unit = typed->find_first_not_of("0123456789. ");
  if (unit != 0 && unit != std::string::npos && core::is_name(typed->substr(unit)) &&
      !core::parse_decimal(*typed)) {
    place_of(option).fail(
        fmt::format("give a plain number of {}", option == "--memory" ? "gigabytes" : "seconds"));
  }
  const core::Real value = core::read_number(option, *typed);
  if (value.sign() == -1) place_of(option).fail("it must not be negative");
  return value.approximate();
}

std::optional<std::string> Arguments::output_file(std::string_view option) const {
  auto file = text(option);
  if (!file) return std::nullopt;
  core::check_writable(*file);
  std::error_code missing;
  if (std::filesystem::equivalent(*file, text("file").value_or(""), missing))
    place_of(option).fail("this would overwrite the system file");
  return file;
}

std::size_t Arguments::choice(std::string_view option, std::span<const std::string_view> words) const {
  const std::string typed = core::lower_case(text(option).value_or(std::string(words.front())));
  const auto found = std::ranges::find(words, typed);
  if (found == words.end()) {
    place_of(option).fail(
        fmt::format("unknown choice {}{}", core::in_quotes(typed),
                    core::suggestion(typed, std::vector<std::string>(words.begin(), words.end()))));
  }
  return static_cast<std::size_t>(found - words.begin());
}

System Arguments::system() const {
  const auto file = text("file");
  const auto map = text("--map");
  for (const std::string& setting : all("--set")) {
    if (setting.find('=') == std::string::npos)
      place_of("--set").fail(fmt::format("expected NAME=VALUE, but found {}", core::in_quotes(setting)));
  }
  if (file && map) {
    throw InputError(fmt::format(
        "give either a system file or --map, but {} was taken for a file; a formula with spaces needs quotes",
        core::in_quotes(*file)));
  }
  if (!file && !map) throw InputError("give either a system file or --map \"FORMULA\"");
  if (file && text("--period")) throw InputError("--period goes with --map; in a file, set period in [fibre]");
  System system = file ? System::from_file(*file) : System::from_map(*map, number("--period").value_or(1));
  if (const auto variable = text("--variable")) {
    if (file) throw InputError("--variable goes with --map; in a file, set variable in [fibre]");
    system = system.with_variable(core::trimmed(*variable));
  }
  for (const std::string& setting : all("--set")) {
    const std::size_t sign = setting.find('=');
    system = system.with(core::trimmed(setting.substr(0, sign)), core::trimmed(setting.substr(sign + 1)));
  }
  for (const std::string& hypothesis : all("--assume")) system = system.assuming(hypothesis);
  return system;
}

Control Arguments::control() const {
  Control control = terminal_control();
  control.threads = static_cast<unsigned>(
      std::min<std::uint64_t>(whole_number("--threads", 0).value_or(0), std::numeric_limits<unsigned>::max()));
  if (const auto seconds = amount("--time-limit")) control.time_limit = std::chrono::duration<double>(*seconds);
  control.memory_gigabytes = amount("--memory").value_or(control.memory_gigabytes);
  return control;
}

Format Arguments::format() const { return static_cast<Format>(choice("--format", core::format_names)); }

Method Arguments::method() const { return static_cast<Method>(choice("--method", core::method_names)); }

Lift Arguments::lift() const {
  const std::vector<std::string> parts = split_outside_brackets(text("--lift").value_or(""), ",");
  if (parts.size() == 2) return Lift::anchored(parts[0], parts[1]);
  constexpr auto words = std::to_array<std::string_view>({"given", "standard", "continuous", "Q,ALPHA"});
  return std::array{Lift::given(), Lift::standard(), Lift::continuous()}.at(choice("--lift", words));
}

}  // namespace rotcert::cli
