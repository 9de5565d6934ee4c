#include "systems.hpp"

#include <fmt/format.h>

namespace rotcert::test {
namespace {

using Kind = Base::Kind;

std::string list_of_numbers(const std::vector<Fraction>& numbers) {
  std::vector<std::string> items;
  items.reserve(numbers.size());
  for (const Fraction& number : numbers) items.push_back(in_quotes(number.get_str()));
  return list_of(items);
}

std::string toml_of(const std::string& name, const Table& table) {
  std::string text = table.empty() ? "" : "[" + name + "]\n";
  for (const auto& [key, value] : table) text += fmt::format("{} = {}\n", key, value);
  return text;
}

std::string json_of(const Table& table) {
  std::string text;
  for (const auto& [key, value] : table)
    text += fmt::format("{}\"{}\": {}", text.empty() ? "" : ", ", key, value);
  return "{" + text + "}";
}

Base finite_base(Kind kind, Random& random) {
  Base base{kind};
  base.states = random.pick<std::vector<Fraction>>(
      {{0, 1}, {1, 0}, {fraction(1, 2), 0}, {0, fraction(1, 4), 1}, {fraction(1, 3), 1, fraction(1, 2)}});
  const std::size_t size = base.states.size();
  base.law.assign(size, Fraction(1) / size);
  if (kind == Kind::substitution) {
    // Each letter's word is the first one's, shifted, so all letters are equally frequent.
    const auto word = random.pick<std::vector<std::size_t>>({{0, 1}, {0, 0, 1}, {0, 1, 1, 0}});
    std::string rules;
    std::string values;
    for (std::size_t state = 0; state < size; ++state) {
      std::string image;
      for (const std::size_t letter : word) image += "abc"[(state + letter) % size];
      rules += fmt::format("{}{} = {}", state == 0 ? "" : ", ", "abc"[state], in_quotes(image));
      values += fmt::format("{}{} = {}", state == 0 ? "" : ", ", "abc"[state],
                            in_quotes(base.states[state].get_str()));
    }
    base.keys = {
        {"kind", in_quotes("substitution")}, {"rules", "{" + rules + "}"}, {"values", "{" + values + "}"}};
    return base;
  }
  const char* name = kind == Kind::periodic ? "periodic" : kind == Kind::iid ? "iid" : "markov";
  base.keys = {{"kind", in_quotes(name)}, {"values", list_of_numbers(base.states)}};
  if (kind == Kind::periodic) return base;
  const Fraction bias = fraction(random.between(0, 2), 8);
  base.law.front() += bias;
  base.law.back() -= bias;
  if (kind == Kind::iid) {
    base.keys.emplace_back("probabilities", list_of_numbers(base.law));
    return base;
  }
  // To stay put or else draw from the law keeps the law stationary.
  std::vector<std::string> rows;
  for (std::size_t state = 0; state < size; ++state) {
    std::vector<Fraction> row = base.law;
    for (Fraction& chance : row) chance *= fraction(3, 4);
    row[state] += fraction(1, 4);
    rows.push_back(list_of_numbers(row));
  }
  base.keys.emplace_back("transitions", list_of(rows));
  return base;
}

// [[t, -1], [d, 0]] takes the direction with tangent s to that with cotangent (t - s)/d.
std::string companion_lift(const std::string& t, const std::string& d) {
  return fmt::format("if(x == 1/2, 1 + 0*({0})/({1}), 1/2 - atan((({0}) - tan(pi*x))/({1}))/pi + (x > 1/2))", t,
                     d);
}

std::string by_state(const Base& base, const std::vector<int>& values) {
  if (values.size() == 1) return std::to_string(values.front());
  std::string text = "0";
  for (std::size_t state = 0; state < values.size(); ++state)
    text += fmt::format(" + {}*(w == {})", values[state], base.states[state].get_str());
  return text;
}

std::vector<int> random_turns(Random& random, const Base& base) {
  std::vector<int> turns(std::max<std::size_t>(base.states.size(), 1), random.pick({-3, -1, 0, 1, 2, 5}));
  if (random.one_in(2)) turns.back() += random.between(1, 2);
  return turns;
}

std::string disguised_ramp(Random& random, const Base& base, const std::string& terms,
                           std::string_view disguise) {
  Generator generator = base.generator(random);
  const std::string plain = generator.write("{ramp} + ", random.between(0, 1)) + terms;
  return generator.write(disguise, random.between(1, 3), {{"f", plain}});
}

}  // namespace

std::string in_quotes(const std::string& formula) { return '"' + formula + '"'; }

std::string list_of(const std::vector<std::string>& items) {
  return fmt::format("[{}]", fmt::join(items, ", "));
}

// One axis of a torus at a time, as a tie along a whole line takes seconds to give up on.
Generator Base::generator(Random& random) const {
  return {random, variables.empty() ? variables : Generator::Names{random.pick(variables)}, !is_finite()};
}

Base base_of(Kind kind, Random& random) {
  switch (kind) {
    case Kind::none: return {kind, {}, {}, {0}, {1}};
    case Kind::uniform: return {kind, {{"kind", in_quotes("iid")}, {"uniform", list_of_numbers({0, 1})}}};
    case Kind::expanding:
      return {kind, {{"kind", in_quotes("expanding")}, {"factor", in_quotes(random.pick({"2", "4"}))}}};
    case Kind::rotation: {
      const std::string angle = random.pick({"golden", "golden", "sqrt(2) - 1", "1/pi", "1/4", "2/5"});
      return {.kind = kind,
              .keys = {{"kind", in_quotes("rotation")}, {"angle", in_quotes(angle)}},
              .piece_ends = {"1 - (" + angle + ")", "1"}};
    }
    case Kind::exchange: {
      const std::string cut = random.pick({"1/2", "golden", "pi/4"});
      return {.kind = kind,
              .keys = {{"kind", in_quotes("exchange")},
                       {"cuts", list_of({in_quotes("sqrt(2)/4"), in_quotes(cut)})},
                       {"order", list_of_numbers({3, 2, 1})}},
              .piece_ends = {"sqrt(2)/4", cut, "1"}};
    }
    case Kind::torus:
      return {kind, {{"kind", in_quotes("rotation")}, {"angle", R"(["golden", "sqrt(2) - 1"])"}}, {"w1", "w2"}};
    case Kind::skew:
      return {kind, {{"kind", in_quotes("skew-shift")}, {"angle", in_quotes("golden")}}, {"w1", "w2"}};
    default: return finite_base(kind, random);
  }
}

Base random_base(Random& random) {
  return base_of(static_cast<Kind>(random.between(0, static_cast<int>(Kind::torus))), random);
}

Base any_base(Random& random) {
  return base_of(static_cast<Kind>(random.between(0, static_cast<int>(Kind::skew))), random);
}

std::string SystemText::toml() const {
  return toml_of("parameters", parameters) + toml_of("base", base.keys) + toml_of("fibre", fibre);
}

std::string SystemText::json() const {
  return json_of({{"parameters", json_of(parameters)},
                  {"base", base.keys.empty() ? "null" : json_of(base.keys)},
                  {"fibre", json_of(fibre)}});
}

Table formula_fibre(const std::string& map, const std::string& period) {
  return {{"kind", in_quotes("formula")}, {"map", in_quotes(map)}, {"period", in_quotes(period)}};
}

Table arnold_fibre(const std::string& alpha, const std::string& beta) {
  return {{"kind", in_quotes("arnold")}, {"alpha", in_quotes(alpha)}, {"beta", in_quotes(beta)}};
}

Table matrix_fibre(const std::string& a, const std::string& b, const std::string& c, const std::string& d) {
  return {{"kind", in_quotes("matrix")},
          {"entries", fmt::format(R"([["{}", "{}"], ["{}", "{}"]])", a, b, c, d)}};
}

Table schroedinger_fibre(const std::string& energy, const std::string& potential) {
  return {
      {"kind", in_quotes("schroedinger")}, {"energy", in_quotes(energy)}, {"potential", in_quotes(potential)}};
}

Table linear_fibre(const std::string& first, const std::string& corner, const std::string& second) {
  return {{"kind", in_quotes("piecewise-linear")},
          {"points", fmt::format(R"([["0", "{}"], ["{}", "{}"]])", first, corner, second)}};
}

Fibre random_fibre(Random& random, Generator& generator, std::string_view coefficient, std::string_view term) {
  const int depth = random.between(0, 2);
  const std::string u = generator.write(coefficient, depth);
  const std::string v = generator.write(coefficient, depth - 1);
  switch (random.below(8)) {
    case 0: {
      const std::string alpha = v + random.pick({"/2", "*0.9"});
      return {arnold_fibre(alpha, u), fmt::format("x + {}*sin(2*pi*x)/(2*pi) + {}", alpha, u)};
    }
    case 1: {
      const std::string corner = "(1/2 + " + u + "/4)";
      const std::string rise = "(1/2 + " + v + "/3)";
      return {linear_fibre("1/8", corner, "1/8 + " + rise),
              fmt::format("1/8 + if(x < {0}, {1}*x/{0}, 1 - (1 - {1})*(1 - x)/(1 - {0}))", corner, rise)};
    }
    case 2: {
      const std::string determinant = random.one_in(2) ? generator.write("{root@n}^2", 0) : "1 + " + v + "/2";
      return {matrix_fibre(u, "-1", determinant, "0"), companion_lift(u, determinant)};
    }
    case 3: {
      const std::string potential = random.one_in(4) ? u + generator.write("/{root@n}", 0) : "2*" + u;
      return {schroedinger_fibre("1/2", potential), companion_lift("1/2 - " + potential, "1")};
    }
    default: break;
  }
  std::string plain = generator.write("{ramp} + ", depth - 1);
  plain += generator.write(term, depth);
  const std::string lift = generator.write("{same}", random.between(0, 2), {{"f", plain}});
  return {formula_fibre(
              generator.write(random.pick({"{f}", "{f}", "{f}", "frac({f})", "{f} % 1"}), 0, {{"f", lift}})),
          lift};
}

LockedSystem locked_system(Random& random, const Base& base, std::string_view disguise,
                           const std::string& term) {
  const std::vector<int> turns = random_turns(random, base);
  return {{base, formula_fibre(disguised_ramp(random, base, by_state(base, turns) + term, disguise))},
          turns,
          turns};
}

// Where the modulus is not 1 the map stays in [0, 1), so the rotation number is 0 however the wrapper is read.
LockedSystem wrapped_system(Random& random, const Base& base) {
  std::vector<int> typed_turns = random_turns(random, base);
  std::vector<int> is_bare(typed_turns.size());
  for (std::size_t state = 0; state < is_bare.size(); ++state) {
    is_bare[state] = random.one_in(2) ? 1 : 0;
    if (is_bare[state] != 0) typed_turns[state] = 0;
  }
  const Generator::Texts parts{{"f", disguised_ramp(random, base, by_state(base, typed_turns), "{same}")},
                               {"bare", by_state(base, is_bare)}};
  const std::string_view pattern =
      random.pick({"mod({f}, 1 + {bare}*(1 + {step@x}))", "{f} % (1 + {bare}*(1 + x))",
                   "if({bare}, {f}, frac({f}))", "frac({f})"});
  return {{base, formula_fibre(base.generator(random).write(pattern, 0, parts))},
          std::vector<int>(typed_turns.size()),
          typed_turns,
          pattern == "frac({f})"};
}

Fraction mean_of(const std::vector<int>& turns, const Base& base) {
  if (!base.is_finite()) return turns.front();
  Fraction mean = 0;
  for (std::size_t state = 0; state < turns.size(); ++state) mean += base.law[state] * turns[state];
  return mean;
}

}  // namespace rotcert::test
