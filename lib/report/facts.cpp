#include "report/facts.hpp"

#include <fmt/format.h>

#include "method/kept_proof.hpp"
#include "report/latex_text.hpp"
#include "report/printable.hpp"
#include "system/names.hpp"

namespace rotcert::core {

void Facts::add_lift(const Lift& lift, std::uint64_t accelerate) {
  add("lift", name_of(lift));
  if (accelerate != 1) add("accelerated", fmt::format("{} steps as one", accelerate));
}

// With a label, as a bare name could pass for a result.
std::string title_of(const std::shared_ptr<const Proof>& proof) {
  Facts title;
  if (proof && !proof->system.name().empty()) title.add("system", proof->system.name());
  return title.laid_out(Format::text);
}

void Facts::add_caveats(std::span<const std::string> assumptions, std::span<const std::string> notes,
                        std::string_view sha256) {
  if (!assumptions.empty()) add("assumed, unproved", joined(assumptions, ", "));
  if (!sha256.empty()) add("certificate", fmt::format("SHA-256 {}", sha256));
  say(notes);
}

std::string Facts::laid_out(Format format) const {
  const bool latex = format == Format::latex;
  std::string text;
  for (const auto& [label, value] : facts_) {
    text += latex ? fmt::format("{} & {{{}}} \\\\\n", latex_text(label), latex_text(value))
                  : fmt::format("{:<18} {}\n", printable(label), printable(value));
  }
  if (latex && !text.empty())
    text =
        fmt::format("\\par\\noindent\\begin{{tabular}}{{lp{{0.65\\linewidth}}}}\n{}\\end{{tabular}}\n\n", text);
  for (const std::string& sentence : sentences_)
    text.append(latex ? latex_text(sentence) : printable(sentence)).append("\n");
  return text;
}

std::string text_of(const Enclosure& enclosure) {
  return fmt::format("[{}, {}]", enclosure.lower.decimal(), enclosure.upper.decimal());
}

std::string joined(std::span<const std::string> parts, std::string_view separator) {
  return fmt::format("{}", fmt::join(parts, separator));
}

}  // namespace rotcert::core
