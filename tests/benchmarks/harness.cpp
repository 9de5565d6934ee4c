#include <fmt/core.h>
#include <malloc.h>

#include <fstream>

#include <unistd.h>
#include <sstream>
#include <thread>
#include "benchmarks/benchmarks.hpp"
#include "checker/check.hpp"

namespace rotcert::test {
namespace {

double peak_megabytes() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") {
  }
  double kilobytes = 0;
  status >> kilobytes;
  return kilobytes / 1024;
}

}  // namespace

void add(const std::string& name, const Work& work) {
  const auto run = [work](benchmark::State& state) {
    const double baseline = arb_step_seconds();
    malloc_trim(0);
    std::ofstream("/proc/self/clear_refs") << "5";
    const auto start = std::chrono::steady_clock::now();
    while (state.KeepRunning()) {
      if (!work(state)) state.SkipWithError("the job stopped short, or its result is wrong");
    }
    state.counters["arb_Msteps"] =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() / baseline / 1e6;
    state.counters["MB"] = peak_megabytes();
  };
  benchmark::RegisterBenchmark(name.c_str(), run)->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);
}

bool meets(const Enclosure& enclosure, const std::string& reference, const std::string& error) {
  const Enclosure known{LowerBound("-" + error), UpperBound(error)};
  const auto is_near = [&](const std::string& end) {
    return known.contains(fmt::format("{} - ({})", end, reference));
  };
  return enclosure.contains(reference) || is_near(enclosure.lower.decimal()) ||
         is_near(enclosure.upper.decimal());
}

void add_certify(const std::string& name, const System& system, const CertifyOptions& options,
                 const std::string& reference, const std::string& error) {
  add(fmt::format("certify/{}/{}", name, options.width.value().text()), [=](benchmark::State& /*state*/) {
    const Certified result = certify(system, options);
    return result.stop == Stop::done && meets(result.enclosure, reference, error);
  });
}

void add_check(const std::string& name, const std::string& width) {
  const auto text = [=] {
    const std::filesystem::path file =
        std::filesystem::temp_directory_path() / fmt::format("rotcert-benchmark-{}.json", getpid());
    write_certificate(certify(example(name), {.width = width}), file);
    std::stringstream content;
    content << std::ifstream(file).rdbuf();
    std::filesystem::remove(file);
    return content.str();
  };
  add(fmt::format("certify-and-check/{}/{}", name, width), [=](benchmark::State& state) {
    const std::string certificate = text();
    state.SetLabel(fmt::format("{:.1f} MB", static_cast<double>(certificate.size()) / 1e6));
    return checker::check(certificate, {.threads = std::thread::hardware_concurrency()}).verdict ==
           checker::Verdict::verified;
  });
}

void add_sweep(const std::string& name, SweepOptions options) {
  // A slow machine is to show in the time, and not as a point that fails.
  options.control.time_limit = std::chrono::minutes(10);
  add((options.interval ? "sweep-intervals/" : "sweep/") + name,
      [=](benchmark::State& /*state*/) { return sweep(example(name), options).stop == Stop::done; });
}

}  // namespace rotcert::test
