#include "benchmarks/benchmarks.hpp"

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  rotcert::test::register_steps();
  rotcert::test::register_jobs();
  rotcert::test::register_smooth_jobs();
  rotcert::test::register_noisy_jobs();
  rotcert::test::register_edge_jobs();
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
