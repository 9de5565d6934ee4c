#include "cli/ranks.hpp"

namespace rotcert::cli {

Ranks::Ranks() {
  if (launched_processes() > 1) {
    throw InputError(
        "this rotcert was built without MPI, so run the sweep without mpirun, or install MPI and build again");
  }
}

Ranks::~Ranks() = default;

Swept Ranks::lead(const System& system, const SweepOptions& options) const { return sweep(system, options); }

void Ranks::serve(const System& /*system*/, const SweepOptions& /*options*/) const {
  throw std::logic_error("there is no other process");
}

}  // namespace rotcert::cli
