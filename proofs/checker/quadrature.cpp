// Lemma 15.2, with Gauss's rule for Fejer's. Its weights are positive too, and with n nodes it is exact up to
// the degree 2n - 1. So if g is analytic in w_i, with |g| <= M_i, where |w_i - c_i| <= 4 h_i, then
//     |mean over the box - product of the rules|  <=  3 * 16^-n * sum of M_i.
// The rule is exact for constants, so M_i need only bound the distance of g from one.
// A cell on which the lemma fails is bounded by its range, and the worst of those is halved.
#include "quadrature.hpp"

#if __has_include(<flint/arb_hypgeom.h>)
#include <flint/arb_hypgeom.h>
#else
#include <arb_hypgeom.h>
#endif

#include <algorithm>
#include <bit>
#include <queue>

#include "continuation.hpp"
#include "moments.hpp"
#include "orders.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr std::size_t most_open_cells = 1U << 19U;
constexpr std::size_t most_cell_splits = 1U << 21U;
constexpr std::size_t cells_in_batch = 1U << 12U;
constexpr double most_nodes_in_cell = 1 << 24;
constexpr double most_nodes = 1U << 31U;
// Orders of vanishing are exact work, and so are slow.
constexpr std::size_t most_singular_cells = 1U << 15U;
// A cell whose bound asks for this many more nodes than the accuracy does is halved instead.
constexpr long most_extra_nodes = 12;
constexpr long quadrature_guard_bits = 48;

// Its side i is 2^-depths[i] long. Balls would not hold the sides exactly.
struct Cell {
  std::vector<Interval> sides;
  std::vector<long> depths;
  long depth = 0;
  /// For an open cell: contains its integral, of which `error` is the width.
  Interval share{};
  Size error{};
  Variables culprits = 0;
  /// For one that waits for the rule, whose error in the mean is then `error`.
  long nodes = 0;

  // Of the cells without a bound the deepest comes first, so that a pole ends the search soon.
  bool operator<(const Cell& other) const {
    return error.is_finite() || other.error.is_finite() ? error < other.error : depth < other.depth;
  }
};

class Cubature {
 public:
  // In one variable, precision is cheap enough to outlast cancellation beside a singular point.
  Cubature(const Expr& function, Interval known, long accuracy)
      : function_(function),
        known_(std::move(known)),
        accuracy_(accuracy),
        bits_((std::has_single_bit(function.variables()) ? 2 : 1) * accuracy + quadrature_guard_bits),
        range_(function, bits_),
        analytic_(function, bits_, Branches::local) {
    for (Variable variable = 0; (function.variables() >> variable) != 0; ++variable)
      if (function.depends_on(variable)) variables_.push_back(variable);
  }

  // The settled, waiting and open cells always fill the cube.
  Interval run() {
    add({std::vector(variables_.size(), Interval{Float(), to_float(1)}), std::vector<long>(variables_.size())});
    for (std::size_t splits = 0; splits < most_cell_splits && is_worth_a_split(); ++splits) split_worst();
    apply_rules();
    for (; !open_.empty(); open_.pop()) settle(open_.top().share);
    return settled_;
  }

 private:
  [[nodiscard]] bool is_worth_a_split() const {
    return !open_.empty() && open_.size() < most_open_cells && nodes_spent_ < most_nodes &&
           std::ranges::max(open_.top().depths) < 2 * bits_ &&
           !(open_.top().error * std::ssize(open_)).is_under(-accuracy_ - 1);
  }

  void split_worst() {
    Cell cell = open_.top();
    open_.pop();
    const auto rank = [&](std::size_t i) {
      return std::pair((cell.culprits & only(variables_[i])) == 0, cell.depths[i]);
    };
    std::size_t axis = 0;
    for (std::size_t i = 1; i < variables_.size(); ++i) axis = rank(i) < rank(axis) ? i : axis;
    ++cell.depths[axis];
    ++cell.depth;
    for (const Interval& half : interval::halves(cell.sides[axis])) {
      cell.sides[axis] = half;
      add(cell);
    }
  }

  void settle(const Interval& share) { settled_ = interval::add(settled_, share, bits_); }

  [[nodiscard]] Interval share_of(const Cell& cell, const Interval& mean) const {
    return interval::multiply(mean, {to_float(1, -cell.depth), to_float(1, -cell.depth)}, bits_);
  }

  Interval range_on(const Cell& cell) {
    for (std::size_t i = 0; i < variables_.size(); ++i) range_.set(variables_[i], cell.sides[i]);
    const Interval range = range_.value().range;
    if (interval::is_bounded(range) || ++singular_cells_ > most_singular_cells)
      return interval::within(range, known_);
    Box box;
    for (std::size_t i = 0; i < variables_.size(); ++i)
      box.push_back({variables_[i], to_rational(cell.sides[i].lower), to_rational(cell.sides[i].upper)});
    return interval::within(essential_range(function_, box), known_);
  }

  // Lemma 16.3.
  Interval share_without_range(const Cell& cell) {
    if (!norm_) {
      const ProductLaw cube{std::vector<VariableLaw>(most_axes, Uniform{0, 1})};
      norm_ = root_mean_square(function_, cube, support_of(cube));
    }
    return widened({}, *norm_ * Size::made(mag_sqrt, Size(1).scaled(-cell.depth)));
  }

