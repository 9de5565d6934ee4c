// Rotation intervals, and solving for a parameter.

#include <fmt/core.h>

#include "benchmarks/benchmarks.hpp"

namespace rotcert::test {
namespace {

void add_interval(const std::string& name, const System& system, const std::string& width,
                  const std::string& least, const std::string& greatest, const std::string& error) {
  add(fmt::format("interval/{}/{}", name, width), [=](benchmark::State& /*state*/) {
    const RotationInterval result = rotation_interval(system, {.width = width});
    if (error == "0") return result.least.exact == least && result.greatest.exact == greatest;
    return result.stop == Stop::done && meets(result.least.enclosure, least, error) &&
           meets(result.greatest.enclosure, greatest, error);
  });
}

void add_solve(const std::string& name, const System& system, const SolveOptions& options,
               const std::string& left, const std::string& right, const std::string& error) {
  add(fmt::format("solve/{}/{}", name, options.width.value_or("default").text()),
      [=](benchmark::State& /*state*/) {
        const Solved result = solve(system, options);
        return result.stop == Stop::done && result.set.taken == Taken::yes &&
               result.set.locked == (left != right) && meets(result.set.left.value(), left, error) &&
               meets(result.set.right.value(), right, error);
      });
}

}  // namespace

// The reference values are from floating point, at two precisions or sizes.
void register_edge_jobs() {
  const System map = example("arnold");
  add_interval("arnold-2", map.with("k", 2), "1e-9", "0", "1/3", "0");
  add_interval("arnold-1.5", map.with("k", "1.5").with("b", "0.42"), "1e-9", "3/8", "9/19", "0");
  add_interval("forced-supercritical", example("forced-supercritical"), "1e-12", "0.159054", "0.208513",
               "2e-6");
  add_sweep("arnold", {.axes = {{"b", 0, 1, 201}, {"k", 0, "2*pi", 201}}, .width = "1e-3", .interval = true});

  add_solve("one-third", map.with("k", 1), {.parameter = "b", .value = "1/3", .width = "1e-30"},
            "0.33666500673079392496899187098438196", "0.36722449875089161198753709931129332", "1e-34");
  const std::string drive = "0.6145263876774487765559861747600442386030";
  add_solve("golden", map, {.parameter = "b", .value = "golden", .width = "1e-30"}, drive, drive, "1e-39");
  add_solve("golden-critical", map.with("k", 1), {.parameter = "b", .value = "golden", .width = "1e-13"},
            "0.60666106347", "0.60666106347", "1e-12");
  const std::string thin = "0.16400346160752670081886575234";
  add_solve("33-over-311", map.with("k", "0.8"), {.parameter = "b", .value = "33/311"}, thin + " - 1.7e-29",
            thin + " + 1.7e-29", "3e-29");
  add("solve/period-nine/1e-20", [](benchmark::State& /*state*/) {
    TonguesOptions options{
        .parameter = "E", .values = {}, .width = "1e-20", .control = {.time_limit = std::chrono::minutes(10)}};
    for (int gap = 0; gap <= 9; ++gap) options.values.emplace_back(fmt::format("{}/9", gap));
    const Tongues bands = solve_along(example("period-nine"), options);
    return bands.stop == Stop::done &&
           std::ranges::all_of(bands.rows, [](const TongueRow& row) { return row.set.value().locked; });
  });
  add("solve/fibonacci/1e-10", [](benchmark::State& /*state*/) {
    const Solved gap =
        solve(example("fibonacci"), {.parameter = "E", .value = "golden", .is_ids = true, .width = "1e-10"});
    return gap.stop == Stop::done && gap.set.locked;
  });
}

}  // namespace rotcert::test
