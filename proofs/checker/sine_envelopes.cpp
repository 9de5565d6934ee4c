// Lemma 20.2. Let F = x + beta + k / (2 pi) sin 2 pi (x + phi) with k >= 0, s = sqrt(max(k^2 - 1, 0)) and
// h = atan2(s, -1) / (2 pi). Then
//     F+  =  max(F, beta - phi + h + s / (2 pi) + floor(x + phi - h)),
// and F- is its mirror image.
#include "shape.hpp"

namespace rotcert::checker {
namespace {

// The map x + drive + amplitude sin 2 pi (x + phase).
struct Wave {
  Expr drive;
  Expr amplitude;
  Expr phase;
};

// Only sums and products are entered, so the sine is defined wherever the expression is.
std::optional<Atom> sine_in_x(const Expr& expr) {
  for (const auto& term : expr.terms()) {
    for (const auto& [atom, exponent] : term.first) {
      if ((atom->variables & only(fibre_variable)) == 0) continue;
      if (atom->op == Op::sine) return atom;
      if (auto inner = atom->op == Op::group ? sine_in_x(atom->arguments[0]) : std::nullopt) return inner;
    }
  }
  return std::nullopt;
}

// The sine takes the values 0 and 1 at some x, where the map is defined. So the drive and the amplitude are
// defined too, and the identity that is checked is not empty.
std::optional<Wave> as_wave(const Expr& map) {
  const Expr x = Expr::variable(fibre_variable);
  if (!(map - x).depends_on(fibre_variable)) return Wave{map - x, 0, 0};
  const std::optional<Atom> sine = sine_in_x(map);
  if (!sine) return std::nullopt;
  const auto with_sine = [&](const Expr& value) {
    return rewrite(map, only(fibre_variable), [&](const Atom& atom, const std::vector<Expr>&) {
      return atom == *sine ? std::optional(value) : std::nullopt;
    });
  };
  for (const int direction : {1, -1}) {
    const Expr phase = direction * (*sine)->arguments[0] / 2 - x;
    if (phase.depends_on(fibre_variable)) continue;
    const Expr drive = with_sine(0) - x;
    const Expr amplitude = with_sine(1) - x - drive;
    if (!drive.depends_on(fibre_variable) && !amplitude.depends_on(fibre_variable) &&
        is_zero(map - x - drive - amplitude * value_of(*sine))) {
      return Wave{drive, direction * amplitude, phase};
    }
  }
  return std::nullopt;
}

// The envelope less the drive, for k >= 0. `bare` is the map less the drive.
Expr flattened(const Expr& bare, const Expr& k, const Expr& phase, Side side) {
  const int up = -inward(side);
  const Expr s = apply(Op::sqrt, {max(k * k - 1, 0)});
  const Expr h = apply(Op::angle, {s, -1}) / 2;
  const Expr turns = apply(Op::floor, {up * (Expr::variable(fibre_variable) + phase) - h});
  return outermost(side, bare, up * (h + s / (2 * pi()) + turns) - phase);
}

}  // namespace

Envelopes envelopes_of_sine(const Expr& map, const Box& box) {
  const std::optional<Wave> wave = as_wave(map);
  if (!wave) undecided("that the map has just one sine");
  const Expr k = 2 * pi() * wave->amplitude;
  const auto holds = [&](const Expr& subject) {
    return prove({subject}, box, Effort::minimal) == Verdict::verified;
  };
  if (holds(1 - k) && holds(1 + k)) return {{map, map}, {map, map}};
  const Expr is_negative = holds(k) ? 0 : holds(-k) ? 1 : less(k, 0);
  const Expr bare = map - wave->drive;
  Bounds<Expr> envelopes;
  for (const Side side : both_sides) {
    envelopes[side] =
        wave->drive + choose(
                          is_negative, [&] { return flattened(bare, -k, wave->phase + Rational(1, 2), side); },
                          [&] { return flattened(bare, k, wave->phase, side); });
  }
  return {envelopes, envelopes};
}

}  // namespace rotcert::checker
