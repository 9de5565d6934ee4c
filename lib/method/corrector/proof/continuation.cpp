#include "method/corrector/proof/continuation.hpp"
#include <map>
#include <numeric>
#include "formula/algebra.hpp"
#include "formula/transform.hpp"

namespace rotcert::core {
namespace {

constexpr int deepest_box = 20;
constexpr std::size_t most_failed_boxes = 400;
// A slope is close enough once it is within this factor of one that is attained.
constexpr double close_enough = 1.25;

struct ComplexPart {
  Continuation::Boxes boxes;
  int depth = 0;
  double size = 0;
};

// Halves the variable, among some, that is the largest share of its whole; nothing if there is none.
std::optional<std::array<ComplexPart, 2>> halves_of(const ComplexPart& part, const Continuation::Boxes& whole,
                                                    unsigned variables) {
  const auto length = [](const ComplexBox<double>& box) {
    return std::max(width(box.real), width(box.imaginary));
  };
  std::optional<std::size_t> longest;
  double most = 0;
  for (std::size_t i = 0; i < variable_count; ++i) {
    if (((variables >> i) & 1U) == 0 || length(part.boxes.at(i)) <= most * length(whole.at(i))) continue;
    most = length(part.boxes.at(i)) / length(whole.at(i));
    longest = i;
  }
  if (!longest || part.depth == deepest_box) return std::nullopt;
  std::array halves{ComplexPart{part.boxes, part.depth + 1}, ComplexPart{part.boxes, part.depth + 1}};
  const ComplexBox<double>& box = part.boxes.at(*longest);
  const auto side =
      width(box.real) >= width(box.imaginary) ? &ComplexBox<double>::real : &ComplexBox<double>::imaginary;
  const double middle = std::midpoint((box.*side).lower(), (box.*side).upper());
  halves[0].boxes.at(*longest).*side = {(box.*side).lower(), middle};
  halves[1].boxes.at(*longest).*side = {middle, (box.*side).upper()};
  return halves;
}

}  // namespace

Continuation::Continuation(const Expr& displacement, Variable variable)
    : Continuation({displacement, derivative(displacement + Expr(Variable::x), variable)}, variable) {}

Continuation::Continuation(const std::array<Expr, 2>& formulas, Variable variable)
    : evaluator_(formulas),
      variable_(variable),
      slope_variables_(formulas[1].summary().variables),
      box_cost_(2e3 * static_cast<double>(Tape(formulas).instructions.size())) {}

std::optional<Continuation::Bound> Continuation::bound_on(const Boxes& whole, std::size_t spare, Job& job) {
  std::multimap<double, ComplexPart> by_slope;
  double attained = 0;
  std::size_t failures = 0;
  // Depth first, so that a singular point ends the search soon.
  for (std::vector<ComplexPart> open{{whole}}; !open.empty();) {
    job.record(0, box_cost_);
    ComplexPart part = open.back();
    open.pop_back();
    if (evaluator_.size_on(part.boxes)) {
      const Interval<double>& slope = evaluator_.output(1).real;
      part.size = modulus(evaluator_.output(0)).upper();
      attained = std::max(attained, abs(slope).lower());
      by_slope.emplace(norm(slope), part);
    } else {
      const auto halves = halves_of(part, whole, evaluator_.obstacle());
      if (!halves || ++failures > most_failed_boxes) return std::nullopt;
      open.insert(open.end(), halves->begin(), halves->end());
    }
    if (!open.empty() || spare < 2 || by_slope.rbegin()->first <= close_enough * attained) continue;
    if (const auto halves = halves_of(by_slope.rbegin()->second, whole, slope_variables_)) {
      by_slope.erase(std::prev(by_slope.end()));
      open.assign(halves->begin(), halves->end());
      spare -= 2;
    }
  }
  // The lift is real where the variable is, so its imaginary part grows by at most the real part of its slope.
  Bound bound{{0}, {(by_slope.rbegin()->first * abs(whole.at(index_of(variable_)).imaginary)).upper()}};
  for (const auto& [slope, part] : by_slope) bound.size.value = std::max(bound.size.value, part.size);
  return bound;
}

}  // namespace rotcert::core
