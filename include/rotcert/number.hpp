#pragma once

#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

namespace rotcert {

/// An exact real number, written as a formula: "0.1" is 1/10, and "sqrt(2) - 1" is just that.
/// The text is read where the number is used, and a fault in it throws InputError there.
class Number {
 public:
  Number(std::string formula) : text_(std::move(formula)) {}
  Number(std::string_view formula) : text_(formula) {}
  Number(const char* formula) : text_(formula) {}
  template <std::integral Whole>
  Number(Whole value) : text_(std::to_string(value)) {}
  /// These are not numbers, though they would convert: '5' to 53, and a null pointer to text.
  Number(char) = delete;
  Number(bool) = delete;
  Number(std::nullptr_t) = delete;

  /// The literal 0.1 is not 1/10. Quote it, or call `from_binary`.
  template <std::floating_point Float>
  Number(Float) = delete;

  /// The exact binary value of a finite double.
  [[nodiscard]] static Number from_binary(double value);

  /// A double near it, for drawing. No bound is promised. Throws InputError unless it is a constant.
  [[nodiscard]] double approximate() const;

  [[nodiscard]] const std::string& text() const noexcept { return text_; }

 private:
  std::string text_;
};

}  // namespace rotcert
