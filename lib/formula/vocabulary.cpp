#include "formula/vocabulary.hpp"

#include <algorithm>
#include <map>

namespace rotcert::core {

namespace {

using Spellings = std::map<std::string, std::string, std::less<>>;

Spellings spellings_of(std::initializer_list<std::string_view> plain, Spellings aliases) {
  for (const std::string_view name : plain) aliases.emplace(name, name);
  return aliases;
}

const Spellings& basic_functions() {
  static const Spellings all = spellings_of(
      {"sqrt", "exp", "log", "sin", "cos", "tan", "atan", "abs", "min", "max", "floor", "frac", "mod", "if"},
      {{"arctan", "atan"},
       {"ln", "log"},
       {"fabs", "abs"},
       {"where", "if"},
       {"minimum", "min"},
       {"maximum", "max"}});
  return all;
}

const Spellings& further_functions() {
  static const Spellings all = [] {
    Spellings known = spellings_of(
        {"atan2", "asin", "acos", "sinh", "cosh", "tanh", "sinpi", "cospi", "sign", "ceil", "round", "nint",
         "trunc", "fmod"},
        {{"arctan2", "atan2"},       {"arcsin", "asin"},   {"arccos", "acos"}, {"ceiling", "ceil"},
         {"modulo", "mod"},          {"copysign", "sign"}, {"rint", "round"},  {"around", "round"},
         {"anint", "nint"},          {"dnint", "nint"},    {"idnint", "nint"}, {"fix", "trunc"},
         {"int", "trunc"},           {"aint", "trunc"},    {"dint", "trunc"},  {"integerpart", "trunc"},
         {"fractionalpart", "fmod"}, {"amod", "fmod"},     {"dmod", "fmod"},   {"alog", "log"}});
    // Fortran's, for double precision.
    for (const std::string name : {"sqrt", "exp", "log", "sin", "cos", "tan", "atan", "abs", "asin", "acos",
                                   "atan2", "sinh", "cosh", "tanh", "sign"})
      known.emplace("d" + name, name);
    return known;
  }();
  return all;
}

}  // namespace

std::vector<std::string> function_names() {
  std::vector<std::string> names;
  for (const Spellings* functions : {&basic_functions(), &further_functions()}) {
    for (const auto& [typed, plain] : *functions) {
      if (typed == plain) names.push_back(plain);
    }
  }
  return names;
}

std::optional<std::string> function_named(std::string_view typed) {
  const std::string name = lower_case(typed);
  for (const Spellings* functions : {&basic_functions(), &further_functions()}) {
    if (const auto found = functions->find(name); found != functions->end()) return found->second;
  }
  return std::nullopt;
}

bool is_basic_function(std::string_view typed) { return basic_functions().contains(lower_case(typed)); }

bool is_no_number(std::string_view typed) {
  const std::string name = lower_case(typed);
  return name == "nan" || name == "na" || name == "inf" || name == "infinity";
}

bool is_pi(std::string_view name) { return lower_case(name) == "pi" || name == "M_PI"; }

std::optional<std::string> advice_on_name(std::string_view typed) {
  static const Spellings rewritings{{"cot", "cos(a)/sin(a)"},
                                    {"sgn", "sign(a)"},
                                    {"heaviside", "(a >= 0)"},
                                    {"round", "floor(a + 1/2)"},
                                    {"remainder", "a - b*round(a/b), or for numpy's as mod(a, b)"},
                                    {"log10", "log(a)/log(10)"},
                                    {"log2", "log(a)/log(2)"},
                                    {"pow", "a^b"}};
  const std::string name = lower_case(typed.substr(typed.find_last_of(".:") + 1));
  if (const auto found = rewritings.find(name); found != rewritings.end())
    return "; it is not built in, so write it out as " + found->second;
  if (is_no_number(name)) return "; a finite number is needed";
  if (name == "phi" || name == "goldenratio") return "; give it a value, or write 'golden' for (sqrt(5) - 1)/2";
  return std::nullopt;
}

}  // namespace rotcert::core
