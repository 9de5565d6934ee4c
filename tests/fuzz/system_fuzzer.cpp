#include <cstdint>

#include "arithmetic/environment.hpp"
#include "system/model.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace rotcert::core;
  const std::string text(data, data + size);
  const FloatEnvironment environment;
  try {
    build_model(rotcert::System::from_toml(text));
  } catch (const rotcert::InputError&) {
    return 0;
  }
  return 0;
}
