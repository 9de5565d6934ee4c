#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace rotcert {

/// Input that cannot be used. `what()` gives the place and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A hypothesis of the theory is false for this system, or could not be proved.
class HypothesisError : public InputError {
 public:
  enum class Status { refuted, unproved };

  HypothesisError(const std::string& message, std::string hypothesis, Status status)
      : InputError(message), hypothesis_(std::move(hypothesis)), status_(status) {}

  /// The name that `System::assuming` takes.
  [[nodiscard]] const std::string& hypothesis() const noexcept { return hypothesis_; }
  [[nodiscard]] Status status() const noexcept { return status_; }

 private:
  std::string hypothesis_;
  Status status_;
};

}  // namespace rotcert
