#include "theorem.hpp"

#include <algorithm>

#include "period.hpp"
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
    case System::Form::unwrapped:
      return std::string("continuous lift, which is the formula inside the wrapper") +
             (system.has_turns_taken_out ? " as described next" : "");
    case System::Form::standard: return "continuous lift, which is the standard lift";
    case System::Form::followed: break;
  }
  return "continuous lift, whose F(0) is the angle of the first column over pi,\n"
         "  followed continuously in w from a value in [-1/2, 3/2) at the base's lowest corner";
}

// Which F a wrapped map stands for, wherever that could be in doubt.
std::string wrapper_text(const System& system, bool is_monotone_assumed) {
  if (system.form != System::Form::unwrapped) return "";
  if (!system.has_turns_taken_out) {
    const bool is_plain = system.is_monotone() && !is_monotone_assumed;
    return is_plain ? ""
                    : "The formula inside the wrapper is taken as it stands, with any jumps that it has.\n";
  }
  return std::string(system.is_monotone()
                         ? "Where the formula inside the wrapper is not a monotone lift as it stands,"
                         : "In the formula inside the wrapper,") +
         " jumps by whole turns are taken out.\nThat gives a lift which agrees with the formula at " +
         printable(system.variable) + " = 0, and the lift named above is chosen from it.\n";
}

std::string interval_text(const Field& field) {
  const auto [lower, upper] = Enclosure(field).ends;
  return interval_text(lower, upper);
}

// What follows the subject of a sentence about an object with "lower", "upper" and "exact".
std::string claim_text(const Field& field) {
  return (field["exact"].is_null() ? "" : " equals " + shown(field["exact"]) + ", and") + " lies in\n  " +
         interval_text(field) + ".\n";
}

std::int64_t acceleration(const Field& certificate) {
  return certificate["accelerate"].integer(1, largest_count);
}

std::string steps_text(const Field& certificate) {
  const std::int64_t steps = acceleration(certificate);
  return steps > 1 ? " of " + std::to_string(steps) + " steps taken as one" : "";
}

// Empty unless the density of states is 1 less the number that the certificate is about.
std::string density_text(const Field& certificate, const std::string& opening) {
  if (certificate["system"]["fibre"]["kind"].text() != "schroedinger" || !certificate["lift"].is_text() ||
      acceleration(certificate) != 1) {
    return "";
  }
  const Field exact = certificate["exact"];
  const auto [lower, upper] = Enclosure(certificate).ends;
  return opening + " integrated density of states" +
         (exact.is_null() ? "" : " equals 1 - (" + shown(exact) + "), and") + " lies in\n  " +
         interval_text(1 - upper, 1 - lower) + ".\n";
}

std::string range_text(const Field& witness) {
  return "[" + shown(witness["from"]) + ", " + shown(witness["to"]) + "]";
}

std::string value_conclusion(const Field& certificate, const System& system) {
  if (system.is_monotone()) {
    return "Then the mean rotation number" + steps_text(certificate) + claim_text(certificate) +
           density_text(certificate, "The");
  }
  return "The maps need not be monotone. From every start, almost surely, the lower and the upper limit\n"
         "of the orbit's average displacement" +
         steps_text(certificate) + " lie in\n  " + interval_text(certificate) + ".\n";
}

std::string plateau_conclusion(const Field& certificate, const System& system,
                               const std::vector<std::set<std::string>>& assumed_beyond) {
  const Field witness = certificate["witness"];
  const std::string free = shown(witness["parameter"]);
  std::string text = "Let " + free + " be any number in " + range_text(witness) + ".\n" +
                     value_conclusion(certificate, system);
  for (std::size_t i = 0; i < assumed_beyond.size(); ++i) {
    const Field entry = witness["beyond"].item(i);
    const std::string place = free + " = " + shown(entry["at"]);
    for (const std::string& name : assumed_beyond[i])
      text.append("ASSUME the hypothesis '" + name + "' at ")
          .append(place)
          .append(", where it is not proved.\n");
    text.append("At " + place + " the mean rotation number")
        .append(steps_text(certificate))
        .append(" differs, and lies in " + interval_text(entry) + ".\n");
  }
  return text;
}

