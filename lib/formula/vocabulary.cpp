#include "formula/vocabulary.hpp"

#include <algorithm>
#include <map>

namespace rotcert::core {
namespace {

constexpr std::size_t longest_compared = 64;
constexpr std::size_t most_listed = 16;

// Insertions, deletions, replacements and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] = std::min(
          {cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

}  // namespace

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

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

std::string trimmed(std::string_view text) {
  for (bool changed = true; changed;) {
    const std::size_t before = text.size();
    for (const std::string_view blank : {" ", "\t", "\u00a0"}) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
    changed = text.size() != before;
  }
  return std::string(text);
}

std::string suggestion(std::string_view typed, std::span<const std::string> known) {
  const std::string wanted = lower_case(typed.substr(0, longest_compared));
  std::size_t least = (wanted.size() + 1) / 3 + 1;
  const std::string* closest = nullptr;
  for (const std::string& name : known) {
    const std::size_t distance = edit_distance(wanted, lower_case(name.substr(0, longest_compared)));
    if (distance < least) {
      least = distance;
      closest = &name;
    }
  }
  if (closest != nullptr) return "; did you mean '" + *closest + "'?";
  if (known.empty() || known.size() > most_listed) return "";
  std::string list = known.size() == 1 ? "; did you mean " : "; did you mean one of ";
  for (const std::string& name : known)
    list.append(&name == known.data() ? "'" : ", '").append(name).append("'");
  return list + "?";
}

}  // namespace rotcert::core
