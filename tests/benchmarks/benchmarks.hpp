#pragma once

#include <benchmark/benchmark.h>

#include "rotcert/rotcert.hpp"

namespace rotcert::test {

inline System example(const std::string& name) { return System::from_file(EXAMPLES "/" + name + ".toml"); }

/// The systems whose single steps are timed.
enum class Stepped { example_9, forced_arnold, two_harmonics, schroedinger };

/// The baseline of every ratio: the seconds of one two-sided step of Example 9 in Arb, in this run.
double arb_step_seconds();

/// Returns whether the job did what was asked.
using Work = std::function<bool(benchmark::State&)>;

/// A job reports its time in millions of Arb steps, and the peak of the process's memory.
void add(const std::string& name, const Work& work);
/// Whether it meets reference -+ error.
bool meets(const Enclosure& enclosure, const std::string& reference, const std::string& error);
/// The enclosure must meet reference -+ error.
void add_certify(const std::string& name, const System& system, const CertifyOptions& options,
                 const std::string& reference, const std::string& error);

/// Certifies an example, and has the checker verify the certificate.
void add_check(const std::string& name, const std::string& width);
/// Every point must reach the width.
void add_sweep(const std::string& name, SweepOptions options);

void register_steps();
void register_noisy_jobs();
void register_smooth_jobs();
void register_edge_jobs();
void register_jobs();

}  // namespace rotcert::test
