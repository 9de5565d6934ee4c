#include "rotcert/report.hpp"

#include "arithmetic/environment.hpp"
#include "report/json.hpp"
#include "report/latex.hpp"
#include "report/text.hpp"

namespace rotcert {

std::string report(const Certified& result, Format format) {
  const core::FloatEnvironment environment;
  if (format == Format::json) return core::dump(core::json_of(result));
  return format == Format::latex ? core::latex_of(result, "") : core::text_of(result);
}

}  // namespace rotcert
