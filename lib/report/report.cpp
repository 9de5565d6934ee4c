#include "rotcert/report.hpp"

#include "arithmetic/environment.hpp"
#include "report/json.hpp"
#include "report/latex.hpp"
#include "report/text.hpp"

namespace rotcert {

std::string report(const Certified& result, Format format, std::string_view sha256) {
  const core::FloatEnvironment environment;
  if (format == Format::latex) return core::latex_of(result, sha256);
  return format == Format::json ? core::dump(core::json_of(result), sha256)
                                : core::text_of(result) + core::certificate_line(sha256);
}

}  // namespace rotcert
