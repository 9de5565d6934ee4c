#include "system.hpp"

#include <algorithm>

#include "work.hpp"

namespace rotcert::checker {
namespace {

// Each parameter is read once all those that it uses are known.
void read_parameters(const Field& table, System& system, std::vector<Inequality>& domain) {
  Scope& scope = system.parameters;
  std::map<std::string, std::pair<Syntax, std::set<std::string>>> waiting;
  for (const std::string& name : table.keys()) {
    if (!is_free_name(name)) malformed("a parameter cannot be named '" + name + "'");
    if (scope.contains(name)) continue;
    auto& [syntax, uses] = waiting[name];
    syntax = parse(table[name].text());
    gather_names(syntax, uses);
  }
  while (!waiting.empty()) {
    const std::size_t before = waiting.size();
    for (auto next = waiting.begin(); next != waiting.end();) {
      const auto& [syntax, uses] = next->second;
      spend(uses.size());
      const bool ready =
          std::ranges::none_of(uses, [&](const std::string& used) { return waiting.contains(used); });
      if (ready) scope[next->first] = meaning(syntax, scope, domain);
      if (std::ranges::any_of(uses, [&](const std::string& used) { return system.varying.contains(used); }))
        system.varying.insert(next->first);
      next = ready ? waiting.erase(next) : std::next(next);
    }
    if (waiting.size() == before) malformed("the parameters are defined in a circle");
  }
}

bool may_assume(const std::set<std::string>& assumable, const std::string& name, Variables involved) {
  return assumable.contains(name) && (involved & only(parameter_variable)) == 0;
}

}  // namespace

Effort Hypotheses::effort_for(const std::string& name, Variables involved) const {
  return may_assume(assumable, name, involved) ? Effort::brief : Effort::full;
}

void Hypotheses::demand(const std::string& name, Verdict verdict, const std::string& statement,
                        Variables involved) {
  if (verdict == Verdict::undecided && may_assume(assumable, name, involved)) {
    assumed.insert(name);
  } else {
    require(verdict, statement + " (hypothesis '" + name + "')");
  }
}

bool Hypotheses::demand(const std::string& name, const Inequality& claim, const Box& box,
                        const std::string& statement, Variables involved) {
  involved |= claim.subject.variables();
  const Verdict verdict = prove(claim, box, effort_for(name, involved));
  demand(name, verdict, statement, involved);
  return verdict == Verdict::verified;
}

void allow_keys(const Field& table, const std::set<std::string>& keys) {
  for (const std::string& key : table.keys())
    if (key != "kind" && !keys.contains(key)) table.fail("no key '" + key + "'");
}

// Their domain is proved when the system is read.
Scope parameters_with_free(const Field& description, const std::string& name) {
  System system;
  system.parameters[name] = Expr::variable(parameter_variable);
  std::vector<Inequality> domain;
  read_parameters(description["parameters"], system, domain);
  return system.parameters;
}

System read_system(const Field& description, Hypotheses& hypotheses, const std::optional<Setting>& setting,
                   Regularity least) {
  System system;
  system.regularity = least;
  if (setting) {
    if (!description["parameters"].has(setting->name))
      malformed("there is no parameter '" + setting->name + "'");
    const bool is_free = setting->from != setting->to;
    system.parameters[setting->name] = is_free ? Expr::variable(parameter_variable) : setting->from;
    system.varying = {setting->name};
    if (is_free) system.box = {{parameter_variable, setting->from, setting->to, Span::Points::all}};
  }
  std::vector<Inequality> domain;
  read_parameters(description["parameters"], system, domain);
  for (const Inequality& condition : domain)
    hypotheses.demand("domain", condition, system.box, "every parameter is defined");
  if (!description["base"].is_null())
    system.base = read_base(description["base"], system.parameters, hypotheses);

  const Base& base = system.base;
  Scope scope = system.parameters;
  const bool has_short_name = base.names == std::vector<std::string>{"w1"};
  if ((has_short_name && scope.contains("w")) ||
      std::ranges::any_of(base.names, [&](const std::string& name) { return scope.contains(name); })) {
    malformed("a parameter has the name of the base's variable");
  }
  const auto read_map = [&] {
    if (has_short_name) scope["w"] = scope.at("w1");
    read_fibre(description["fibre"], scope, hypotheses, system);
  };
  const Box support = support_of(base.law);
  system.box.insert(system.box.end(), support.begin(), support.end());
  base.law.match(
      [&](const FiniteLaw& finite) {
        Stage(finite.values.size(), 1).run_in_order([&](std::size_t state) {
          for (const std::string& name : base.names) scope[name] = finite.values[state];
          read_map();
        });
      },
      [&](const ProductLaw& product) {
        for (Variable i = 0; i < product.factors.size(); ++i)
          scope[base.names.at(i)] = value_drawn(product.factors[i], first_axis + i);
        read_map();
      });
  return system;
}

}  // namespace rotcert::checker
