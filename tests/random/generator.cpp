#include "generator.hpp"

#include <algorithm>
#include <cctype>

namespace rotcert::test {
namespace {

using Patterns = std::vector<std::string_view>;

// Every way from a symbol back to itself passes a branch, and the depth limits those, so every formula ends.
struct Rule {
  Patterns leaves;
  Patterns branches{};
};

// Beside these, {v} is a variable and {p} a singular point.
const std::map<std::string_view, Rule>& grammar() {
  static const std::map<std::string_view, Rule> rules{
      // Positive constants.
      {"c", {{"1", "1", "2", "3", "5", "1/2", "1/3", "0.1"}}},
      {"exponent", {{"1/3", "1/2", "2/3", "4/3", "3/2", "0.1"}}},
      {"whole", {{"2", "3", "4"}}},

      // Affine, and not constant.
      {"line", {{"{v}", "{v}", "{v} - {p}", "{p} - {v}", "2*{v} - 1"}}},
      // Defined and continuous.
      {"tame",
       {{"{line}", "{line}", "sin(2*pi*{v})", "cos(2*pi*{v})"},
        {"{tame} + {tame}", "{tame}*{tame}", "{tame}^2", "abs({tame})", "min({tame}, {tame})", "max({tame}, 0)",
         "atan({tame})", "exp({line})"}}},
      // 0 or 1, with a jump at a singular point.
      {"step", {{"{v} < {p}", "{v} <= {p}", "{v} > {p}", "{v} >= {p}"}, {"1 - {step}"}}},
      // 0 or 1, with jumps anywhere.
      {"test",
       {{"{step}", "{step}", "{v} == {p}", "{v}^2 < 1/2", "sin(2*pi*{v}) > 0.3", "cos(2*pi*{v}) >= 0"},
        {"{test}*{test}", "1 - {test}"}}},
      // Continuous, with at least one zero and only finitely many.
      {"root",
       {{"{v} - {p}", "{v} - {p}", "{v}", "{v}*(1 - {v})", "sin(2*pi*{v})", "sin(pi*({v} - {p}))"},
        {"{root}*{root}", "abs({root})", "{root}^2", "atan({root})"}}},
      // A root that is not negative.
      {"weight",
       {{"{v}", "1 - {v}", "{v}*(1 - {v})", "{v} - {v}^2", "sin(pi*{v})", "({v} - {p})^2", "abs({v} - {p})"}}},

      // 0, as a rational function.
      {"identity",
       {{"({line.1} + 1)^2 - {line.1}^2 - 2*{line.1} - 1", "({v.1} + 1)^3 - {v.1}^3 - 3*{v.1}^2 - 3*{v.1} - 1",
         "({v.1} - {p.2})*({v.1} + {p.2}) - {v.1}^2 + {p.2}^2", "1/({v.1} + 1) + {v.1}/({v.1} + 1) - 1"}}},
      // A fractional power of 0, whose derivative by the usual rule is 0/0.
      {"cusp", {{"{identity}^{exponent}", "{zero}^{exponent}", "sqrt({zero})"}}},
      // 0, though the slopes of its parts jump, all at one point.
      {"kinks",
       {{"abs({v.1} - {p.2}) - abs({p.2} - {v.1})", "abs({p.2} - {v.1}) - abs({v.1} - {p.2})",
         "min({v.1}, {p.2}) + max({p.2}, {v.1}) - {v.1} - {p.2}",
         "abs({v.1} - {p.2}) - 2*max({v.1}, {p.2}) + {v.1} + {p.2}"}}},
      // Defined and 0 everywhere.
      {"zero",
       {{"{identity}", "{identity}", "{identity}", "{kinks}", "{kinks}",
         "floor({whole.1}*{v.2}) + frac({whole.1}*{v.2}) - {whole.1}*{v.2}",
         "({v.1} < {p.2}) + ({v.1} >= {p.2}) - 1", "({v.1} == {p.2})*({v.1} - {p.2})", "max({v} - 1, 0)",
         "abs({v.1}) - {v.1}", "log(exp({line.1})) - {line.1}", "{tame.1} - {tame.1}"},
        {"{cusp}", "{cusp}", "abs({zero})", "-{zero}", "{zero}*{tame}", "{zero} + {zero}", "sin({zero})",
         "if({step}, {zero}, 0)"}}},
      // 0 but for finitely many points, at which it may be undefined.
      {"null",
       {{"({v} == {p})*{c}", "-({v} == {p})", "{root.1}/{root.1} - 1", "0*(1/{root})", "{zero}/{root}",
         "({v.1}^2 - {p.2}^2)/({v.1} - {p.2}) - {v.1} - {p.2}", "floor({v})", "0*log({weight})",
         "exp(log({weight.1})) - {weight.1}", "if({root}, 0, {c})"},
        {"{null}*{tame}", "{null} + {null}", "abs({null})"}}},
      // The given {f}, for every x and almost every base point.
      {"same",
       {{"{f}"},
        {"{same} + {zero}", "{same} + {zero}", "{same} + {kinks}", "{same} + {null@n}",
         "if({step}, {same}, {f})", "max({same}, {f} - {c})", "{same}*{root@n.1}/{root@n.1}",
         "if({v@n} == {p}, {c}, {same})"}}},
      // As `same`, but with a divisor that does not cancel, and is 0 for some x at a few base points.
      {"quotient",
       {{"({f}*{step@x.1} + {f}*{weight@n.2})/({step@x.1} + {weight@n.2})",
         "({f} - {f}*{step@x.1} + {f}*{weight@n.2})/(1 - {step@x.1} + {weight@n.2})"}}},

      // In [-1, 1] almost everywhere, though a plain enclosure does not show it. Use it with @w.
      {"bounded",
       {{"abs({v@n.1} - {p.2})/({v@n.1} - {p.2})", "{weight@n.1}*log({weight@n.1})",
         "if({v.1} == {p.2}, 1, sin({v.1} - {p.2})/({v.1} - {p.2}))", "if({test}, {v}/(-2), 0)",
         "if({test}, 1/({v} - 2), 0)"}}},
      // In [-1, 1] almost everywhere. Use it with @w.
      {"unit",
       {{"{v} - {p}", "sin(2*pi*{v})", "cos(2*pi*{v})", "frac({whole}*{v})", "{test}", "sqrt({weight})",
         "1/({v} - 2)", "{bounded}", "{bounded}", "abs({root@n.1})/{root@n.1}",
         "sin(4*pi*{v@n.1})/sin(2*pi*{v@n.1})/2"},
        {"{unit}*{unit}", "({unit} + {unit})/2", "if({test}, {unit}, 0)", "if({test}, {unit}, {unit})",
         "min({unit}, {unit})", "{unit} + {null@n}", "{unit} + {zero}", "sin({tame})"}}},
      // Not decreasing, 0 at x = 0, 1 at x = 1, and below 1 before that.
      {"ramp",
       {{"x", "x", "x + sin(2*pi*x)/8", "x - sin(2*pi*x)/(2*pi)", "x^2", "x^{exponent}", "max(2*x - 1, 0)",
         "floor({whole.1}*x)/{whole.1}", "(x + floor(x))/2", "if(x < 1/2, x/2, (x + 1)/2)"},
        {"({ramp} + {ramp})/2", "min({ramp}, {ramp})", "max({ramp}, x)", "if({test@w}, {ramp}, {ramp})",
         "{ramp} + {kinks@x}"}}},
      // Smooth, 0 at x = 0, and somewhere steeper downward than any ramp is upward.
      {"fall", {{"sin(2*pi*x)", "-sin(2*pi*x)", "sin(4*pi*x)/2", "8*x*(1 - x)"}}},
      // Added to a ramp, it breaks a hypothesis, though it keeps F(0) if that is defined.
      {"flaw",
       {{"{fall}", "{fall}", "{fall}", "x", "-2*x", "-2*(x == 1/2)", "2*(x == 1/3)", "-2*(x > 1/4)*(x < 0.26)",
         "0*(1/(x - 1/2))", "(x - 1/3)/(x - 1/3) - 1", "0*(1/(x - {v@w}/2))", "0*sqrt({v@w} - 1 - x)",
         "{zero.1}/{zero.1} - 1", "0*(1/{zero})", "0*log({zero})", "if(x < 1/2, 0, {zero}/{zero})",
         "sqrt(x - 1/4)^2 - x + 1/4"}}},
      // 0 at a = 0, and 1 at some a in (0, 1].
      {"rise",
       {{"a", "a", "a^2", "a^{exponent}", "4*a*(1 - a)", "floor(a)", "a > 1/2", "a == 1/3", "max(2*a - 1, 0)",
         "sin(pi*a)"}}},

      // No promise at all.
      {"wild",
       {{"{line}", "{tame}", "{root}", "{root}", "{test}", "{zero}", "{null}", "{c}", "0"},
        {"{wild} + {wild}",
         "{wild} - {wild}",
         "{wild}*{wild}",
         "{wild}*{wild}",
         "{wild}/{wild}",
         "{wild}/{root}",
         "{wild.1}/{wild.1}",
         "1/(1/{wild})",
         "{wild}^{whole}",
         "{wild}^(-{whole})",
         "{wild}^0",
         "{wild}^{exponent}",
         "{wild}^(-{exponent})",
         "{weight}^{line}",
         "sqrt({wild})",
         "sqrt({wild}^2)",
         "log({wild})",
         "exp(log({wild}))",
         "exp(atan({wild}))",
         "sin({wild})",
         "cos(pi*{wild})",
         "tan(pi*{wild})",
         "atan({wild})",
         "abs({wild})",
         "min({wild}, {wild})",
         "max({wild}, {wild})",
         "floor({wild})",
         "frac({wild})",
         "mod({wild}, {wild})",
         "{wild} < {wild}",
         "{wild} >= 0",
         "{wild} == {wild}",
         "if({test}, {wild}, {wild})",
         "if({wild}, {wild}, {wild})",
         "sin({line.1})^2 + cos({line.1})^2 - 1"}}}};
  return rules;
}

Fraction usual_singular_point(Random& random) {
  return Fraction(random.pick({"0", "0", "1", "1/2", "1/2", "1/4", "3/4", "1/8", "1/3", "3/10"}));
}

std::string as_operand(const std::string& text) {
  const bool is_token = std::ranges::all_of(text, [](unsigned char c) { return std::isalnum(c) != 0; });
  return is_token ? text : "(" + text + ")";
}

}  // namespace

Generator::Generator(Random& random, const Names& base_variables, bool has_null_sets) : random_(random) {
  // No root vanishes at it.
  const Names stand_in{"3/7"};
  scopes_ = {{'x', {"x"}},
             {'a', {"a"}},
             {'w', base_variables.empty() ? stand_in : base_variables},
             {'n', has_null_sets ? base_variables : stand_in},
             {'*', base_variables}};
  scopes_['*'].emplace_back("x");
  shared_points_ = {usual_singular_point(random), usual_singular_point(random)};
}

std::string Generator::write(std::string_view pattern, int depth, const Texts& given) {
  return fill(pattern, depth, '*', given);
}

std::string Generator::fill(std::string_view pattern, int depth, char scope, const Texts& given) {
  std::string text;
  std::map<std::string_view, std::string> filled;
  for (std::size_t open = 0; (open = pattern.find('{')) != std::string_view::npos;) {
    const std::size_t close = pattern.find('}');
    const std::string_view blank = pattern.substr(open + 1, close - open - 1);
    if (blank.find('.') == std::string_view::npos || !filled.contains(blank)) {
      const std::size_t at = blank.find('@');
      filled[blank] = expand(blank.substr(0, blank.find_first_of("@.")), depth,
                             at == std::string_view::npos ? scope : blank[at + 1], given);
    }
    text.append(pattern.substr(0, open)).append(as_operand(filled[blank]));
    pattern.remove_prefix(close + 1);
  }
  return text.append(pattern);
}

std::string Generator::expand(std::string_view symbol, int depth, char scope, const Texts& given) {
  if (const auto found = given.find(symbol); found != given.end()) return found->second;
  if (symbol == "v") return random_.pick(scopes_.at(scope));
  if (symbol == "p") return random_.pick(shared_points_).get_str();
  const Rule& rule = grammar().at(symbol);
  const bool branches = depth > 0 && !rule.branches.empty() && !random_.one_in(3);
  return fill(random_.pick(branches ? rule.branches : rule.leaves), depth - 1, scope, given);
}

Fraction Generator::singular_point() {
  return random_.one_in(4) ? usual_singular_point(random_) : random_.pick(shared_points_);
}

Fraction Generator::generic_point() {
  if (random_.one_in(2)) return fraction(random_.between(1, 1008), 1009);
  const Fraction centre = singular_point();
  const Fraction point = centre + fraction(1, random_.pick({1009L, -1009L, 1000003L, -1000003L}));
  return point - whole_part(point);
}

Fraction Generator::any_point() {
  if (random_.one_in(4)) return generic_point();
  Fraction point = singular_point();
  if (random_.one_in(3)) {
    const Fraction offset = Fraction(1) >> random_.pick({30U, 53U, 70U, 140U});
    point += point == 1 || (point > 0 && random_.one_in(2)) ? Fraction(-offset) : offset;
  }
  return point;
}

}  // namespace rotcert::test
