#include <cstdlib>

#include "cli/ranks.hpp"

namespace rotcert::cli {

int launched_processes() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (const char* size = std::getenv(name)) return static_cast<int>(std::strtol(size, nullptr, 10));
  }
  return std::getenv("PMIX_RANK") != nullptr ? 0 : 1;
}

}  // namespace rotcert::cli
