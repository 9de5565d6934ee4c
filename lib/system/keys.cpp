#include "system/keys.hpp"

#include <fmt/core.h>

#include "formula/vocabulary.hpp"
#include "system/angles.hpp"

namespace rotcert::core {

const std::string& Keys::text(const Entry& entry) {
  if (entry.items)
    entry.place.fail(
        fmt::format("expected one number or formula, not a {}", entry.is_table ? "table" : "list"));
  return entry.text;
}

void Keys::allow(const std::vector<std::string>& keys) const {
  for (const Entry& entry : table_.entries) {
    const std::string& key = entry.place.key;
    if (key == "kind" || std::ranges::count(keys, key) != 0) continue;
    Place{entry.place.file, entry.place.line, ""}.fail(
        fmt::format("unknown key {} for kind '{}'{}", in_quotes(key), get("kind").text, suggestion(key, keys)));
  }
}

const Entry& Keys::get(std::string_view key) const {
  const Entry* entry = find(key);
  if (entry == nullptr) place().fail(fmt::format("the key '{}' is missing", key));
  return *entry;
}

Real Keys::constant(const Entry& entry) const {
  const std::string& typed = text(entry);
  return at_place(entry.place, [&] { return constant_of(typed, scope_); });
}

std::vector<Real> Keys::constants(const Entry& list) const {
  std::vector<Real> values;
  for (const Entry& item : items(list)) values.push_back(constant(item));
  return values;
}

std::int64_t Keys::whole_number(const Entry& entry, std::int64_t least, std::int64_t most) const {
  const auto value = constant(entry).as_rational();
  if (!value || !is_integer(*value) || *value < least || *value > most) {
    entry.place.fail(fmt::format("{} is not a whole number from {} to {}", in_quotes(entry.text), least, most));
  }
  return to_int64(numerator(*value));
}

Expr Keys::coefficient(const Entry& entry) const { return formula(entry, syntax(entry), std::nullopt); }

Scope Keys::scope_with(const Expr& x) const {
  Scope scope = scope_;
  scope[hypotheses_.variable()] = x;
  return scope;
}

Expr Keys::formula(const Entry& entry, const Syntax& part, const std::optional<Expr>& x,
                   const AngleForm& angle_form) const {
  const Scope with_x = x ? scope_with(*x) : Scope();
  const AngleForm principal = [&](const AngleCall& call) { return principal_angle(call, hypotheses_); };
  const Meaning meaning = at_place(entry.place, [&] {
    return meaning_of(part, entry.text, x ? with_x : scope_, angle_form ? angle_form : principal);
  });
  for (const DomainCondition& condition : meaning.conditions) {
    hypotheses_.require(
        {"domain", Claim{condition.subject, condition.relation}, entry.place, condition.demand});
  }
  return meaning.value;
}

std::optional<Meaning> Keys::unproved(const Entry& entry, const Syntax& part, const Expr& x) const {
  try {
    return meaning_of(part, entry.text, scope_with(x));
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::optional<Expr> Keys::value_if_defined(const Entry& entry, const Syntax& part, const Real& x) const {
  const auto meaning = unproved(entry, part, x.expr());
  const auto is_met = [&](const DomainCondition& condition) {
    return hypotheses_.can_prove({condition.subject, condition.relation});
  };
  return meaning && std::ranges::all_of(meaning->conditions, is_met) ? std::optional(meaning->value)
                                                                     : std::nullopt;
}

Syntax Keys::syntax(const Entry& entry) {
  const std::string& typed = text(entry);
  return at_place(entry.place, [&] { return parse_formula(typed); });
}

const std::vector<Entry>& Keys::items(const Entry& list, std::optional<std::size_t> size) {
  if (!list.items || list.is_table) list.place.fail("expected a list in square brackets");
  const std::size_t found = list.items->size();
  if (size && found != *size) list.place.fail(fmt::format("expected a list of {}, but found {}", *size, found));
  if (!size && found == 0) list.place.fail("the list is empty");
  if (found > limits::pieces) list.place.fail(fmt::format("a list may have at most {} items", limits::pieces));
  return *list.items;
}

}  // namespace rotcert::core
