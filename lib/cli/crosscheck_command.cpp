#include <algorithm>

#include "cli/command.hpp"

namespace rotcert::cli {
namespace {

Exit exit_of(Verdict verdict) {
  if (verdict == Verdict::confirmed) return Exit::done;
  return verdict == Verdict::refuted ? Exit::refuted : Exit::stopped_short;
}

// A bad row outranks a refuted one, and that an undecided one.
Exit exit_of(const CheckedTable& table) {
  std::vector<Exit> exits;
  for (const CheckedRow& row : table.rows) {
    if (row.error) complain(*row.error);
    exits.push_back(row.error ? Exit::bad_input
                              : exit_of(row.result ? row.result->verdict : Verdict::undecided));
  }
  for (const Exit exit : {Exit::bad_input, Exit::refuted, Exit::stopped_short}) {
    if (std::ranges::count(exits, exit) != 0) return exit;
  }
  return Exit::done;
}

void refuse_unless(const Arguments& arguments, const std::vector<std::string>& options, bool allowed,
                   std::string_view partner) {
  for (const std::string& option : options) {
    if (!allowed && arguments.text(option)) throw InputError(option + " goes with " + std::string(partner));
  }
}

Exit run_crosscheck(const Arguments& arguments) {
  const Format format = arguments.format();
  const auto value = arguments.number("--value");
  const auto table = arguments.text("--table");
  const bool compares = arguments.text("--algorithm").has_value();
  if ((value ? 1 : 0) + (table ? 1 : 0) + (compares ? 1 : 0) != 1)
    throw InputError("crosscheck needs just one of --value, --table and --algorithm");
  refuse_unless(arguments, {"--steps", "--w0", "--x0", "--z", "--seed", "--symbols"}, compares, "--algorithm");
  refuse_unless(arguments, {"--tolerance", "--method"}, !compares, "--value or --table");
  refuse_unless(arguments, {"--ignore"}, table.has_value(), "--table");
  if (compares) {
    const CodeComparison result =
        compare_codes(arguments.system(), algorithm_of(arguments), orbit_of(arguments), arguments.control());
    print(report(result, format));
    return exit_of(result.verdict);
  }
  const CrosscheckOptions options{arguments.number("--tolerance"), arguments.method(), arguments.lift(),
                                  arguments.accelerate(), arguments.control()};
  if (table) {
    const CheckedTable result =
        crosscheck_table(arguments.system(), *table, options, arguments.all("--ignore"));
    print(report(result, format));
    return exit_of(result);
  }
  const Crosschecked result = crosscheck(arguments.system(), *value, options);
  print(report(result, format));
  return exit_of(result.verdict);
}

}  // namespace

Command crosscheck_command() {
  std::vector<Option> options{
      {"--value", "V", "A rotation number to check"},
      {"--tolerance", "T", "One unit in the last digit typed, by default"},
      {"--table", "CSV", "Check a table with parameter columns, 'value' and perhaps 'tolerance'"},
      {"--ignore", "COLUMN", "Leave a column of the table out; may be repeated", Option::Kind::repeated},
      method_option(),
      algorithm_option()};
  std::ranges::move(orbit_options(), std::back_inserter(options));
  return {"crosscheck", "Confirm or refute a floating-point value, a table of them, or an algorithm's code",
          "rotcert crosscheck examples/interval-exchange.toml --value 0.2454783", options, run_crosscheck};
}

}  // namespace rotcert::cli
