#include "system/parameters.hpp"
#include "system/toml_reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace rotcert::core;
  const std::string text(data, data + size);
  try {
    resolve_parameters(read_toml(text, ""));
  } catch (const rotcert::InputError&) {
    return 0;
  }
  return 0;
}
