#include "cli/command.hpp"
#include "cli/terminal.hpp"

namespace rotcert::cli {

Command certify_command() {
  return {"certify",
          "Prove an enclosure of the mean rotation number",
          "rotcert certify examples/interval-exchange.toml --width 1e-30",
          {{"--width", "W", "The width to reach; without it, up to 1e-9 within a few seconds"},
           method_option(),
           {"--steps", "N", "The direct method's number of steps"},
           {"--cells", "M", "The direct method's number of cells"},
           lift_option(),
           accelerate_option(),
           certificate_option()},
          [](const Arguments& arguments) {
            const Format format = arguments.format();
            const auto certificate = arguments.output_file("--certificate");
            const Certified result = certify(arguments.system(), {.width = arguments.number("--width"),
                                                                  .method = arguments.method(),
                                                                  .steps = arguments.whole_number("--steps"),
                                                                  .cells = arguments.whole_number("--cells"),
                                                                  .lift = arguments.lift(),
                                                                  .accelerate = arguments.accelerate(),
                                                                  .control = arguments.control()});
            print_with_certificate(result, format, certificate);
            return exit_for(result.stop);
          }};
}

Command interval_command() {
  return {"interval",
          "Enclose the least and the greatest average of maps that need not be monotone",
          "rotcert interval examples/arnold.toml --set k=2 --set b=0.3",
          {{"--width", "W", "For each end; without it, up to 1e-9 within some seconds"},
           method_option(),
           lift_option(),
           accelerate_option(),
           certificate_option()},
          [](const Arguments& arguments) {
            const Format format = arguments.format();
            const auto certificate = arguments.output_file("--certificate");
            const RotationInterval result = rotation_interval(
                arguments.system(), {arguments.number("--width"), arguments.method(), arguments.lift(),
                                     arguments.accelerate(), arguments.control()});
            print_with_certificate(result, format, certificate);
            return exit_for(result.stop);
          }};
}

}  // namespace rotcert::cli
