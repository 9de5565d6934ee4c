// Whole jobs of the methods that count, and of the studies.

#include <fmt/core.h>
#include <unistd.h>

#include <fstream>

#include "benchmarks/benchmarks.hpp"

namespace rotcert::test {
namespace {

bool whole_staircase(benchmark::State& state) {
  std::vector<std::pair<double, int>> times;
  for (int hundredths = 0; hundredths <= 100; ++hundredths) {
    const Certified result =
        certify(example("staircase").with("a", fmt::format("{}/100", hundredths)), {.width = "1e-20"});
    if (result.stop != Stop::done) return false;
    times.emplace_back(result.seconds, hundredths);
  }
  std::ranges::sort(times, std::greater());
  std::string label = "slowest:";
  for (std::size_t i = 0; i < 3; ++i)
    label += fmt::format(" a={} {:.2f}s", times[i].second / 100.0, times[i].first);
  state.SetLabel(label);
  return true;
}

System large_exchange(int pieces) {
  std::string cuts;
  std::string order;
  for (int i = 1; i < pieces; ++i) {
    cuts += fmt::format("'({0} + frac(sqrt({0}.5))/2)/{1}', ", i, pieces);
  }
  // One more than the number of pieces is prime, so this is a permutation.
  for (int i = 1; i <= pieces; ++i) order += fmt::format("{}, ", 7 * i % (pieces + 1));
  return System::from_toml(
      fmt::format("[base]\nkind = 'exchange'\ncuts = [{}]\norder = [{}]\n[fibre]\nkind = 'arnold'\nalpha = "
                  "0.9\nbeta = 'w/2'",
                  cuts, order));
}

System large_chain(int states) {
  std::string values;
  std::string rows;
  for (int i = 0; i < states; ++i) {
    values += fmt::format("'{}/{}', ", i, 2 * states);
    rows += '[';
    for (int j = 0; j < states; ++j)
      rows += fmt::format("'{}/{}', ", 2 * (1 + (i + j) % states), states * (states + 1));
    rows += "], ";
  }
  return System::from_toml(
      fmt::format("[base]\nkind = 'markov'\nvalues = [{}]\ntransitions = [{}]\n[fibre]\nkind = 'arnold'\nalpha "
                  "= 0.9\nbeta = 'w'",
                  values, rows));
}

bool large_table(int rows) {
  const std::filesystem::path file =
      std::filesystem::temp_directory_path() / fmt::format("rotcert-benchmark-{}.csv", getpid());
  std::ofstream table(file);
  table << "b,value\n";
  for (int i = 0; i < rows; ++i) {
    const std::string b = fmt::format("{}/{}", i, rows);
    const auto lift = [&](int /*w*/, double x) {
      return x + static_cast<double>(i) / rows + 0.0795774715459477 * std::sin(6.283185307179586 * x);
    };
    table << fmt::format("{},{:.2f}\n", b, algorithms::classical(lift, std::identity(), 0, 0.0, 400).value);
  }
  table.close();
  const CheckedTable checked = crosscheck_table(example("arnold"), file);
  std::filesystem::remove(file);
  return std::ranges::all_of(checked.rows, [](const CheckedRow& row) {
    return row.result && row.result->verdict == Verdict::confirmed;
  });
}

// The tests of each method give the sources of these values.
void register_references() {
  const std::string example_9 = "0.245478277823981621412933891130223787";
  const std::string example_10 = "0.1369447333427608174100050771156149625848";
  const System exchange = example("interval-exchange");
  add_certify("interval-exchange/direct", exchange, {"1e-4", Method::direct}, example_9, "5e-36");
  add_certify("interval-exchange/standard", exchange, {.width = "1e-30", .lift = Lift::standard()},
              example_9 + " + 0.34102060832697533108175794040510299", "2e-35");
  add_certify("smooth-forcing/tower", example("smooth-forcing"), {"1e-7", Method::tower}, "0.42548912011202",
              "1e-13");
  add_certify("two-frequencies/direct", example("two-frequencies"), {"3e-3", Method::direct}, "1 - sqrt(2)/2",
              "0");
  add_certify("arnold/orbit", example("arnold"), {"1e-14", Method::orbit}, "0.292739824395544", "1e-14");
  add_certify("two-maps/chain", example("two-maps"), {"1e-6", Method::chain}, "0.262972", "2e-6");
  for (const auto& [name, width, reference, error] :
       std::vector<std::array<std::string, 4>>{{"interval-exchange", "1e-30", example_9, "5e-36"},
                                               {"interval-exchange", "1e-100", example_9, "5e-36"},
                                               {"staircase", "1e-40", example_10, "1e-40"},
                                               {"staircase", "1e-100", example_10, "1e-40"},
                                               {"almost-mathieu", "1e-30", "1 - golden", "0"},
                                               {"anderson-bernoulli", "1e-10", "2/3", "0"},
                                               {"doubling", "1e-3", "0.28272", "1e-4"},
                                               {"piecewise-linear", "1e-14", "sqrt(2) - 1", "0"}}) {
    add_certify(name, example(name), {width}, reference, error);
  }
}

}  // namespace

void register_jobs() {
  register_references();
  add("certify/staircase/101-values/1e-20", whole_staircase);
  add("count/interval-exchange/1e6", [](benchmark::State& /*state*/) {
    return count(example("interval-exchange"), {{1'000'000}}).stop == Stop::done;
  });
  add("plateau/staircase/1e-6", [](benchmark::State& /*state*/) {
    return find_plateau(example("staircase"), {"a", "0.2", "1e-6"}).stop == Stop::done;
  });
  add_sweep("staircase", {.axes = {{"a", 0, 1, 1001}}});
  add_sweep("arnold", {.axes = {{"b", 0, 1, 200}, {"k", 0, 1, 100}}, .width = "1e-4"});
  for (const int size : {10, 100}) {
    add(fmt::format("size/exchange/{}", size), [=](benchmark::State& /*state*/) {
      return certify(large_exchange(size),
                     {.width = "1e-6", .control = {.time_limit = std::chrono::seconds(30)}})
                 .stop == Stop::done;
    });
    add(fmt::format("size/chain/{}", size),
        [=](benchmark::State& /*state*/) { return certify(large_chain(size), {"1e-4"}).stop == Stop::done; });
    add(fmt::format("size/table/{}", size * 1000),
        [=](benchmark::State& /*state*/) { return large_table(size * 1000); });
  }
}

}  // namespace rotcert::test
