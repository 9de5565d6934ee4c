#include <random>

#include "checker/branching.hpp"
#include "checker/lift_bounds.hpp"
#include "checker/orders.hpp"
#include "checker/prover.hpp"
#include "checker/restriction.hpp"
#include "checker/work.hpp"
#include "support.hpp"

namespace rotcert::checker::test {
namespace {

// By default w is read as the fibre's variable, for which a value may be put.
Expr read(const std::string& formula, Variable w = fibre_variable) {
  std::vector<Inequality> domain;
  return meaning(parse(formula), {{"w", Expr::variable(w)}, {"θ", 3}}, domain);
}

bool is_defined_on(const std::string& formula, const Box& box) {
  std::vector<Inequality> domain;
  meaning(parse(formula), {{"w", Expr::variable(fibre_variable)}}, domain);
  return std::ranges::all_of(
      domain, [&](const Inequality& condition) { return prove(condition, box) == Verdict::verified; });
}

constexpr long oracle_bits = 400;

// A random formula in w, with its value at one point by Arb alone. That is not finite where it is undefined.
struct Sample {
  std::string text;
  Ball value;
};

Sample random_formula(std::mt19937_64& random, const Rational& w, int depth) {
  Sample result;
  arb_struct* value = result.value.raw();
  if (depth == 0 || random() % 8 == 0) {
    const Rational constant(static_cast<std::int64_t>(random() % 13) - 6, 1 + random() % 4);
    const auto choice = random() % 5;
    result.text = choice == 0 ? "pi" : (choice <= 2 ? "w" : "(" + constant.text() + ")");
    arb_set_fmpq(value, (choice <= 2 ? w : constant).raw(), oracle_bits);
    if (choice == 0) arb_const_pi(value, oracle_bits);
    return result;
  }
  const Sample a = random_formula(random, w, depth - 1);
  using Unary = std::tuple<std::string, std::string, void (*)(arb_ptr, arb_srcptr, slong)>;
  const std::vector<Unary> unary{
      {"sin(", ")", arb_sin},
      {"cos(pi*", ")", arb_cos_pi},
      {"tan(", ")", arb_tan},
      {"atan(", ")", arb_atan},
      {"exp(", ")", arb_exp},
      {"log(", ")", arb_log},
      {"sqrt(", ")", arb_sqrt},
      {"floor(", ")", arb_floor},
      {"abs(", ")", [](arb_ptr y, arb_srcptr x, slong) { arb_abs(y, x); }},
      {"(", "^3)", [](arb_ptr y, arb_srcptr x, slong bits) { arb_pow_ui(y, x, 3, bits); }},
      {"frac(", ")", [](arb_ptr y, arb_srcptr x, slong bits) {
         arb_floor(y, x, bits);
         arb_sub(y, x, y, bits);
       }}};
  if (random() % 2 == 0) {
    const auto& [before, after, function] = unary[random() % unary.size()];
    result.text = before + a.text + after;
    function(value, a.value.raw(), oracle_bits);
    if (arb_is_finite(a.value.raw()) == 0) arb_indeterminate(value);
    return result;
  }
  const Sample b = random_formula(random, w, depth - 1);
  using Binary = std::tuple<std::string, std::string, void (*)(arb_ptr, arb_srcptr, arb_srcptr, slong)>;
  const std::vector<Binary> binary{{"(", "+", arb_add}, {"(", "-", arb_sub},    {"(", "*", arb_mul},
                                   {"(", "/", arb_div}, {"min(", ",", arb_min}, {"max(", ",", arb_max}};
  const auto& [before, between, function] = binary[random() % binary.size()];
  result.text = before + a.text + between + b.text + ")";
  function(value, a.value.raw(), b.value.raw(), oracle_bits);
  if (arb_is_finite(a.value.raw()) == 0 || arb_is_finite(b.value.raw()) == 0) arb_indeterminate(value);
  return result;
}

bool meets(const Interval& range, const Ball& value) {
  Interval ends;
  arb_get_interval_arf(ends.lower.raw(), ends.upper.raw(), value.raw(), oracle_bits);
  return range.lower <= ends.upper && ends.lower <= range.upper;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(arithmetic)

BOOST_AUTO_TEST_CASE(every_spelling_has_its_meaning) {
  const std::vector<std::pair<std::string, std::string>> same{
      {"-2^2", "-4"},
      {"2^3^2", "512"},
      {"2**-1", ".5"},
      {"1/2/4", "1.25e-1"},
      {"1D2", "100."},
      {"010", "10"},
      {"2*7 % 4*3", "6"},
      {"mod(-1, 3)", "2"},
      {"[1 + 2]×θ − 1", "8"},
      {"6÷4·2⋅2∗2 – 1", "11"},
      {"√(8)\u00a0+\u2009π", "2*sqrt(2) + M_PI"},
      {"np.SIN(𝜋/6)", "1/2"},
      {"math.cos(Pi/4)", "1/sqrt(2)"},
      {"std::fabs(-1) + Math.ln(e)", "2"},
      {"numpy.arctan(-1)", "-pi/4"},
      {"tan(pi/3)", "3^(1/2)"},
      {"minimum(3, 1, 2) + maximum(1, 5)", "6"},
      {"where(2, 3, 1/0)", "3"},
      {"2 < θ ≤ 3", "1"},
      {"(1 ≥ 2) + (1 ≠ 2) + (1 == 1) + (2 > 2) + (1 != 1)", "2"},
      {"1/golden", "golden + 1"},
      {"pi/(1 + pi) + 1/(1 + pi)", "1"},
      {"frac(-1/4) + floor(-1/4)", "-1/4"},
      {"exp(log(3/7))", "3/7"},
      {"sin(w + pi)", "sin(-w)"}};
  with_options({}, [&] {
    for (const auto& [left, right] : same) BOOST_CHECK_MESSAGE(is_zero(read(left) - read(right)), left);
    for (const char* bad : {"", "2pi", "2 3", "1.2.3", "sin 1", "sin(1, 2)", "min(1)", "if(1, 2)", "(1", "1)",
                            "1,5", "f(1)", "1 < 2 < 3", "y", "np.θ", "1e", "1 = 1"}) {
      BOOST_CHECK_THROW(read(bad), Rejection);
    }
  });
}

// Covers the rewriting, the intervals, the removal of switches and the prover, against one independent value.
BOOST_AUTO_TEST_CASE(random_formulas_agree_with_arb) {
  std::mt19937_64 random(7);
  int compared = 0;
  for (int trial = 0; trial < 4000; ++trial) {
    const Rational from(static_cast<std::int64_t>(random() % 49) - 24, 12);
    const Rational length(1, std::uint64_t{1} << (random() % 4 == 0 ? random() % 40 : random() % 4));
    const Rational w = from + length * Rational(static_cast<std::int64_t>(1 + random() % 1'000'002), 1'000'003);
    const Sample sample = random_formula(random, w, 4);
    if (arb_is_finite(sample.value.raw()) == 0) continue;
    const Box box{{fibre_variable, from, from + length}};
    const auto agrees = [&](const Expr& expr) {
      return meets(enclose(substitute(expr, fibre_variable, w), 100), sample.value);
    };
    const auto compare = [&] {
      const Expr expr = read(sample.text);
      BOOST_CHECK(meets(range_over(expr, box), sample.value));
      if (const auto bound = bound_off_faces(expr, box, Known::nothing))
        BOOST_CHECK(meets(bound->range, sample.value));
      BOOST_CHECK(agrees(expr));
      BOOST_CHECK(agrees(resolve(expr, box)));
      for (const auto& [span, piece] : split_at_jumps(expr, box[0]))
        if (sign_of(w - span.from) == 1 && sign_of(span.to - w) == 1) BOOST_CHECK(agrees(piece));
      ++compared;
      const Interval value = enclose(substitute(expr, fibre_variable, w), 100);
      // The prover takes it as given that its subject is defined.
      if (trial % 4 == 0 && is_under(interval::width(value), -50) && is_defined_on(sample.text, box)) {
        BOOST_CHECK(prove({expr - to_rational(value.upper) - Rational(1, 1'000'000)}, box) !=
                    Verdict::verified);
      }
    };
    BOOST_TEST_CONTEXT(sample.text << " at " << w.text()) {
      try {
        with_options({.work_limit = 200'000}, compare);
      } catch (const Rejection& rejection) {
        // The formula may be undefined elsewhere in the box.
        BOOST_CHECK_MESSAGE(rejection.verdict != Verdict::malformed, rejection.what());
      }
    }
  }
  BOOST_CHECK_GT(compared, 2000);
}

BOOST_AUTO_TEST_CASE(sums_of_directions_are_exact) {
  with_options({}, [] {
    BOOST_CHECK(sign_of(read("(atan(1/2) + atan(1/3))/pi - 1/4")) == 0);
    BOOST_CHECK(sign_of(read("(4*atan(1/5) - atan(1/239))/pi - 1/4")) == 0);
    BOOST_CHECK(sign_of(read("(atan(1/2) + atan(1/3))/pi + 3/4")) == 1);
    BOOST_CHECK(sign_of(read("(atan(1/2) + atan(1/3 - 1e-60))/pi - 1/4")) == -1);
  });
}

BOOST_AUTO_TEST_CASE(flags_pass_through_every_operation) {
  const std::vector<std::tuple<std::string, bool, bool>> flags{{"sin(w)*w", true, true},
                                                               {"floor(w/2)/w", false, false},
                                                               {"floor(w/2)*sqrt(w - 1/2)", false, true},
                                                               {"floor(w/2)*log(w)", false, false},
                                                               {"floor(w/2)*frac(w)", true, false},
                                                               {"if(w < 2, w, 1/w)", true, true},
                                                               {"if(w < 1/2, 1/w, w)", false, false}};
  with_options({}, [&] {
    for (const auto& [formula, is_defined, is_continuous] : flags) {
      const Decorated value = enclose_on(read(formula, first_axis), {{first_axis, 0, 1}});
      BOOST_CHECK_MESSAGE(value.is_defined == is_defined && value.is_continuous == is_continuous, formula);
    }
  });
}

BOOST_AUTO_TEST_CASE(no_value_is_taken_at_one_w_without_a_proof) {
  with_options({}, [] {
    const Expr quotient = read("sin(w)/w", first_axis);
    const Span span{first_axis, 0, 1};
    BOOST_CHECK_THROW(substitute(quotient, first_axis, 1), std::logic_error);
    BOOST_CHECK_THROW(claim_at(quotient, span, 1), std::logic_error);
    BOOST_CHECK(!face_of(quotient, enclose_on(quotient, {span}), Known::almost_everywhere, span, Side::lower));
    BOOST_CHECK(!limit_at(quotient, first_axis, 0, {}));
    BOOST_CHECK(!limit_at(read("floor(w)", first_axis), first_axis, 1, {}));
    BOOST_CHECK(limit_at(quotient, first_axis, 1, {}) == read("sin(1)"));
    Evaluator evaluator(quotient, 64);
    evaluator.set(first_axis, {});
    BOOST_CHECK(!interval::is_bounded(evaluator.value().range));
  });
}

// Orders of vanishing, against values that are taken at points ever nearer to the singular end.
BOOST_AUTO_TEST_CASE(bounds_beside_a_singularity_hold) {
  const std::vector<std::string> parts{"w",
                                       "sin(w)",
                                       "(1 - cos(3*w))",
                                       "log(w)",
                                       "sqrt(w)",
                                       "(exp(w) - 1)",
                                       "(w - tan(w))",
                                       "log(1 + w)",
                                       "atan(w)",
                                       "w^golden",
                                       "abs(sin(w) - w)",
                                       "min(w, 2*w^2)",
                                       "sin(w*log(w))",
                                       "(1/w - 1/sin(w))",
                                       "(w^w - 1)"};
  int bounded = 0;
  with_options({}, [&] {
    for (const std::string& above : parts) {
      for (const std::string& below : parts) {
        const Expr quotient = read(above) / read(below);
        const Interval range = essential_range(quotient, {{fibre_variable, 0, Rational(1, 4)}});
        bounded += interval::is_bounded(range) ? 1 : 0;
        for (const long exponent : {-2, -3, -10, -100, -1500}) {
          const Interval value =
              enclose(substitute(quotient, fibre_variable, Rational(2).power(exponent)), 100);
          BOOST_CHECK_MESSAGE(range.lower <= value.upper && value.lower <= range.upper,
                              above << " / " << below);
        }
      }
    }
  });
  BOOST_CHECK_GT(bounded, 60);
}

// The divisor's exponent exceeds golden by under 1e-70, so the quotient has a pole.
BOOST_AUTO_TEST_CASE(an_irrational_order_is_rounded_down) {
  with_options({}, [] {
    const Expr quotient =
        read("w^golden/w^0.6180339887498948482045868343656381177203091798057628621354486227052605");
    BOOST_CHECK(!interval::is_bounded(essential_range(quotient, {{fibre_variable, 0, Rational(1, 4)}})));
  });
}

BOOST_AUTO_TEST_CASE(spans_and_lift_bounds_are_rounded_outward) {
  with_options({}, [] {
    const Rational third(1, 3);
    const auto just_holds_a_turn = [&](const Interval& range) {
      return to_rational(range.lower) < third && to_rational(range.upper) > third + 1 &&
             to_rational(interval::width(range)) < Rational(1001, 1000);
    };
    BOOST_CHECK(just_holds_a_turn(hull_of({fibre_variable, third, third + 1}, 64)));
    System shifted;
    shifted.shift = third;
    BOOST_CHECK(just_holds_a_turn(lift_bounds_of(read("w + 1/3"), shifted)));
  });
}

BOOST_AUTO_TEST_CASE(a_comparison_takes_its_closed_branch_at_a_tie) {
  with_options({}, [] {
    const Branching branching{read("w^2 - 1/2")};
    BOOST_CHECK(branch_of(read("w^2 >= 1/2"), branching, 0) == Expr(1));
    BOOST_CHECK(branch_of(read("w^2 < 1/2"), branching, 0) == Expr(0));
  });
}

// At w = 0 the form is cos^2 + B cos sin + sin^2, which is semidefinite just if |B| <= 2.
BOOST_AUTO_TEST_CASE(a_matrix_turns_one_way_only_if_its_form_is_semidefinite) {
  with_options({}, [] {
    const auto turning = [](const std::string& mixed) {
      const auto entry = [](const std::string& formula) { return read(formula, parameter_variable); };
      const Matrix m{1, entry("-w"), entry("w"), entry("1 + w*" + mixed)};
      return prove_turning(m, parameter_variable, 1, {{parameter_variable, 0, Rational(1, 100)}});
    };
    BOOST_CHECK(turning("2") == Verdict::verified);
    BOOST_CHECK(turning("2.001") == Verdict::refuted);
  });
}

BOOST_AUTO_TEST_CASE(derivatives_agree_with_difference_quotients) {
  with_options({}, [] {
    const Rational w(3, 7);
    const Rational step = Rational(2).power(-100);
    for (const char* formula : {"w^3/(1 + w)", "sqrt(1 + w)*exp(2*w)", "log(2*w)", "(2*w)^(1/3)", "w^w",
                                "tan(w)", "atan(3*w)", "abs(w - 1)*abs(w)", "min(w, 1 - w) + 3*max(w, w^2)",
                                "frac(5*w) + floor(w)", "if(w < 1/2, w^2, w)"}) {
      const Expr f = read(formula);
      const Expr quotient = (substitute(f, fibre_variable, w + step) - substitute(f, fibre_variable, w)) / step;
      const Interval error =
          enclose(quotient - substitute(derivative(f, fibre_variable), fibre_variable, w), 100);
      BOOST_CHECK_MESSAGE(is_under(interval::abs(error).upper, -80), formula);
    }
  });
}

BOOST_AUTO_TEST_CASE(angles_contain_those_of_all_their_points) {
  const auto ranges = [](std::int64_t least) {
    std::vector<Bounds<std::int64_t>> all;
    for (std::int64_t from = least; from <= 2; ++from)
      for (std::int64_t to = from; to <= 2; ++to) all.push_back({from, to});
    return all;
  };
  for (const auto& y : ranges(0)) {
    for (const auto& x : ranges(-2)) {
      const Interval range =
          interval::angle({to_float(y.lower), to_float(y.upper)}, {to_float(x.lower), to_float(x.upper)}, 64);
      for (const Side row : both_sides) {
        for (const Side column : both_sides) {
          Ball up;
          Ball across;
          arb_set_si(up.raw(), y[row]);
          arb_set_si(across.raw(), x[column]);
          arb_atan2(up.raw(), up.raw(), across.raw(), oracle_bits);
          arb_const_pi(across.raw(), oracle_bits);
          arb_div(up.raw(), up.raw(), across.raw(), oracle_bits);
          BOOST_CHECK(meets(range, up));
        }
      }
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotcert::checker::test