  void add(Cell cell) {
    const Interval range = range_on(cell);
    cell.share = interval::is_bounded(range) ? share_of(cell, range) : share_without_range(cell);
    if (is_under(interval::width(range), -accuracy_ - 2)) return settle(cell.share);
    if (choose_rule(cell)) {
      waiting_.push_back(std::move(cell));
      if (waiting_.size() == cells_in_batch) apply_rules();
      return;
    }
    cell.error = Size(interval::width(cell.share));
    open_.push(std::move(cell));
  }

  // Returns whether the lemma applies, with few enough nodes. The disc of radius 4 h is in a square.
  bool choose_rule(Cell& cell) {
    for (std::size_t i = 0; i < variables_.size(); ++i)
      analytic_.set(variables_[i], ball_of(cell.sides[i], bits_));

    Size sum;
    for (std::size_t i = 0; i < variables_.size(); ++i) {
      const Ball side = ball_of(cell.sides[i], bits_);
      Ball across = side;
      Ball up;
      arb_add_error(across.raw(),
                    ball_of(Rational(3) * Rational(2).power(-cell.depths[i] - 1), crude_bits).raw());
      arb_add_error_2exp_si(up.raw(), 1 - cell.depths[i]);
      analytic_.set(variables_[i], across, up);
      const Complex& value = analytic_.value();
      const bool is_analytic = acb_is_finite(value.raw()) != 0;
      cell.culprits = is_analytic ? only(variables_[i]) : analytic_.culprits();
      Size spread;
      mag_hypot(spread.raw(), arb_radref(acb_realref(value.raw())), arb_radref(acb_imagref(value.raw())));
      if (!is_analytic || !spread.is_under(4 * most_extra_nodes + cell.depth)) return false;
      sum += spread;
      analytic_.set(variables_[i], side);
    }
    // Minute cells need less accuracy: the k-th may add 2^-accuracy / (64 k) to the error, and the sum of 1/k
    // stays under 16. Few different rules are used, as each takes time to find.
    const long relief = std::max(0L, cell.depth - 4 - static_cast<long>(std::bit_width(++ruled_cells_)));
    const long stride = 1 + accuracy_ / 64;
    cell.nodes = stride;
    while (!(3 * sum).is_under(4 * cell.nodes - accuracy_ - 2 + relief)) cell.nodes += stride;
    cell.error = (3 * sum).scaled(-4 * cell.nodes);
    cell.culprits = 0;
    if (nodes_in(cell) > most_nodes_in_cell) return false;
    nodes_spent_ += nodes_in(cell);
    return true;
  }

  [[nodiscard]] double nodes_in(const Cell& cell) const {
    double count = 1;
    for (std::size_t i = 0; i < variables_.size(); ++i) count *= static_cast<double>(cell.nodes);
    return count;
  }

  // The product of the rules on the axes from this one on.
  Ball rule_on(const Cell& cell, Continuation& function, std::size_t axis) const {
    Ball sum;
    if (axis == variables_.size()) {
      acb_get_real(sum.raw(), function.value().raw());
      return sum;
    }
    Ball place;
    for (const GaussNode& node : rules_.at(cell.nodes)) {
      arb_add_ui(place.raw(), node.place.raw(), 1, bits_);
      arb_mul_2exp_si(place.raw(), place.raw(), -cell.depths[axis] - 1);
      arb_add_arf(place.raw(), place.raw(), cell.sides[axis].lower.raw(), bits_);
      function.set(variables_[axis], place);
      arb_addmul(sum.raw(), node.weight.raw(), rule_on(cell, function, axis + 1).raw(), bits_);
    }
    return sum;
  }

  void apply_rules() {
    std::vector<double> work;
    for (const Cell& cell : waiting_) {
      if (!rules_.contains(cell.nodes)) rules_[cell.nodes] = gauss_rule(cell.nodes, bits_);
      work.push_back(nodes_in(cell) * static_cast<double>(analytic_.cost()));
    }
    Stage(work).run_in_parallel([&](std::size_t i) {
      Cell& cell = waiting_[i];
      Continuation function = analytic_;
      Ball mean = rule_on(cell, function, 0);
      arb_add_error_mag(mean.raw(), cell.error.raw());
      cell.share = interval::within(share_of(cell, interval_of(mean, bits_)), cell.share);
    });
    for (const Cell& cell : std::exchange(waiting_, {})) settle(cell.share);
  }

  const Expr& function_;
  Interval known_;
  long accuracy_;
  long bits_;
  Evaluator range_;
  Continuation analytic_;
  std::vector<Variable> variables_;
  std::map<long, std::vector<GaussNode>> rules_;
  std::priority_queue<Cell> open_;
  std::vector<Cell> waiting_;
  Interval settled_;
  std::optional<Size> norm_;
  std::size_t singular_cells_ = 0;
  std::size_t ruled_cells_ = 0;
  double nodes_spent_ = 0;
};

}  // namespace

std::vector<GaussNode> gauss_rule(long count, long bits) {
  std::vector<GaussNode> nodes(static_cast<std::size_t>(count));
  parallel_for(nodes.size(), [&](std::size_t k) {
    spend(work_at(bits) * static_cast<std::uint64_t>(64 + count));
    auto& [place, weight] = nodes[k];
    arb_hypgeom_legendre_p_ui_root(place.raw(), weight.raw(), static_cast<ulong>(count), k, bits);
    arb_mul_2exp_si(weight.raw(), weight.raw(), -1);
  });
  return nodes;
}

Interval mean_on_cube(const Expr& function, const Interval& known, long bits) {
  return function.is_constant() ? enclose(function, bits) : Cubature(function, known, bits).run();
}

}  // namespace rotcert::checker
