// Whole jobs under noise, with no option but the width.

#include "benchmarks/benchmarks.hpp"

namespace rotcert::test {

// The tests of the corrector method give the sources of these values.
void register_noisy_jobs() {
  const std::string gaussian = "0.276222229557917061831134048254903708804172888";
  const std::string lloyd = "1 - 0.65966705699490640252";
  for (const auto& [name, width, reference, error] : std::vector<std::array<std::string, 4>>{
           {"gaussian-noise", "1e-12", gaussian, "1e-44"},
           {"gaussian-noise", "1e-40", gaussian, "1e-44"},
           {"additive-noise", "1e-30", "0.14525245895699167891082761875988648", "1e-33"},
           {"two-noises", "1e-12", "0.292775100595755", "1e-14"},
           {"anderson-box", "1e-10", "1 - 0.58106027430981", "1e-12"},
           {"anderson-gauss", "1e-8", "1 - 0.57969148278257", "1e-13"},
           {"lloyd-cauchy", "1e-8", lloyd, "1e-20"},
           {"lloyd", "1e-6", lloyd, "1e-20"},
           {"supercritical-noise", "1e-8", "0.77529669298198", "1e-13"},
           {"two-maps", "1e-9", "0.262972030437", "1e-11"},
           {"markov", "1e-8", "0.1363137", "1e-6"}}) {
    add_certify(name, example(name), {width}, reference, error);
    add_check(name, width);
  }
  add_sweep("gaussian-noise", {.axes = {{"b", 0, 1, 201}}, .width = "1e-8"});
  add_sweep("anderson-gauss", {.axes = {{"E", -4, 4, 201}}, .width = "1e-8"});
  add_sweep("anderson-box", {.axes = {{"E", -3, 3, 201}}, .width = "1e-8"});
}

}  // namespace rotcert::test
