#pragma once

#include "system/hypotheses.hpp"

namespace rotcert::core {

/// What the builder of a base or a fibre reads its table with.
class Keys {
 public:
  Keys(const Table& table, const Scope& scope, Hypotheses& hypotheses)
      : table_(table), scope_(scope), hypotheses_(hypotheses) {}

  /// Those of a table within this one.
  [[nodiscard]] Keys of(const Table& inner) const { return {inner, scope_, hypotheses_}; }

  /// Refuses every key but these and `kind`.
  void allow(const std::vector<std::string>& keys) const;
  [[nodiscard]] const Entry* find(std::string_view key) const { return table_.find(key); }
  [[nodiscard]] const Entry& get(std::string_view key) const;
  [[nodiscard]] const Place& place() const { return table_.place; }
  [[nodiscard]] Hypotheses& hypotheses() const { return hypotheses_; }

  [[nodiscard]] Real constant(const Entry& entry) const;
  [[nodiscard]] std::vector<Real> constants(const Entry& list) const;
  [[nodiscard]] std::int64_t whole_number(const Entry& entry, std::int64_t least, std::int64_t most) const;
  /// A formula in the base's variables, proved to be defined.
  [[nodiscard]] Expr coefficient(const Entry& entry) const;
  /// Part of a formula that may also use the fibre's coordinate, for which `x` stands; proved to be defined.
  [[nodiscard]] Expr formula(const Entry& entry, const Syntax& part, const std::optional<Expr>& x,
                             const AngleForm& angle_form = {}) const;
  /// The same with nothing proved, and with its conditions. Nothing in place of an error.
  [[nodiscard]] std::optional<Meaning> unproved(const Entry& entry, const Syntax& part, const Expr& x) const;
  /// The same at one x, or nothing unless it is proved to be defined there.
  [[nodiscard]] std::optional<Expr> value_if_defined(const Entry& entry, const Syntax& part,
                                                     const Real& x) const;

  [[nodiscard]] static const std::string& text(const Entry& entry);
  [[nodiscard]] static Syntax syntax(const Entry& entry);
  /// The items of a list that is not empty, and has `size` of them if that is given.
  [[nodiscard]] static const std::vector<Entry>& items(const Entry& list, std::optional<std::size_t> size = {});

 private:
  [[nodiscard]] Scope scope_with(const Expr& x) const;

  const Table& table_;
  const Scope& scope_;
  Hypotheses& hypotheses_;
};

}  // namespace rotcert::core
