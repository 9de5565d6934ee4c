#include "cli/ranks.hpp"
#include "rotcert/error.hpp"

namespace rotcert::cli {

Ranks::Ranks() {
  if (launched_processes() > 1) {
    throw InputError(
        "this rotcert was built without MPI, so run the sweep without mpirun, or install MPI and build again");
  }
}

Ranks::~Ranks() = default;

void Ranks::lead(const std::function<void(const core::Dispatch&)>& work) const { work(core::dispatch_locally); }

void Ranks::serve(const std::function<std::unique_ptr<core::Sheet>()>& /*make_sheet*/,
                  const Control& /*control*/) const {
  throw std::logic_error("there is no other process");
}

}  // namespace rotcert::cli
