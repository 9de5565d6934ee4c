#include "theorem.hpp"

#include <algorithm>

#include "printable.hpp"

namespace rotcert::checker {
namespace {

std::string shown(const Field& field) {
  std::string text;
  if (field.is_object()) {
    for (const std::string& key : field.keys())
      text += (text.empty() ? "" : ", ") + printable(key) + " = " + shown(field[key]);
    return "{" + text + "}";
  }
  if (!field.is_list()) return printable(field.text());
  for (const Field& item : field.items()) text += (text.empty() ? "" : ", ") + shown(item);
  return "[" + text + "]";
}

std::string listed(const Field& table, const std::string& omitted) {
  std::string text;
  for (const std::string& key : table.keys())
    if (key != omitted) text += "\n    " + printable(key) + " = " + shown(table[key]);
  return text;
}

// The two numbers of these laws could be read in several ways. Empty for any other law.
std::string law_in_words(const Field& law, const std::string& name) {
  for (const auto& [key, words, spread] :
       {std::array<std::string, 3>{"normal", "normal, with the mean ", "standard deviation"},
        std::array<std::string, 3>{"cauchy", "Cauchy, with the centre ", "scale"}}) {
    if (!law.has(key)) continue;
    return std::string("\n    so ")
        .append(name)
        .append(" is ")
        .append(words)
        .append(shown(law[key].item(0)))
        .append(" and the ")
        .append(spread)
        .append(" ")
        .append(shown(law[key].item(1)));
  }
  return "";
}

std::string laws_in_words(const Field& base) {
  if (!base.has("laws")) return law_in_words(base, "w");
  std::string text;
  const std::size_t count = base["laws"].size();
  for (std::size_t i = 0; i < count; ++i)
    text += law_in_words(base["laws"].item(i), "w" + std::to_string(i + 1));
  return count == 1 ? text : text + "\n    and the " + std::to_string(count) + " variables are independent";
}

// Exact, for a number that is a decimal.
std::string decimal(Rational value) {
  if (value < 0) return "-" + decimal(0 - value);
  std::size_t places = 0;
  for (; !value.is_integer(); ++places) value = value * 10;
  std::string digits = value.text();
  digits.insert(0, places + 1 - std::min(places + 1, digits.size()), '0');
  return places == 0 ? digits : digits.insert(digits.size() - places, ".");
}

std::string interval_text(const Rational& lower, const Rational& upper) {
  return "[" + decimal(lower) + ", " + decimal(upper) + "]";
}

std::string lift_in_words(const Field& lift, const System& system) {
  if (!lift.is_text()) {
    return "lift with F(q) in [alpha, alpha + 1), where q = " + shown(lift["q"]) +
           " and alpha = " + shown(lift["alpha"]);
  }
  if (lift.text() != "continuous")
    return lift.text() == "given" && system.form == System::Form::given ? "lift as given" : "standard lift";
  switch (system.form) {
    case System::Form::given: return "continuous lift, which is the lift as given";
    case System::Form::unwrapped: return "continuous lift, which is the formula inside the wrapper";
    case System::Form::standard: return "continuous lift, which is the standard lift";
    case System::Form::followed: break;
  }
  return "continuous lift, whose F(0) is the angle of the first column over pi,\n"
         "  followed continuously in w from a value in [-1/2, 3/2) at the base's lowest corner";
}

}  // namespace

std::string theorem(const Field& certificate, const System& system, const std::set<std::string>& assumed,
                    const std::vector<std::set<std::string>>& assumed_beyond) {
  const Field description = certificate["system"];
  const Field witness = certificate["witness"];
  const Field lift = certificate["lift"];
  const std::string free = witness["kind"].text() == "plateau" ? witness["parameter"].text() : "";
  std::string text = "Theorem. Take the system with";
  if (const std::string values = listed(description["parameters"], free); !values.empty())
    text += "\n  the parameters" + values;
  for (const char* part : {"base", "fibre"}) {
    if (!description[part].is_null())
      text += "\n  the " + shown(description[part]["kind"]) + " " + part + listed(description[part], "kind") +
              laws_in_words(description[part]);
  }
  text += "\n  and the " + lift_in_words(lift, system) + ".\n";
  for (const std::string& name : assumed)
    text += "ASSUME the hypothesis '" + name + "', which is not proved.\n";
  if (!free.empty()) {
    text +=
        "Let " + free + " be any number in [" + shown(witness["from"]) + ", " + shown(witness["to"]) + "].\n";
  }

  const std::int64_t accelerate = certificate["accelerate"].integer(1, largest_count);
  const std::string exact = certificate["exact"].is_null() ? "" : shown(certificate["exact"]);
  const auto [lower, upper] = Enclosure(certificate).ends;
  const std::string steps = accelerate > 1 ? " of " + std::to_string(accelerate) + " steps taken as one" : "";
  if (!system.is_monotone()) {
    return text +
           "The maps need not be monotone. From every start, almost surely, the lower and the upper limit\n"
           "of the orbit's average displacement" +
           steps + " lie in\n  " + interval_text(lower, upper) + ".\n";
  }
  const std::string subject = "the mean rotation number" + steps;
  text += "Then " + subject + (exact.empty() ? "" : " equals " + exact + ", and") + " lies in\n  " +
          interval_text(lower, upper) + ".\n";
  if (description["fibre"]["kind"].text() == "schroedinger" && lift.is_text() && accelerate == 1) {
    text += "The integrated density of states" + (exact.empty() ? "" : " equals 1 - (" + exact + "), and") +
            " lies in\n  " + interval_text(1 - upper, 1 - lower) + ".\n";
  }
  if (free.empty()) return text;
  for (std::size_t i = 0; i < assumed_beyond.size(); ++i) {
    const Field entry = witness["beyond"].item(i);
    const std::string place = free + " = " + shown(entry["at"]);
    for (const std::string& name : assumed_beyond[i])
      text.append("ASSUME the hypothesis '" + name + "' at ")
          .append(place)
          .append(", where it is not proved.\n");
    const Bounds<Rational> ends = Enclosure(entry).ends;
    text.append("At " + place + " ")
        .append(subject)
        .append(" differs, and lies in " + interval_text(ends.lower, ends.upper) + ".\n");
  }
  return text;
}

}  // namespace rotcert::checker
