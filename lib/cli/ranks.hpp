#pragma once

#include <memory>

#include "study/sheet/filling.hpp"

namespace rotcert::cli {

/// The processes that mpirun or srun has started, or this one alone. The first hands out the rows of a sheet
/// as the others ask for them, computes some itself, and is the only one that touches files.
class Ranks {
 public:
  /// Throws InputError if there are several and this build has no MPI, or if MPI allows no threads.
  Ranks();
  ~Ranks();  // NOLINT(performance-trivially-destructible): not so with MPI.
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;

  [[nodiscard]] bool is_first() const { return world_.rank == 0; }
  /// On the first: runs `work` with a way to have rows computed.
  void lead(const std::function<void(const core::Dispatch&)>& work) const;
  /// On the others, until the first has no more rows.
  void serve(const std::function<std::unique_ptr<core::Sheet>()>& make_sheet, const Control& control) const;

 private:
  struct World {
    int rank = 0;
    int size = 1;
    /// On the first: the others that have not been told to stop.
    int serving = 0;
  };

  mutable World world_;
};

/// How many processes the launcher says that it has started; 0 if it has started several without saying.
int launched_processes();

}  // namespace rotcert::cli
