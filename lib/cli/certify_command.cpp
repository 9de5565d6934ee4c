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

}  // namespace rotcert::cli
