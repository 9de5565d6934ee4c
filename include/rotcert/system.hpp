#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "rotcert/number.hpp"

namespace rotcert {

namespace core {
struct Description;
struct SystemAccess;
}  // namespace core

/// A randomly forced circle map, as its author typed it. Immutable and cheap to copy.
/// Its formulas are read, and its hypotheses proved, by each job that uses it.
class System {
 public:
  [[nodiscard]] static System from_file(const std::filesystem::path& file);
  [[nodiscard]] static System from_toml(std::string_view text);
  /// One unforced map: a formula in x, read on [0, period).
  [[nodiscard]] static System from_map(std::string_view formula, const Number& period = 1);

  /// The same system with one parameter set.
  [[nodiscard]] System with(std::string_view parameter, const Number& value) const;
  /// The same system, whose map is a formula in `name` and not in x.
  [[nodiscard]] System with_variable(std::string_view name) const;
  /// Lets jobs go on if `hypothesis` can be neither proved nor refuted; their results then name it.
  [[nodiscard]] System assuming(std::string_view hypothesis) const;

  [[nodiscard]] const std::string& name() const noexcept;

 private:
  friend struct core::SystemAccess;
  explicit System(core::Description description);

  std::shared_ptr<const core::Description> description_;
};

/// Which lift of the circle maps is meant.
struct Lift {
  enum class Kind { given, standard, anchored, continuous };

  Kind kind = Kind::given;
  Number q = 0;
  Number alpha = 0;

  /// The lift as typed. A map that is typed modulo its period has none, and gets the standard one.
  [[nodiscard]] static Lift given() { return {}; }
  /// F(0) lies in [0, 1).
  [[nodiscard]] static Lift standard() { return {Kind::standard}; }
  /// F(q) lies in [alpha, alpha + 1), with both numbers in turns.
  [[nodiscard]] static Lift anchored(const Number& q, const Number& alpha) {
    return {Kind::anchored, q, alpha};
  }
  /// The lift with no jumps by whole turns that the system does not have: the formula inside a wrapper, or a
  /// matrix's action followed continuously as w varies.
  [[nodiscard]] static Lift continuous() { return {Kind::continuous}; }
};

}  // namespace rotcert
