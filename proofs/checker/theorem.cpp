#include "theorem.hpp"

#include <algorithm>

#include "printable.hpp"

namespace rotcert::checker {
namespace {

std::string shown(const Field& field) {
  if (!field.is_list()) return printable(field.text());
  std::string text;
  for (const Field& item : field.items()) text += (text.empty() ? "" : ", ") + shown(item);
  return "[" + text + "]";
}

std::string listed(const Field& table, const std::string& omitted) {
  std::string text;
  for (const std::string& key : table.keys())
    if (key != omitted) text += "\n    " + printable(key) + " = " + shown(table[key]);
  return text;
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
      text += "\n  the " + shown(description[part]["kind"]) + " " + part + listed(description[part], "kind");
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
  const std::string subject =
      "the mean rotation number" +
      (accelerate > 1 ? " of " + std::to_string(accelerate) + " steps taken as one" : "");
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
