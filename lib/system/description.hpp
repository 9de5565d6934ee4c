#pragma once

#include "io/system_text.hpp"
#include "rotcert/system.hpp"

namespace rotcert::core {

/// A system as typed, with what the caller has added.
struct Description : SystemText {
  /// Parameters that were set but not declared. Some formula must use each, or it is a misspelling.
  std::vector<std::string> undeclared{};
  /// Parameters that a study varies, which closed forms must not rest on.
  std::vector<std::string> varied{};
  /// Hypotheses that may be assumed.
  std::vector<std::string> assumable{};
};

const Description& description_of(const System& system);
System to_system(Description description);

}  // namespace rotcert::core
