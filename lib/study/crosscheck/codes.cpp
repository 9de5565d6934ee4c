#include "rotcert/crosscheck.hpp"
#include "study/orbit/count.hpp"
#include "study/orbit/estimate.hpp"

namespace rotcert {

CodeComparison compare_codes(const System& system, Algorithm algorithm, const Orbit& orbit,
                             const Control& control) {
  core::Job job(control);
  CodeComparison result;
  job.run([&] {
    core::Code code;
    result.counted = core::count_with_code(system, {orbit}, algorithm, code, job);
    std::uint64_t step = 0;
    bool all_compared = true;
    const auto compare = [&](std::int64_t added) {
      const std::optional<std::int64_t>& truth = code[step++];
      all_compared = all_compared && truth;
      if (truth && *truth != added && !result.first_difference) result.first_difference = step;
    };
    result.estimated = core::estimate_with_code(system, {algorithm, orbit}, compare, job);
    if (all_compared && step == orbit.steps) result.verdict = Verdict::confirmed;
    if (result.first_difference) result.verdict = Verdict::refuted;
  });
  return result;
}

}  // namespace rotcert
