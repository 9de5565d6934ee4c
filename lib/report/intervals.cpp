#include <fmt/core.h>

#include "report/facts.hpp"
#include "report/json.hpp"
#include "report/latex.hpp"
#include "system/names.hpp"

namespace rotcert {

using namespace core;

std::string report(const RotationInterval& result, Format format, std::string_view sha256) {
  if (format == Format::latex) return latex_of(result, sha256);
  if (format == Format::json) {
    Json json{{"format", report_format},
              {"least", json_of(result.least)},
              {"greatest", json_of(result.greatest)},
              {"monotone", result.monotone},
              {"filled", result.filled},
              {"method", name_of(result.method)},
              {"lift", name_of(result.lift)},
              {"accelerate", result.accelerate},
              {"seconds", result.seconds}};
    add_caveats(json, result.assumptions, result.stop, result.notes);
    return dump(std::move(json), sha256);
  }
  Facts facts;
  for (const IntervalEnd* end : {&result.least, &result.greatest}) {
    facts.add(end == &result.least ? "least in" : "greatest in", text_of(end->enclosure));
    if (end->exact) facts.add("exactly", *end->exact);
  }
  facts.add_lift(result.lift, result.accelerate);
  std::vector<std::string> meaning{"The maps are monotone, so both ends are their rotation number."};
  if (!result.monotone) {
    meaning = {
        "These are the rotation numbers of the lower and the upper monotone envelope. The average displacement "
        "of every orbit lies between them in the limit."};
    meaning.emplace_back(
        result.filled ? "As this is one continuous map, every value between them is the average of some orbit."
                      : "That holds almost surely, and on a base that is not ergodic for the mean over the "
                        "base. The ends need not be attained.");
  }
  facts.say(meaning);
  facts.add_caveats(result.assumptions, result.notes, sha256);
  return title_of(result.proof) + facts.laid_out(format);
}

}  // namespace rotcert
