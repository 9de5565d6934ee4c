#include <fmt/core.h>

#include "cli/command.hpp"
#include "cli/ranks.hpp"
#include "formula/syntax.hpp"
#include "report/gnuplot.hpp"

namespace rotcert::cli {
namespace {

Axis axis_of(const std::string& typed) {
  const std::vector<std::string> sides = split_outside_brackets(typed, "=");
  const std::vector<std::string> parts = split_outside_brackets(sides.back(), ":");
  if (sides.size() != 2 || parts.size() != 3) {
    throw InputError(fmt::format("--vary: expected NAME=FROM:TO:POINTS, as in a=0:1:201, but found {}",
                                 core::in_quotes(typed)));
  }
  return {sides[0], parts[0], parts[1], whole_number_of("--vary, the number of points", parts[2], 1)};
}

Exit run_sweep(const Arguments& arguments) {
  const Format format = arguments.format();
  SweepOptions options{.axes = {},
                       .method = arguments.method(),
                       .lift = arguments.lift(),
                       .accelerate = arguments.accelerate(),
                       .output = arguments.text("--output"),
                       .retry = arguments.text("--retry").has_value(),
                       .control = arguments.control()};
  for (const std::string& typed : arguments.all("--vary")) options.axes.push_back(axis_of(typed));
  options.width = arguments.number("--width").value_or(options.width);
  const System system = arguments.system();
  const Ranks ranks;
  if (!ranks.is_first()) {
    ranks.serve(system, options);
    return Exit::done;
  }
  const auto picture = arguments.output_file("--plot");
  if (picture) core::check_plot_file(*picture);
  if (picture &&
      std::filesystem::weakly_canonical(*picture) == std::filesystem::weakly_canonical(*options.output)) {
    throw InputError("--plot and --output name one file");
  }
  const Swept result = ranks.lead(system, options);
  print(report(result, format));
  if (!picture || result.stop == Stop::interrupted) return exit_for(result.stop);
  try {
    plot(result, *picture);
  } catch (const InputError& error) {
    complain(fmt::format("the data are in {}, but {}", options.output->string(), error.what()));
    return Exit::stopped_short;
  }
  return exit_for(result.stop);
}

Exit run_plateau(const Arguments& arguments) {
  const Format format = arguments.format();
  const auto certificate = arguments.output_file("--certificate");
  const PlateauSearch result = find_plateau(
      arguments.system(), {*arguments.text("--vary"), *arguments.number("--at"), arguments.number("--width"),
                           arguments.method(), arguments.lift(), arguments.accelerate(), arguments.control()});
  print_with_certificate(result, format, result.plateau ? certificate : std::nullopt);
  return exit_for(result.stop);
}

}  // namespace

Command sweep_command() {
  return {
      "sweep",
      "Certify a grid of one or two parameters, and draw it",
      "rotcert sweep examples/staircase.toml --vary a=0:1:201 --width 1e-4 --output staircase.csv --plot "
      "staircase.svg",
      {{"--vary", "NAME=FROM:TO:POINTS", "A parameter and its grid; once or twice", Option::Kind::repeated},
       {"--output", "CSV", "Gets each row as it finishes; the same command resumes it", Option::Kind::required},
       {"--plot", "SVG|PDF|PNG", "Draw the result through gnuplot"},
       {"--width", "W",
        "For each point; 1e-6 by default. --time-limit is for each point too, and 10 by default"},
       {"--retry", "", "Compute again the rows that stopped short", Option::Kind::flag},
       method_option(),
       lift_option(),
       accelerate_option()},
      run_sweep};
}

Command plateau_command() {
  return {"plateau",
          "Prove that the rotation number is constant on an interval of a parameter",
          "rotcert plateau examples/staircase.toml --vary a --at 0.2",
          {{"--vary", "NAME", "The parameter", Option::Kind::required},
           {"--at", "VALUE", "A value of it on the plateau", Option::Kind::required},
           {"--width", "W", "How closely to enclose each edge; without it, up to 1e-6"},
           method_option(),
           lift_option(),
           accelerate_option(),
           certificate_option()},
          run_plateau};
}

}  // namespace rotcert::cli
