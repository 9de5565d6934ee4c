#include "formula/vocabulary.hpp"

#include <algorithm>
#include <map>

namespace rotcert::core {

std::vector<std::string> function_names() {
  return {"sqrt", "exp", "log", "sin", "cos", "tan", "atan", "abs", "min", "max", "floor", "frac", "mod", "if"};
}

std::optional<std::string> function_named(std::string_view typed) {
  static const std::map<std::string, std::string, std::less<>> aliases{{"arctan", "atan"}, {"ln", "log"},
                                                                       {"fabs", "abs"},    {"where", "if"},
                                                                       {"minimum", "min"}, {"maximum", "max"}};
  std::string name = lower_case(typed);
  if (const auto alias = aliases.find(name); alias != aliases.end()) return alias->second;
  static const std::vector<std::string> names = function_names();
  if (std::ranges::find(names, name) == names.end()) return std::nullopt;
  return name;
}

bool is_pi(std::string_view name) { return lower_case(name) == "pi" || name == "M_PI"; }

std::optional<std::string> advice_on_name(std::string_view typed) {
  static const std::map<std::string, std::string, std::less<>> rewritings{
      {"sinh", "(exp(a) - exp(-a))/2"},
      {"cosh", "(exp(a) + exp(-a))/2"},
      {"tanh", "1 - 2/(exp(2*a) + 1)"},
      {"asin", "2*atan(a/(1 + sqrt(1 - a^2)))"},
      {"acos", "pi/2 - 2*atan(a/(1 + sqrt(1 - a^2)))"},
      {"atan2", "2*atan(a/(sqrt(a^2 + b^2) + b))"},
      {"cot", "cos(a)/sin(a)"},
      {"sign", "(a > 0) - (a < 0)"},
      {"sgn", "(a > 0) - (a < 0)"},
      {"heaviside", "(a >= 0)"},
      {"ceil", "-floor(-a)"},
      {"round", "floor(a + 1/2)"},
      {"log10", "log(a)/log(10)"},
      {"log2", "log(a)/log(2)"},
      {"pow", "a^b"}};
  std::string name = lower_case(typed);
  if (name.starts_with("np.")) name.erase(0, 3);
  if (name.starts_with("arc")) name.erase(1, 2);
  if (const auto found = rewritings.find(name); found != rewritings.end())
    return "; it is not built in, so write it out as " + found->second;
  if (name == "nan" || name == "na" || name == "inf") return "; a finite number is needed";
  if (name == "phi" || name == "goldenratio") return "; give it a value, or write 'golden' for (sqrt(5) - 1)/2";
  return std::nullopt;
}

}  // namespace rotcert::core
