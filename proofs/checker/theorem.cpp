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

}  // namespace

std::string theorem(const Field& certificate, const System& system, const std::set<std::string>& assumed) {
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
  const bool is_given = lift.is_text() && lift.text() == "given" && system.has_given_lift;
  text += "\n  and the " +
          (lift.is_text() ? std::string(is_given ? "lift as given" : "standard lift")
                          : "lift with F(q) in [alpha, alpha + 1), where q = " + shown(lift["q"]) +
                                " and alpha = " + shown(lift["alpha"])) +
          ".\n";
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
  for (const Field& entry : witness["beyond"].items(witness["beyond"].size())) {
    const Bounds<Rational> ends = Enclosure(entry).ends;
    text.append("At " + free + " = " + shown(entry["at"]) + " ")
        .append(subject)
        .append(" differs, and lies in " + interval_text(ends.lower, ends.upper) + ".\n");
  }
  return text;
}

}  // namespace rotcert::checker
