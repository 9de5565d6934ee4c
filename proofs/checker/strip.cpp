#include "strip.hpp"

#include <algorithm>
#include <queue>

namespace rotcert::checker {
namespace {

// The real parts run this far beyond [0, 1], so that the translates overlap.
constexpr long overlap_log2 = -10;
constexpr long thinnest_log2 = -40;
constexpr int greatest_effort = 2;
// For each effort, the splits that may be spent on finding a bound, and then on lowering it.
constexpr std::array<std::size_t, greatest_effort + 1> splits_to_find{1U << 12U, 1U << 13U, 1U << 18U};
constexpr std::array<std::size_t, greatest_effort + 1> splits_to_lower{0, 1U << 6U, 1U << 11U};

// The real and the imaginary part of each variable in turn.
struct StripBox {
  std::vector<Interval> sides;
  Size bound{};
  Variables culprits = 0;
  std::size_t depth = 0;

  // Of the boxes without a bound the deepest comes first, so that a pole ends the search soon.
  bool operator<(const StripBox& other) const {
    return bound.is_finite() || other.bound.is_finite() ? bound < other.bound : depth < other.depth;
  }
};

// The boxes in the queue always cover the strip.
class StripCover {
 public:
  StripCover(Continuation formula, Variables variables, const Heights& heights) : formula_(std::move(formula)) {
    StripBox whole;
    for (Variable variable = 0; (variables >> variable) != 0; ++variable) {
      if ((variables & only(variable)) == 0) continue;
      variables_.push_back(variable);
      whole.sides.push_back(widened({Float(), to_float(1)}, Size(1).scaled(overlap_log2)));
      whole.sides.push_back(widened({}, heights.contains(variable) ? heights.at(variable) : 0));
    }
    add(std::move(whole));
  }

  [[nodiscard]] const Size& bound() const { return boxes_.top().bound; }

  // Halves the worst box along its longest side that matters. Returns false if that is too short.
  bool split() {
    StripBox box = boxes_.top();
    Interval* longest = nullptr;
    for (std::size_t i = 0; i < box.sides.size(); ++i) {
      if (box.culprits != 0 && (box.culprits & only(variables_[i / 2])) == 0) continue;
      if (longest == nullptr || interval::width(*longest) < interval::width(box.sides[i]))
        longest = &box.sides[i];
    }
    if (longest == nullptr || is_under(interval::width(*longest), thinnest_log2)) return false;
    boxes_.pop();
    ++box.depth;
    for (const Interval& half : interval::halves(*longest)) {
      *longest = half;
      add(box);
    }
    return true;
  }

 private:
  void add(StripBox box) {
    for (std::size_t i = 0; i < variables_.size(); ++i)
      formula_.set(variables_[i], ball_of(box.sides[2 * i], crude_bits),
                   ball_of(box.sides[2 * i + 1], crude_bits));
    const Complex& value = formula_.value();
    box.bound = acb_is_finite(value.raw()) != 0 ? Size(value) : Size::infinite();
    box.culprits = formula_.culprits();
    boxes_.push(std::move(box));
  }

  Continuation formula_;
  std::vector<Variable> variables_;
  std::priority_queue<StripBox> boxes_;
};

}  // namespace

// The identity holds wherever both sides are defined, and the cover shows that they are near 0.
Periodic::Periodic(const Expr& formula, const std::string& name, long bits)
    : variables_(formula.variables()),
      bits_(bits),
      crude_(formula, crude_bits, Branches::none),
      precise_(formula, bits, Branches::none) {
  for (Variable variable = 0; (variables_ >> variable) != 0; ++variable) {
    if (formula.depends_on(variable) && !is_zero(rescaled(formula, variable, 1, 1) - formula))
      undecided("that " + name + " is periodic");
  }
  if (!bound_on({}, greatest_effort).is_finite()) undecided("that " + name + " is analytic");
}

Size Periodic::bound_on(const Heights& heights, int effort) const {
  for (const auto& [variable, height] : heights)
    if ((variables_ & only(variable)) != 0 && !height.is_under(crude_bits)) return Size::infinite();
  const auto level = static_cast<std::size_t>(std::min(effort, greatest_effort));
  StripCover cover(crude_, variables_, heights);
  for (std::size_t splits = 0; !cover.bound().is_finite(); ++splits)
    if (splits == splits_to_find[level] || !cover.split()) return Size::infinite();
  Size best = cover.bound();
  for (std::size_t splits = 0; splits < splits_to_lower[level] && cover.split(); ++splits)
    best = std::min(best, cover.bound());
  return best;
}

// The formula is known to give the function only on the cover, so the ball is moved into that.
void Periodic::set(Variable variable, const Ball& value) {
  fractions_.erase(variable);
  Float whole;
  arf_floor(whole.raw(), arb_midref(value.raw()));
  Ball reduced;
  arb_sub_arf(reduced.raw(), value.raw(), whole.raw(), bits_);
  if (mag_cmp_2exp_si(arb_radref(reduced.raw()), overlap_log2) > 0) arb_indeterminate(reduced.raw());
  precise_.set(variable, reduced);
}

void Periodic::set(Variable variable, std::int64_t n, std::int64_t size) {
  if ((variables_ & only(variable)) == 0) return;
  const std::pair fraction(n % size, size);
  if (const auto known = fractions_.find(variable); known != fractions_.end() && known->second == fraction)
    return;
  Ball value;
  arb_set_si(value.raw(), fraction.first);
  arb_div_si(value.raw(), value.raw(), size, bits_);
  set(variable, value);
  fractions_[variable] = fraction;
}

}  // namespace rotcert::checker
