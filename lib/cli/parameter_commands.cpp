#include <fmt/core.h>

#include "cli/command.hpp"
#include "cli/ranks.hpp"
#include "formula/syntax.hpp"
#include "report/gnuplot.hpp"
#include "study/level/tongues.hpp"
#include "study/sweep/sweep.hpp"

namespace rotcert::cli {
namespace {

Axis axis_of(const std::string& option, const std::string& typed) {
  const std::vector<std::string> sides = split_outside_brackets(typed, "=");
  const std::vector<std::string> parts = split_outside_brackets(sides.back(), ":");
  if (sides.size() != 2 || parts.size() != 3) {
    throw InputError(fmt::format("{}: expected NAME=FROM:TO:POINTS, as in a=0:1:201, but found {}", option,
                                 core::in_quotes(typed)));
  }
  return {sides[0], parts[0], parts[1], whole_number_of(option + ", the number of points", parts[2], 1)};
}

// Fills a sheet on all processes, and on the first reports and draws it.
template <std::derived_from<core::Sheet> Rows, std::copyable Options, std::movable Result>
Exit run_sheet(const Arguments& arguments, const Options& options,
               Result (*fill)(const System&, const Options&, const core::Dispatch&)) {
  const Format format = arguments.format();
  const System system = arguments.system();
  const Ranks ranks;
  if (!ranks.is_first()) {
    ranks.serve([&] { return std::make_unique<Rows>(system, options); }, options.control);
    return Exit::done;
  }
  const auto picture = arguments.output_file("--plot");
  if (picture) core::check_plot_file(*picture);
  if (picture && std::filesystem::weakly_canonical(*picture) ==
                     std::filesystem::weakly_canonical(options.output.value())) {
    throw InputError("--plot and --output name one file");
  }
  Result result;
  ranks.lead([&](const core::Dispatch& dispatch) { result = fill(system, options, dispatch); });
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

Exit run_sweep(const Arguments& arguments) {
  SweepOptions options{.axes = {},
                       .method = arguments.method(),
                       .lift = arguments.lift(),
                       .accelerate = arguments.accelerate(),
                       .output = arguments.text("--output"),
                       .retry = arguments.text("--retry").has_value(),
                       .control = arguments.control(),
                       .interval = arguments.text("--interval").has_value()};
  for (const std::string& typed : arguments.all("--vary")) options.axes.push_back(axis_of("--vary", typed));
  options.width = arguments.number("--width").value_or(options.width);
  return run_sheet<core::Grid>(arguments, options, core::sweep_with);
}

std::optional<Between> between_of(const Arguments& arguments) {
  const auto typed = arguments.text("--between");
  if (!typed) return std::nullopt;
  const std::vector<std::string> ends = split_outside_brackets(*typed, ":");
  if (ends.size() != 2)
    throw InputError(
        fmt::format("--between: expected LO:HI, as in 0:1, but found {}", core::in_quotes(*typed)));
  return Between{ends[0], ends[1]};
}

Exit run_solve(const Arguments& arguments) {
  const bool is_ids = arguments.text("--ids").has_value();
  if (is_ids == arguments.text("--value").has_value())
    throw InputError("solve needs either --value V or --ids V");
  const std::vector<std::string> values =
      split_outside_brackets(*arguments.text(is_ids ? "--ids" : "--value"), ",");
  const std::string parameter = *arguments.text("--vary");
  const auto along = arguments.text("--along");
  if (arguments.text("--plot") && !along) throw InputError("--plot needs --along");
  if (!along && values.size() == 1 && !arguments.text("--output")) {
    const Format format = arguments.format();
    const auto certificate = arguments.output_file("--certificate");
    const Solved result =
        solve(arguments.system(),
              {parameter, values.front(), is_ids, between_of(arguments), arguments.number("--width"),
               arguments.method(), arguments.lift(), arguments.accelerate(), arguments.control()});
    print_with_certificate(result, format, certificate);
    return exit_for(result.stop);
  }
  if (along && !arguments.text("--output")) throw InputError("--along needs --output CSV");
  if (arguments.text("--certificate"))
    throw InputError("--certificate is for one value, without --along or --output");
  TonguesOptions options{.parameter = parameter,
                         .values = {values.begin(), values.end()},
                         .is_ids = is_ids,
                         .along = along ? std::optional(axis_of("--along", *along)) : std::nullopt,
                         .between = between_of(arguments),
                         .method = arguments.method(),
                         .lift = arguments.lift(),
                         .accelerate = arguments.accelerate(),
                         .output = arguments.text("--output"),
                         .retry = arguments.text("--retry").has_value(),
                         .control = arguments.control()};
  options.width = arguments.number("--width").value_or(options.width);
  return run_sheet<core::TongueSheet>(arguments, options, core::solve_along_with);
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
       {"--interval", "", "Enclose both ends of the rotation interval, so that the maps may fold",
        Option::Kind::flag},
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

Command solve_command() {
  return {"solve",
          "Enclose the values of a parameter at which the rotation number has a given value",
          "rotcert solve examples/arnold.toml --vary b --value 1/3 --width 1e-30",
          {{"--vary", "NAME", "The parameter", Option::Kind::required},
           {"--value", "V,...", "The rotation number; several give a table"},
           {"--ids", "V,...", "In its place, a Schrödinger operator's integrated density of states"},
           {"--between", "LO:HI", "Where to look; needed unless the maps are monotone in the parameter"},
           {"--width", "W", "For each end; without it, up to 1e-9, or 1e-6 in a table"},
           {"--along", "NAME=FROM:TO:POINTS", "Solve at each point of a second parameter"},
           {"--output", "CSV", "Gets each row of a table as it finishes; the same command resumes it"},
           {"--plot", "SVG|PDF|PNG", "Draw the tongues through gnuplot"},
           {"--retry", "", "Compute again the rows that stopped short", Option::Kind::flag},
           method_option(),
           lift_option(),
           accelerate_option(),
           certificate_option()},
          run_solve};
}

}  // namespace rotcert::cli
