#include "system/description.hpp"

namespace rotcert::core {

struct SystemAccess {
  static const Description& open(const System& system) { return *system.description_; }
  static System wrap(Description description) { return System(std::move(description)); }
};

const Description& description_of(const System& system) { return SystemAccess::open(system); }

System to_system(Description description) { return SystemAccess::wrap(std::move(description)); }

}  // namespace rotcert::core
