#pragma once

#include <nlohmann/json_fwd.hpp>

#include "formula.hpp"

namespace rotcert::checker {

/// A value in the certificate. Each accessor throws a Rejection if it is not of the type asked for.
class Field {
 public:
  static Field parse(std::string_view text);

  [[nodiscard]] Field operator[](const std::string& key) const;
  [[nodiscard]] bool has(const std::string& key) const;
  [[nodiscard]] std::vector<std::string> keys() const;
  /// A list of this size; if none is given, of any size but 0.
  [[nodiscard]] std::vector<Field> items(std::optional<std::size_t> size = {}) const;
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] Field item(std::size_t index) const;
  [[nodiscard]] bool is_null() const;
  [[nodiscard]] bool is_list() const;
  [[nodiscard]] bool is_text() const;
  [[nodiscard]] bool is_object() const;
  [[nodiscard]] bool truth() const;
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::int64_t integer(std::int64_t least, std::int64_t most) const;
  /// A formula without variables, proved to be defined.
  [[nodiscard]] Expr constant(const Scope& scope) const;
  [[nodiscard]] std::vector<Expr> constants(const Scope& scope, std::optional<std::size_t> size = {}) const;
  /// A list of two counts, the lower one first.
  [[nodiscard]] Bounds<std::int64_t> counts() const;

  [[noreturn]] void fail(const std::string& demand) const;

 private:
  Field(std::shared_ptr<const nlohmann::json> value, std::string_view key)
      : value_(std::move(value)), key_(key) {}

  /// Shares the ownership of the whole document.
  std::shared_ptr<const nlohmann::json> value_;
  std::string_view key_;
};

inline constexpr std::int64_t largest_count = std::int64_t{1} << 62U;

}  // namespace rotcert::checker
