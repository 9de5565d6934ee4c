#include "method/mean/proof/quadrature.hpp"
#include <bit>
#include <map>
#include "arithmetic/elementary.hpp"
#include "formula/complex_evaluator.hpp"
#include "formula/evaluate.hpp"
#include "formula/tape_evaluator.hpp"
#include "method/proof/fejer_rule.hpp"

namespace rotcert::core {
namespace {

// A box on which the bound needs this many nodes more than its width does is split instead.
constexpr long spare_nodes = 12;
// Boxes smaller than 2^-this may have a larger error.
constexpr long small_box_depth = 12;

template <Multiprecision T>
class Quadrature {
 public:
  using I = Interval<T>;

  Quadrature(const Expr& formula, const std::optional<Range>& known, const QuadratureGoal& goal, Job& job)
      : real_({&formula, 1}),
        complex_({&formula, 1}),
        known_(known ? to_interval<T>(*known) : I::whole()),
        goal_(goal),
        job_(job),
        point_cost_(static_cast<double>(formula.summary().size) * (500 + 4 * precision_of<T>)) {}

  std::optional<Range> mean_over(const Box& box) {
    Part whole;
    for (const Span& span : box) {
      const I from = Evaluate<T>::constant(span.from.expr());
      const I half = (Evaluate<T>::constant(span.to.expr()) - from) / T(2);
      whole.sides.push_back({span.variable, from + half, half});
    }
    open(std::move(whole));
    const T enough = ldexp(T(1), static_cast<int>(-goal_.bits - 1));
    while (!open_.empty() && spent_ < goal_.effort && open_.rbegin()->first * open_.size() > enough) {
      job_.poll();
      settle(std::move(open_.extract(std::prev(open_.end())).mapped()));
    }
    for (const auto& [loss, part] : open_) total_ += part.share;
    job_.record(0, spent_);
    return to_range(total_);
  }

 private:
  struct Side {
    Variable variable;
    I centre;
    I half;
  };

  // A box of the volume 2^-depth.
  struct Part {
    std::vector<Side> sides{};
    long depth = 0;
    /// Contains its part of the mean.
    I share{};
  };

  static I volume_of(const Part& part) { return I(ldexp(T(1), static_cast<int>(-part.depth))); }
  static I across(const Side& side, int times) { return side.half * I(T(-times), T(times)); }

  void open(Part part) {
    for (const Side& side : part.sides) point_.at(index_of(side.variable)) = side.centre + across(side, 1);
    real_.set_base(point_);
    spent_ += point_cost_;
    part.share = intersect(real_.output().range, known_) * volume_of(part);
    const T loss = width(part.share);
    // The arithmetic cannot split it further.
    if (part.depth >= precision_of<T> * std::ssize(part.sides)) {
      total_ += part.share;
    } else {
      open_.emplace(loss, std::move(part));
    }
  }

  void settle(Part part) {
    I size(0);
    std::size_t worst = 0;
    T most = 0;
    for (std::size_t axis = 0; axis < part.sides.size(); ++axis) {
      const auto found = size_along(part, axis);
      if (!found) return split(std::move(part), longest_of(part, complex_.obstacle()));
      size += found->value;
      if (found->value > most) std::tie(most, worst) = std::tie(found->value, axis);
    }
    const long bits = goal_.bits + 4 - std::max(0L, part.depth - small_box_depth);
    const long extra = ilogb(T(size.upper() + 1)) / 2 + 1;
    if (extra > spare_nodes) return split(std::move(part), worst);
    const std::size_t nodes = rule_size(std::max(bits, 0L) / 2 + 1 + extra);
    const double cost =
        point_cost_ * std::pow(static_cast<double>(nodes), static_cast<double>(part.sides.size()));
    spent_ += cost;
    if (spent_ > goal_.effort) {
      spent_ = goal_.effort;
      total_ += part.share;
      return;
    }
    const I error = T(3) * size * I(T(-1), T(1)) * ldexp(T(1), -2 * static_cast<int>(nodes));
    const FejerRule<T>& rule = rules_.try_emplace(nodes, nodes).first->second;
    total_ += intersect((by_rule(rule, part.sides) + error) * volume_of(part), part.share);
  }

  // Few sizes, as each rule costs the square of its size.
  static std::size_t rule_size(long least) {
    const std::size_t step = std::max<std::size_t>(std::bit_floor(static_cast<std::size_t>(least)) / 4, 1);
    return (static_cast<std::size_t>(least) + step - 1) / step * step;
  }

  // The square holds the disc of four half sides.
  std::optional<Upper<T>> size_along(const Part& part, std::size_t axis) {
    typename ComplexEvaluator<T>::Boxes boxes;
    for (const Side& side : part.sides) boxes.at(index_of(side.variable)) = {side.centre + across(side, 1)};
    const Side& wide = part.sides[axis];
    boxes.at(index_of(wide.variable)) = {wide.centre + across(wide, 4), across(wide, 4)};
    spent_ += 5 * point_cost_;
    return complex_.size_on(boxes);
  }

  static std::size_t longest_of(const Part& part, unsigned variables) {
    const auto length = [&](const Side& side) {
      return ((variables >> index_of(side.variable)) & 1U) != 0 ? side.half.upper() : T(0);
    };
    return static_cast<std::size_t>(std::ranges::max_element(part.sides, {}, length) - part.sides.begin());
  }

  void split(Part&& part, std::size_t axis) {
    ++part.depth;
    part.sides[axis].half /= T(2);
    Part other = part;
    part.sides[axis].centre -= part.sides[axis].half;
    other.sides[axis].centre += other.sides[axis].half;
    open(std::move(part));
    open(std::move(other));
  }

  I by_rule(const FejerRule<T>& rule, std::span<const Side> sides) {
    if (sides.empty()) {
      real_.set_base(point_);
      return real_.output().range;
    }
    I sum(0);
    for (std::size_t k = 0; k < rule.nodes.size(); ++k) {
      point_.at(index_of(sides.front().variable)) = sides.front().centre + sides.front().half * rule.nodes[k];
      sum += rule.weights[k] * by_rule(rule, sides.subspan(1));
    }
    return sum;
  }

  TapeEvaluator<T> real_;
  ComplexEvaluator<T> complex_;
  I known_;
  QuadratureGoal goal_;
  Job& job_;
  double point_cost_;
  double spent_ = 0;
  std::array<I, variable_count> point_{};
  /// By the width of their shares.
  std::multimap<T, Part> open_;
  I total_{0};
  std::map<std::size_t, FejerRule<T>> rules_;
};

}  // namespace

std::optional<Range> mean_by_quadrature(const Expr& formula, const Box& box, const std::optional<Range>& known,
                                        const QuadratureGoal& goal, Job& job) {
  return with_precision(goal.precision, [&]<Multiprecision T>(Precision<T>) {
    return Quadrature<T>(formula, known, goal, job).mean_over(box);
  });
}

}  // namespace rotcert::core
