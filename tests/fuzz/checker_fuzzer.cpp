// Feeds the checker bytes as a certificate, and as a formula within one. It must answer within its work limit.
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "checker/check.hpp"

namespace {

using namespace rotcert::checker;

// Whatever the map, F(0) >= 1 and F(0) <= 0 do not both hold.
std::string contradiction_about(std::string_view map) {
  static const auto frame = nlohmann::json::parse(R"({
    "format": 1, "lift": "given", "accelerate": 1, "assumptions": [], "lower": "0", "upper": "1", "exact": null,
    "system": {"parameters": {"a": "1/3"}, "base": {"kind": "rotation", "angle": "1/2"}, "fibre": {"kind": "formula"}},
    "witness": {"kind": "direct", "steps": 1, "grid_bits": 1, "reach": [-9, 9],
                "axes": [[["0", "1"], ["1", "2"]]], "counts": [[1, 0], [1, 0]]}})");
  nlohmann::json certificate = frame;
  certificate["system"]["fibre"]["map"] = map;
  return certificate.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  const Options options{.work_limit = 100'000};
  if (text.starts_with('{')) {
    check(text, options);
  } else if (check(contradiction_about(text), options).verdict == Verdict::verified) {
    std::abort();
  }
  return 0;
}
