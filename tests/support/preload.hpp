#pragma once

#include "support/support.hpp"

namespace rotcert::test {

/// Compiles functions that replace those of a shared library, and returns the word that loads them, to put
/// before a command in Scratch::run.
inline std::string preloading(const Scratch& scratch, const std::string& name, const std::string& source) {
  scratch.write(name + ".cpp", source);
  const Scratch::Ran built = scratch.run("${CXX:-c++} -shared -fPIC " + name + ".cpp -o " + name + ".so");
  BOOST_REQUIRE_MESSAGE(built.exit == 0, built.err);
  return "env LD_PRELOAD=" + scratch.path(name + ".so") + " ";
}

}  // namespace rotcert::test
