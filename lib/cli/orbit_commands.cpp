#include <algorithm>

#include "cli/command.hpp"
#include "io/limits.hpp"
#include "io/output_file.hpp"
#include "io/text_file.hpp"
#include "system/names.hpp"

namespace rotcert::cli {
namespace {

bool has_decimal_commas(std::string_view text) {
  std::vector<std::string> lines = split_outside_brackets(text, "\n");
  std::erase(lines, "");
  return lines.size() > 1 && std::ranges::all_of(lines, [](const std::string& line) {
           return std::ranges::count(line, ',') == 1 && !line.ends_with(',') &&
                  line.find_first_not_of("0123456789-,") == std::string::npos;
         });
}

// A list as typed, or from a file after '@'. In a file, blanks separate the symbols too.
std::vector<Number> symbols_of(const Arguments& arguments) {
  std::string typed = arguments.text("--symbols").value_or("");
  if (typed.starts_with('@'))
    typed = core::decode_text(core::read_bytes(typed.substr(1), core::limits::table_bytes), typed.substr(1));
  if (has_decimal_commas(typed)) {
    throw InputError(
        "--symbols: one comma on each line looks like a decimal comma; write numbers with a point, and put "
        "blanks between symbols");
  }
  if (const std::size_t close = typed.find_last_not_of(" \n"); typed.starts_with('[') && typed[close] == ']')
    typed = typed.substr(1, close - 1);
  std::vector<Number> symbols;
  for (const std::string& symbol : split_outside_brackets(typed, ", \t\n")) {
    if (!symbol.empty()) symbols.emplace_back(symbol);
  }
  if (symbols.empty() && arguments.text("--symbols")) throw InputError("--symbols: the list is empty");
  return symbols;
}

}  // namespace

std::vector<Option> orbit_options() {
  return {
      {"--steps", "N", "The length of the orbit"},
      {"--w0", "W", "The first base point, 0 by default; W1,W2,... on a torus"},
      {"--x0", "X", "The first point of the circle, in turns; 0 by default"},
      {"--z", "Z", "Where visits are counted, in turns; 0 by default"},
      {"--seed", "S", "On a random base: the seed of the orbit; 0 by default"},
      {"--symbols", "LIST|@FILE", "On a random base: states from 1, values of uniform noise, or digits of w"},
      lift_option(),
      accelerate_option()};
}

Option algorithm_option() {
  return {"--algorithm", "classical|binary|visit", "One of Li and Lloyd's three algorithms"};
}

Algorithm algorithm_of(const Arguments& arguments) {
  return static_cast<Algorithm>(arguments.choice("--algorithm", core::algorithm_names));
}

Orbit orbit_of(const Arguments& arguments) {
  Orbit orbit{.x0 = arguments.number("--x0").value_or(0),
              .z = arguments.number("--z").value_or(0),
              .seed = arguments.whole_number("--seed", 0),
              .symbols = symbols_of(arguments),
              .lift = arguments.lift(),
              .accelerate = arguments.accelerate()};
  orbit.steps = arguments.whole_number("--steps").value_or(orbit.symbols.size() / orbit.accelerate);
  if (orbit.steps == 0) throw InputError("an orbit needs --steps N");
  if (const auto w0 = arguments.text("--w0")) {
    for (const std::string& coordinate : split_outside_brackets(*w0, ",")) orbit.w0.emplace_back(coordinate);
  }
  return orbit;
}

Command count_command() {
  std::vector<Option> options = orbit_options();
  options.push_back({"--width", "W", "The width to reach for the classical average"});
  options.push_back({"--code", "OUT", "Write the binary word to this file, or with '-' print it first"});
  return {"count", "Prove the binary-coding count, the visit count and the classical average along one orbit",
          "rotcert count examples/interval-exchange.toml --steps 1000 --z 0.75", options,
          [](const Arguments& arguments) {
            const Format format = arguments.format();
            const auto code_file = arguments.text("--code") == "-" ? "-" : arguments.output_file("--code");
            const Counted result = count(arguments.system(), {orbit_of(arguments), arguments.number("--width"),
                                                              code_file.has_value(), arguments.control()});
            if (code_file == "-") print(result.code + "\n");
            print(report(result, format));
            if (code_file && code_file != "-") core::write_atomically(*code_file, result.code + "\n");
            return exit_for(result.stop);
          }};
}

Command estimate_command() {
  std::vector<Option> options = orbit_options();
  options.insert(options.begin(), algorithm_option());
  options.push_back({"--samples", "M", "Average over M base points, as the paper's R_F does"});
  options.push_back({"--bits", "P", "Round to P bits; double precision by default"});
  return {"estimate", "Run one of the paper's algorithms in floating point (not certified)",
          "rotcert estimate examples/interval-exchange.toml --algorithm classical --steps 1000 --samples 100",
          options, [](const Arguments& arguments) {
            const Format format = arguments.format();
            std::optional<unsigned> bits;
            if (const auto typed = arguments.whole_number("--bits")) {
              bits =
                  static_cast<unsigned>(std::min<std::uint64_t>(*typed, std::numeric_limits<unsigned>::max()));
            }
            const Estimate result =
                estimate(arguments.system(), {algorithm_of(arguments), orbit_of(arguments),
                                              arguments.whole_number("--samples"), bits, arguments.control()});
            print(report(result, format));
            return exit_for(result.stop);
          }};
}

}  // namespace rotcert::cli
