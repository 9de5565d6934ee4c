#include "spellings.hpp"

namespace rotcert::checker {
namespace {

using Synonyms = std::map<std::string, std::string>;

std::optional<std::string> basic_function(const std::string& name) {
  static const Synonyms synonyms{{"arctan", "atan"}, {"ln", "log"},      {"fabs", "abs"},
                                 {"where", "if"},    {"minimum", "min"}, {"maximum", "max"}};
  static const std::set<std::string> functions{"sqrt", "exp", "log", "sin",   "cos",  "tan", "atan",
                                               "abs",  "min", "max", "floor", "frac", "mod", "if"};
  if (synonyms.contains(name)) return synonyms.at(name);
  return functions.contains(name) ? std::optional(name) : std::nullopt;
}

std::optional<std::string> further_function(const std::string& name) {
  static const Synonyms synonyms{
      {"arcsin", "asin"}, {"arccos", "acos"},   {"arctan2", "atan2"}, {"ceiling", "ceil"},
      {"modulo", "mod"},  {"copysign", "sign"}, {"rint", "round"},    {"around", "round"},
      {"anint", "nint"},  {"dnint", "nint"},    {"idnint", "nint"},   {"fix", "trunc"},
      {"int", "trunc"},   {"aint", "trunc"},    {"dint", "trunc"},    {"integerpart", "trunc"},
      {"amod", "fmod"},   {"dmod", "fmod"},     {"alog", "log"}};
  static const std::set<std::string> functions{"atan2", "asin", "acos", "sinh",  "cosh", "tanh",  "sinpi",
                                               "cospi", "sign", "ceil", "round", "nint", "trunc", "fmod"};
  static const std::set<std::string> doubled{"sqrt", "exp",  "log",   "sin",  "cos",  "tan",  "atan", "abs",
                                             "asin", "acos", "atan2", "sinh", "cosh", "tanh", "sign"};
  if (synonyms.contains(name)) return synonyms.at(name);
  if (name.starts_with('d') && doubled.contains(name.substr(1))) return name.substr(1);
  return functions.contains(name) ? std::optional(name) : std::nullopt;
}

// The libraries disagree about `remainder` and `round`.
std::optional<std::string> function_in(const std::string& library, const std::string& name) {
  if (name == "remainder" && (library == "np." || library == "numpy.")) return "mod";
  if (name == "round" && library == "std::") return "nint";
  if (name == "round" && library == "Math.") return std::nullopt;
  const auto basic = basic_function(name);
  return basic ? basic : further_function(name);
}

}  // namespace

bool is_basic_function(const std::string& name) { return basic_function(lower_case(name)).has_value(); }

std::optional<Syntax> call_of(const std::string& typed, std::vector<Syntax> arguments) {
  const std::size_t prefix = typed.find_last_of(".:") + 1;
  const std::string name = lower_case(typed.substr(prefix));
  const bool has_two = arguments.size() == 2;
  std::optional<std::string> function = function_in(typed.substr(0, prefix), name);
  if (name == "fractionalpart" && arguments.size() == 1) {
    function = "fmod";
    arguments.push_back({Syntax::Kind::number, "1"});
  } else if (has_two && typed.substr(prefix) == "ArcTan") {
    function = "atan2";
    std::swap(arguments[0], arguments[1]);
  } else if (has_two && function == "atan" && name != "arctan") {
    function = "atan2";
  }
  if (!function || (name == "copysign" && !has_two)) return std::nullopt;
  return Syntax{Syntax::Kind::operation, *function, std::move(arguments)};
}

}  // namespace rotcert::checker
