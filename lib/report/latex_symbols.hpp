#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "rotcert/system.hpp"

namespace rotcert::core {

/// The symbols that a theorem brings of its own. One that a parameter or the variable could be taken for gets a
/// tilde, which no parameter's name has.
class Symbols {
 public:
  explicit Symbols(const System& system);

  /// `latex` with the symbols in place of @rho, @F, @N, @w, @psi, @t and @n.
  [[nodiscard]] std::string in(std::string_view latex) const;

 private:
  std::vector<std::string> parameters_;
};

}  // namespace rotcert::core
