#include "kernel/lift_layout.hpp"
#include <cmath>
#include <map>
#include <set>
#include "arithmetic/interval.hpp"
#include "formula/transform.hpp"
#include "kernel/coefficients.hpp"

namespace rotcert::core {
namespace {

// Keeps the roundings of a sum's radius under those that `move_side` covers.
constexpr std::size_t most_terms = 32;

using Slot = BallProgram::Slot;

// If `term` is the sine of a constant times x plus a constant. The argument's two roundings are of at most |k|
// and |k| + |p|, unless k is a power of two and p is 0; the sine's slope is under 6.2832.
std::optional<BallProgram::Wave> wave_of(const Expr& term) {
  const Atom* atom = term.as_atom();
  const auto slope = atom != nullptr && atom->op == Op::sine
                         ? affine_slope(atom->arguments.front(), Variable::x)
                         : std::nullopt;
  if (!slope) return std::nullopt;
  const DoubleBall k = ball_of_constant(*slope);
  const DoubleBall p = ball_of_constant(substitute(atom->arguments.front(), Variable::x, 0));
  if (!(std::abs(k.centre) + k.radius + std::abs(p.centre) + p.radius < 0x1p20)) return std::nullopt;
  using I = Interval<double>;
  int exponent = 0;
  const bool is_exact = std::abs(std::frexp(k.centre, &exponent)) == 0.5 && p.centre == 0;
  const I roundings = is_exact ? I(0) : (3.0 * I(std::abs(k.centre)) + std::abs(p.centre)) * 0x1p-53;
  // The last term covers underflows.
  return BallProgram::Wave{
      k.centre, p.centre,
      (coefficients::sine_error + 6.2832 * (roundings + k.radius + p.radius) + 0x1p-100).upper()};
}

// Turns the sines of x into waves, and drops what only they or nothing needed.
void shorten_fibre_stage(BallProgram& program, const std::map<std::size_t, BallProgram::Wave>& waves) {
  std::set<std::size_t> needed;
  for (const BallProgram::Product& product : program.products) needed.insert(product.value.offset);
  std::vector<BallProgram::Instruction> kept;
  std::for_each(program.fibre_stage.rbegin(), program.fibre_stage.rend(),
                [&](BallProgram::Instruction instruction) {
                  if (!needed.contains(instruction.result)) return;
                  if (const auto wave = waves.find(instruction.result); wave != waves.end()) {
                    const Slot x{program.x_offset, 1, 0};
                    instruction = {BallProgram::Code::wave, instruction.result, {x, x, x}, wave->second};
                  }
                  for (const Slot& operand : instruction.operands) needed.insert(operand.offset);
                  kept.push_back(instruction);
                });
  program.fibre_stage.assign(kept.rbegin(), kept.rend());
}

BallProgram lay_out_sum(const Expr& lift, BallMemory& memory) {
  const Expr x(Variable::x);
  auto parts = collect(lift, [](const Atom& atom) { return atom.depends_on(Variable::x); });
  const Monomial& plain_x = x.terms().front().monomial;
  const bool has_x = parts.contains(plain_x) && parts.at(plain_x) == 1;
  if (has_x) parts.erase(plain_x);
  // The shift, then a factor and a value for each term, and then the waves.
  std::vector<Expr> outputs{parts[Monomial()]};
  parts.erase(Monomial());
  for (const auto& [monomial, factor] : parts) outputs.insert(outputs.end(), {factor, from_term(1, monomial)});
  if (parts.size() > most_terms) outputs = {outputs.front(), 1, lift - outputs.front() - (has_x ? x : 0)};
  const std::size_t terms = outputs.size() / 2;
  std::map<Expr, BallProgram::Wave, FormOrder> found;
  any_atom(lift, [&](const Atom& atom) {
    if (atom.op != Op::sine || atom.summary.variables != x.summary().variables) return false;
    const Expr sine = Expr::atom(Op::sine, atom.arguments);
    if (const auto wave = found.contains(sine) ? std::nullopt : wave_of(sine)) found.emplace(sine, *wave);
    return false;
  });
  for (const auto& [sine, wave] : found) outputs.push_back(sine);

  const Tape tape(outputs);
  BallProgram program = lay_out(tape, memory);
  const auto slot = [&](std::size_t output) { return slot_of(tape, tape.outputs[output]); };
  std::map<std::size_t, BallProgram::Wave> waves;
  for (std::size_t output = 2 * terms + 1; output < outputs.size(); ++output)
    waves.emplace(slot(output).offset, found.at(outputs[output]));
  program.sum = {slot(0), has_x ? 1.0 : 0.0, static_cast<double>(terms + 3) * 0x1p-53};
  for (std::size_t term = 0; term < terms; ++term) {
    const Slot value = slot(2 * term + 2);
    if (const auto wave = waves.find(value.offset); wave != waves.end()) {
      program.waves.push_back({slot(2 * term + 1), wave->second});
    } else {
      program.products.push_back({slot(2 * term + 1), value});
    }
  }
  shorten_fibre_stage(program, waves);
  return program;
}

BallProgram lay_out_action(const Expr& lift, const Matrix& matrix, BallMemory& memory) {
  const Expr start = substitute(lift, Variable::x, 0);
  const bool is_transfer = matrix.b == -1 && matrix.d.is_zero() && start == fn::angle(matrix.c, matrix.a);
  const Tape tape(std::array{matrix.a, matrix.b, matrix.c, matrix.d, is_transfer ? Expr(0) : start});
  BallProgram program = lay_out(tape, memory);
  const auto slot = [&](std::size_t output) { return slot_of(tape, tape.outputs[output]); };
  program.action = {{slot(0), slot(1), slot(2), slot(3)}, slot(4), is_transfer};
  return program;
}

}  // namespace

BallProgram lay_out_lift(const Expr& lift, const Matrix* matrix, BallMemory& memory) {
  return matrix != nullptr ? lay_out_action(lift, *matrix, memory) : lay_out_sum(lift, memory);
}

}  // namespace rotcert::core
