#pragma once

#include <benchmark/benchmark.h>

#include "rotcert/rotcert.hpp"

namespace rotcert::test {

inline System example(const std::string& name) { return System::from_file(EXAMPLES "/" + name + ".toml"); }

/// The baseline of every ratio: the seconds of one two-sided step of Example 9 in Arb, in this run.
double arb_step_seconds();

void register_steps();
void register_jobs();

}  // namespace rotcert::test
