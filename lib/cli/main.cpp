#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "cli/command.hpp"
#include "cli/terminal.hpp"
#include "formula/syntax.hpp"
#include "formula/vocabulary.hpp"
#include "report/stopped.hpp"

namespace rotcert::cli {
namespace {

std::vector<Option> options_of(const Command& command) {
  std::vector<Option> options = command.options;
  std::ranges::move(shared_options(), std::back_inserter(options));
  return options;
}

void declare(const Command& command, CLI::App& program) {
  CLI::App& parser = *program.add_subcommand(command.name, command.summary)
                          ->footer("Example:\n  " + command.example)
                          ->allow_extras();
  for (const Option& option : options_of(command)) {
    if (option.kind == Option::Kind::flag) {
      parser.add_flag(option.name)->description(option.help);
      continue;
    }
    CLI::Option& declared =
        *parser.add_option(option.name)->description(option.help)->option_text(option.value);
    if (option.kind == Option::Kind::repeated) declared.take_all();
  }
}

[[noreturn]] void refuse_word(const std::string& word, std::string_view what,
                              const std::vector<std::string>& known) {
  throw InputError("unknown " + std::string(what) + " " + core::in_quotes(word) +
                   core::suggestion(word.substr(0, word.find('=')), known));
}

Exit run(const Command& command, const CLI::App& parser) {
  std::map<std::string, std::vector<std::string>, std::less<>> values;
  std::vector<std::string> names;
  for (const Option& option : options_of(command)) {
    values[option.name] = parser.get_option(option.name)->results();
    names.push_back(option.name);
  }
  for (const std::string& extra : parser.remaining()) {
    if (extra.starts_with('-')) refuse_word(extra, "option", names);
    throw InputError("unexpected argument " + core::in_quotes(extra) + "; a formula with spaces needs quotes");
  }
  for (const Option& option : command.options) {
    if (option.kind == Option::Kind::required && values[option.name].empty())
      throw InputError(command.name + " needs " + option.name + " " + option.value);
  }
  const Arguments arguments(std::move(values));
  try {
    return command.run(arguments);
  } catch (const StoppedError& stopped) {
    if (arguments.format() == Format::json) print(core::json_report_of(stopped));
    complain(stopped.what());
    return Exit::stopped_short;
  }
}

Exit run(std::span<const char* const> words) {
  const std::vector<Command> commands{certify_command(),  interval_command(),   count_command(),
                                      estimate_command(), crosscheck_command(), sweep_command(),
                                      plateau_command(),  solve_command()};
  CLI::App program("Proved enclosures of the mean rotation number of randomly forced circle maps.", "rotcert");
  program.set_version_flag("--version", "rotcert " ROTCERT_VERSION);
  program.get_formatter()->column_width(34);
  program.require_subcommand(0, 1);
  std::string footer = "Examples:\n";
  std::vector<std::string> names;
  for (const Command& command : commands) {
    declare(command, program);
    footer += "  " + command.example + "\n";
    names.push_back(command.name);
  }
  program.footer(footer +
                 "\nExit codes: 0 done, 1 a claim is false, 2 bad input, 3 stopped short (what is printed is "
                 "still true).");
  if (words.size() > 1 && words[1][0] != '-' && std::ranges::count(names, words[1]) == 0)
    refuse_word(words[1], "command", names);
  try {
    program.parse(static_cast<int>(words.size()), words.data());
  } catch (const CLI::Success& request) {
    program.exit(request);
    return Exit::done;
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what());
  }
  for (const Command& command : commands) {
    if (program.got_subcommand(command.name)) return run(command, *program.get_subcommand(command.name));
  }
  complain("give a command", program.help());
  return Exit::bad_input;
}

}  // namespace
}  // namespace rotcert::cli

int main(int argc, char** argv) {
  using rotcert::cli::Exit;
  Exit exit = Exit::internal_error;
  try {
    exit = rotcert::cli::run({argv, static_cast<std::size_t>(argc)});
  } catch (const rotcert::InputError& error) {
    rotcert::cli::complain(error.what());
    exit = Exit::bad_input;
  } catch (const std::bad_alloc&) {
    rotcert::cli::complain("out of memory");
    exit = Exit::stopped_short;
  } catch (const std::exception& error) {
    rotcert::cli::complain(std::string("internal error, so nothing is certified: ") + error.what());
  }
  return static_cast<int>(exit);
}
