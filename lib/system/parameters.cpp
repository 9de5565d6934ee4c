#include "system/parameters.hpp"

#include <fmt/core.h>

#include <set>

#include "formula/tokens.hpp"
#include "formula/vocabulary.hpp"
#include "system/reading.hpp"

namespace rotcert::core {
namespace {

using Names = std::set<std::string, std::less<>>;

void gather_names(const std::vector<Entry>& entries, Names& names) {
  for (const Entry& entry : entries) {
    if (entry.items) {
      gather_names(*entry.items, names);
    } else {
      for (std::string& name : at_place(entry.place, [&] { return names_in(parse_formula(entry.text)); }))
        names.insert(std::move(name));
    }
  }
}

Names names_used(const Description& description) {
  Names used;
  gather_names(description.parameters.entries, used);
  for (Table table : {description.base.value_or(Table{}), description.fibre}) {
    std::erase_if(table.entries, [](const Entry& entry) {
      return entry.place.key == "kind" || entry.place.key == "rules" || entry.place.key == "variable";
    });
    gather_names(table.entries, used);
  }
  return used;
}

void refuse_unused(const Description& description) {
  const Names used = description.undeclared.empty() ? Names() : names_used(description);
  for (const std::string& name : description.undeclared) {
    if (used.contains(name)) continue;
    std::vector<std::string> known = parameter_names(description);
    std::erase(known, name);
    throw InputError(fmt::format("the system has no parameter {}{}", in_quotes(name), suggestion(name, known)));
  }
}

void check_declaration(const Entry& entry) {
  const std::string& name = entry.place.key;
  if (!is_name(name))
    entry.place.fail("a parameter's name has only letters, digits and '_', and starts with no digit");
  if (name == "x" || is_pi(name) || is_basic_function(name))
    entry.place.fail("this name is reserved, so a parameter needs another");
  if (entry.items) entry.place.fail("a parameter is one number, not a list or a table");
}

}  // namespace

Real read_number(std::string_view key, const Number& number, const Scope& parameters) {
  return at_place({"", 0, std::string(key)}, [&] { return constant_of(number.text(), parameters); });
}

Real read_varied(const Number& number, const Description& description) {
  for (const std::string& name : names_in(parse_formula(number.text()))) {
    if (description.parameters.find(name) != nullptr)
      throw InputError(fmt::format("{} must be a plain number, but it uses the parameter {}",
                                   in_quotes(number.text()), in_quotes(name)));
  }
  return constant_of(number.text());
}

std::vector<std::string> parameter_names(const Description& description) {
  Names names = names_used(description);
  const Entry* variable = description.fibre.find("variable");
  std::erase_if(names, [&](const std::string& name) {
    return is_base_name(description, name) || !is_name(name) || name == "x" || is_pi(name) ||
           (variable != nullptr && name == variable->text);
  });
  for (const Entry& entry : description.parameters.entries) names.insert(entry.place.key);
  return {names.begin(), names.end()};
}

Scope resolve_parameters(const Description& description, std::string_view free,
                         std::vector<DomainCondition>* conditions) {
  const std::vector<Entry>& entries = description.parameters.entries;
  std::map<std::string, std::size_t, std::less<>> index;
  for (const Entry& entry : entries) {
    check_declaration(entry);
    index.emplace(entry.place.key, index.size());
  }
  refuse_unused(description);

  std::vector<std::vector<std::size_t>> users(entries.size());
  std::vector<std::size_t> awaited(entries.size());
  std::vector<std::size_t> ready;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    for (const std::string& name :
         at_place(entries[i].place, [&] { return names_in(parse_formula(entries[i].text)); })) {
      if (const auto used = index.find(name); used != index.end()) {
        users[used->second].push_back(i);
        ++awaited[i];
      }
    }
    if (awaited[i] == 0) ready.push_back(i);
  }

  Scope scope;
  for (std::size_t next = 0; next < ready.size(); ++next) {
    const Entry& entry = entries[ready[next]];
    scope[entry.place.key] = at_place(entry.place, [&] {
      if (conditions == nullptr) return constant_of(entry.text, scope).expr();
      if (entry.place.key == free) return Expr(Variable::parameter);
      Meaning meaning = meaning_of(parse_formula(entry.text), entry.text, scope);
      std::ranges::move(meaning.conditions, std::back_inserter(*conditions));
      return meaning.value;
    });
    for (const std::size_t user : users[ready[next]]) {
      if (--awaited[user] == 0) ready.push_back(user);
    }
  }
  for (const Entry& entry : entries) {
    if (!scope.contains(entry.place.key))
      entry.place.fail("its value rests on parameters that are defined in a circle");
  }
  return scope;
}

}  // namespace rotcert::core
