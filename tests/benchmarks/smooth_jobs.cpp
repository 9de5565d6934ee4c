// Whole jobs on smooth systems, with no option but the width.

#include <fmt/core.h>

#include "benchmarks/benchmarks.hpp"

namespace rotcert::test {
namespace {

// 101 evenly spaced values of p, of which `least` must reach 1e-12 or an exact value in 5 s each.
void add_scan(const std::string& name, const std::string& fibre, const std::string& from,
              const std::string& step, int least) {
  add("scan/" + name, [=](benchmark::State& state) {
    const System system = System::from_toml(
        "parameters = {p = 0}\nbase = {kind = 'rotation', angle = 'golden'}\nfibre = " + fibre);
    int reached = 0;
    int exact = 0;
    std::string missed;
    for (int i = 0; i <= 100; ++i) {
      const Certified result = certify(system.with("p", fmt::format("{} + {}*{}", from, i, step)),
                                       {.width = "1e-12", .control = {.time_limit = std::chrono::seconds(5)}});
      reached += result.stop == Stop::done ? 1 : 0;
      exact += result.exact ? 1 : 0;
      if (result.stop != Stop::done) missed += fmt::format(" {}", i);
    }
    state.SetLabel(fmt::format("{} of 101, {} exact; missed:{}", reached, exact, missed));
    return reached >= least;
  });
}

}  // namespace

// The tests of the conjugacy method give the sources of these values.
void register_smooth_jobs() {
  const std::string forcing = "0.42548912011201981022240971321937";
  for (const auto& [name, width, reference, error] : std::vector<std::array<std::string, 4>>{
           {"smooth-forcing", "1e-12", forcing, "1e-29"},
           {"smooth-forcing", "1e-30", forcing, "1e-29"},
           {"arnold", "1e-100", "0.2927398243955435388737673743871915982922420", "1e-41"},
           {"conjugated-rotation", "1e-30", "sqrt(2) - 1", "0"},
           {"smooth-torus", "1e-10", "0.33839033588066639841500408773", "1e-26"},
           {"two-frequencies", "1e-100", "1 - sqrt(2)/2", "0"},
           {"mosaic", "1e-100", "1 - golden", "0"}}) {
    add_certify(name, example(name), {width}, reference, error);
  }
  add_check("smooth-forcing", "1e-12");
  add_check("smooth-forcing", "1e-30");
  add_scan("drives", "{kind = 'formula', map = 'x + p + 0.6/(2*pi)*sin(2*pi*x) + 0.1*sin(2*pi*w)'}", "0",
           "0.01", 90);
  add_scan("energies", "{kind = 'schroedinger', energy = 'p', potential = 'cos(2*pi*w)'}", "-2.14", "0.0428",
           85);
}

}  // namespace rotcert::test
