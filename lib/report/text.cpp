#include "report/text.hpp"

#include <fmt/core.h>

#include "method/problem.hpp"

namespace rotcert::core {

std::string name_of(const Lift& lift) {
  if (lift.kind == Lift::Kind::anchored) return fmt::format("{},{}", lift.q.text(), lift.alpha.text());
  return lift.kind == Lift::Kind::given ? "given" : "standard";
}

std::string_view name_of(Stop stop) {
  constexpr auto names = std::to_array<std::string_view>({"done", "time-limit", "interrupted", "out-of-reach"});
  return names.at(static_cast<std::size_t>(stop));
}

std::string text_of(const Enclosure& enclosure) {
  return fmt::format("[{}, {}]", enclosure.lower.decimal(), enclosure.upper.decimal());
}

std::string labelled(std::string_view label, std::string_view value) {
  return fmt::format("{:<18} {}\n", label, value);
}

std::string certificate_line(std::string_view sha256) {
  return sha256.empty() ? "" : labelled("certificate", fmt::format("SHA-256 {}", sha256));
}

std::string joined(std::span<const std::string> parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) text.append(&part == parts.data() ? "" : separator).append(part);
  return text;
}

std::string caveats(std::span<const std::string> assumptions, std::span<const std::string> notes) {
  std::string text = assumptions.empty() ? "" : labelled("assumed, unproved", joined(assumptions, ", "));
  for (const std::string& note : notes) text.append(note).append("\n");
  return text;
}

std::string text_of(const Certified& result) {
  std::string text;
  if (result.proof && !result.proof->system.name().empty()) text = result.proof->system.name() + "\n";
  text += labelled("rotation number in", text_of(result.enclosure));
  if (result.exact) text += labelled("exactly", *result.exact);
  if (result.ids) text += labelled("density of states", text_of(*result.ids));
  if (result.exact_ids) text += labelled("exactly", *result.exact_ids);
  const auto& [truncation, quadrature, rounding] = result.budget;
  if (!result.exact) {
    text += labelled("width", fmt::format("{} (truncation {}, quadrature {}, rounding {})",
                                          result.enclosure.width().decimal(), truncation.decimal(),
                                          quadrature.decimal(), rounding.decimal()));
  }
  if (result.theorem_bound) text += labelled("paper's 1/n bound", text_of(*result.theorem_bound));
  text += labelled("lift", name_of(result.lift));
  if (result.accelerate != 1)
    text += labelled("accelerated", fmt::format("{} steps as one", result.accelerate));
  text +=
      labelled("proved by", fmt::format("the {} method, in {:.3g} steps and {:.2f} s", name_of(result.method),
                                        static_cast<double>(result.steps), result.seconds));
  return text + caveats(result.assumptions, result.notes);
}

}  // namespace rotcert::core