std::string level_conclusion(const Field& certificate) {
  const Field witness = certificate["witness"];
  const std::string free = shown(witness["parameter"]);
  std::string text = "Let Z be the set of " + free + " in " + range_text(witness) +
                     " at which the mean rotation number" + steps_text(certificate) + " equals " +
                     shown(certificate["exact"]) + ".\n" + density_text(certificate, "That is where the");
  if (witness["left"].is_null()) return text + "Then Z is empty: the value is not taken.\n";
  const bool has_first = !witness["first"].is_null();
  const bool has_last = !witness["last"].is_null();
  text += has_first || has_last ? "Then the value is taken: Z is not empty. Its infimum"
                                : "It is NOT proved that the value is taken. If Z is not empty, its infimum";
  text += " lies in\n  " + interval_text(witness["left"]) + ",\nand its supremum lies in\n  " +
          interval_text(witness["right"]) + ".\n";
  if (!witness["connected"].truth()) return text + "It is not proved that Z is an interval.\n";
  text += "The mean rotation number is monotone in " + free + ", so Z has no gaps.\n";
  // The two pairs give members of Z that are at most the one bound, and at least the other.
  const Rational from = Enclosure(witness["left"]).ends.upper;
  const Rational to = Enclosure(witness["right"]).ends.lower;
  if (has_first && has_last && from <= to)
    text += "So the value is taken at every " + free + " in\n  " + interval_text(from, to) + ".\n";
  return text;
}

// A rotation, an exchange or a skew shift is ergodic only for some angles and lengths, which no check decides.
bool is_surely_ergodic(const Base& base) {
  return base.dynamics.match([](const Cycle&) { return true; }, [](const Translation&) { return false; },
                             [](const Independent&) { return true; }, [](const Markov&) { return true; },
                             [](const Expanding&) { return true; }, [](const Substitution&) { return true; },
                             [](const SkewShift&) { return false; });
}

// Theorem 20.1.
std::string envelopes_conclusion(const Field& certificate, const System& system) {
  const Field witness = certificate["witness"];
  const std::int64_t steps = acceleration(certificate);
  const std::string times = steps > 1 ? std::to_string(steps) + " times " : "";
  std::string text = system.is_monotone()
                         ? "The maps are monotone, so each is its own lower and upper envelope.\n"
                         : "The maps need not be monotone.\n";
  text += "Let A be " + times +
          "the mean rotation number of the lower envelopes, inf {F(y) : y >= x},\nand B " + times +
          "that of the upper envelopes, sup {F(y) : y <= x}.\nThen A" + claim_text(witness["least"]) + "B" +
          claim_text(witness["greatest"]);
  const std::string limits =
      "the lower and the upper limit of the orbit's average displacement" + steps_text(certificate);
  if (constant_map(system)) {
    text += "From every start,\n" + limits + " lie in [A, B].\n";
  } else if (is_surely_ergodic(system.base)) {
    text += "For almost every w and from every start,\n" + limits + " lie in [A, B].\n";
  } else {
    text += "If the base is ergodic, which is not checked, then for almost every w and from every start,\n" +
            limits +
            " lie in [A, B].\nOn any base they lie between two functions of w, whose means are A and B.\n";
  }
  if (witness["filled"].truth())
    text += "Every value between occurs: each number in [A, B] is the limit for some start.\n";
  return text;
}

}  // namespace

std::string theorem(const Field& certificate, const System& system, const std::set<std::string>& assumed,
                    const std::vector<std::set<std::string>>& assumed_beyond) {
  const Field description = certificate["system"];
  const Field witness = certificate["witness"];
  const std::string kind = witness["kind"].text();
  const std::string free = kind == "plateau" || kind == "level" ? witness["parameter"].text() : "";
  std::string text = "Theorem. Take the system with";
  if (const std::string values = listed(description["parameters"], free); !values.empty())
    text += "\n  the parameters" + values;
  for (const char* part : {"base", "fibre"}) {
    if (!description[part].is_null())
      text += "\n  the " + shown(description[part]["kind"]) + " " + part + listed(description[part], "kind") +
              laws_in_words(description[part]);
  }
  if (system.variable != "x") text += "\n    whose variable is " + printable(system.variable);
  text += "\n  and the " + lift_in_words(certificate["lift"], system) + ".\n";
  text += wrapper_text(system, assumed.contains("monotone"));
  for (const std::string& name : assumed)
    text += "ASSUME the hypothesis '" + name + "', which is not proved.\n";
  if (kind == "plateau") return text + plateau_conclusion(certificate, system, assumed_beyond);
  if (kind == "level") return text + level_conclusion(certificate);
  if (kind == "envelopes") return text + envelopes_conclusion(certificate, system);
  return text + value_conclusion(certificate, system);
}

}  // namespace rotcert::checker
