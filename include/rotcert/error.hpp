#pragma once

#include <stdexcept>
#include <string>
#include <utility>

#include "rotcert/control.hpp"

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

/// The time limit or an interrupt came before anything was proved, so there is no result to return. A job is
/// given about half a second more to find its first one.
class StoppedError : public InputError {
 public:
  StoppedError(const std::string& message, Stop reason) : InputError(message), reason_(reason) {}

  [[nodiscard]] Stop reason() const noexcept { return reason_; }

 private:
  Stop reason_;
};

}  // namespace rotcert
