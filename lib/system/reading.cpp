#include "system/reading.hpp"
#include <fmt/core.h>
#include <algorithm>
#include <set>
#include "formula/meaning.hpp"
#include "formula/tokens.hpp"
#include "formula/vocabulary.hpp"

namespace rotcert::core {
namespace {

bool is_free_name(const SystemText& system, const std::string& name) {
  return is_name(name) && !is_pi(name) && !is_basic_function(name) && !is_base_name(system, name) &&
         system.parameters.find(name) == nullptr;
}

std::string inferred_variable(const SystemText& system) {
  const Entry* map = system.fibre.find("map");
  if (map == nullptr || map->items) return "x";
  std::set<std::string> unknown;
  for (const std::string& name : at_place(map->place, [&] { return names_in(parse_formula(map->text)); })) {
    if (is_free_name(system, name) && name != "e" && name != "golden") unknown.insert(name);
  }
  if (unknown.empty() || unknown.contains("x") || std::ranges::any_of(unknown, is_no_number)) return "x";
  if (unknown.size() == 1) return *unknown.begin();
  std::string names;
  for (const std::string& name : unknown) names.append(names.empty() ? "" : ", ").append(in_quotes(name));
  map->place.fail(
      fmt::format("the map has no x, and more than one unknown name: {}. Give a value to each but the "
                  "variable, with --set or in [parameters]",
                  names));
}

// Round the whole map it does not matter which is meant.
bool has_inner_capital_mod(const Entry& entry) {
  if (entry.items) return std::ranges::any_of(*entry.items, has_inner_capital_mod);
  if (entry.text.find("MOD") == std::string::npos) return false;
  const auto count = std::ranges::count(tokenize(entry.text), "MOD", &Token::text);
  const Syntax syntax = parse_formula(entry.text);
  return count >
         (entry.place.key == "map" && syntax.kind == Syntax::Kind::call && syntax.text == "mod" ? 1 : 0);
}

}  // namespace

bool is_base_name(const SystemText& system, std::string_view name) {
  return system.base && name.starts_with('w') && name.find_first_not_of("0123456789", 1) == std::string::npos;
}

std::string variable_of(const SystemText& system) {
  const Entry* given = system.fibre.find("variable");
  if (given == nullptr) return inferred_variable(system);
  if (given->items || !is_name(given->text)) given->place.fail("expected a name, such as \"theta\"");
  if (!is_free_name(system, given->text)) {
    given->place.fail(fmt::format(
        "{} is a parameter, a variable of the base or a reserved name, so the variable needs another",
        in_quotes(given->text)));
  }
  return given->text;
}

std::vector<std::string> notes_on_text(const SystemText& system) {
  std::vector<std::string> notes = system.notes;
  if (const std::string variable = variable_of(system);
      variable != "x" && system.fibre.find("variable") == nullptr)
    notes.push_back(
        fmt::format("The map has no x, so its variable is taken to be {}, the only name without a value.",
                    in_quotes(variable)));
  if (std::ranges::any_of(system.fibre.entries, has_inner_capital_mod) ||
      std::ranges::any_of(system.parameters.entries, has_inner_capital_mod))
    notes.emplace_back(
        "MOD(a, b) is read with the sign of b. Fortran's MOD has the sign of a: for that, write fmod.");
  return notes;
}

}  // namespace rotcert::core
