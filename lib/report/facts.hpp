#pragma once

#include <span>

#include "rotcert/report.hpp"

namespace rotcert::core {

/// A report as a list of labelled facts and some sentences, which is laid out as text or as a LaTeX table.
/// Each takes one line, whatever text it holds.
class Facts {
 public:
  void add(std::string label, std::string value) { facts_.emplace_back(std::move(label), std::move(value)); }
  void say(std::span<const std::string> sentences) {
    sentences_.insert(sentences_.end(), sentences.begin(), sentences.end());
  }
  void add_lift(const Lift& lift, std::uint64_t accelerate);
  /// What every report ends with.
  void add_caveats(std::span<const std::string> assumptions, std::span<const std::string> notes,
                   std::string_view sha256 = {});

  [[nodiscard]] std::string laid_out(Format format) const;

 private:
  std::vector<std::pair<std::string, std::string>> facts_;
  std::vector<std::string> sentences_;
};

/// The line that names the system of a proof, if there is one.
std::string title_of(const std::shared_ptr<const Proof>& proof);

/// "[lower, upper]".
std::string text_of(const Enclosure& enclosure);

std::string joined(std::span<const std::string> parts, std::string_view separator);

}  // namespace rotcert::core
