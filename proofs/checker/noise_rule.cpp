// Lemma 17.2, with Gauss's rule for Fejer's. Its weights are positive too, and with n nodes it is exact below
// the degree 2n. So for every real x,
//     |mean over a box - product of the rules|  <=  (16/3) sum of M_i 16^-n_i.
// A cell on which the lemma fails is left out, at the price of Lemma 16.3, and the dearest of those is halved.
#include "noise_rule.hpp"

#include <algorithm>
#include <bit>
#include <queue>

#include "bulk.hpp"
#include "pieces.hpp"
#include "quadrature.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr long arc_overlap_log2 = -6;
constexpr long most_arc_halvings = 7;
constexpr long arcs_of_cell_log2 = 3;
constexpr long most_arcs_of_cell_log2 = 12;
constexpr long modest_bound_log2 = 8;
constexpr std::size_t most_rule_splits = 1U << 17U;
constexpr std::size_t most_rule_nodes = 1U << 21U;
constexpr long spare_rule_nodes = 12;

// Each box has the full height, and overlaps the next in an interval of real points. So the local functions fit
// together, whatever branches they follow.
bool cover_arc(Continuation& displacement, const Ball& up, std::int64_t index, long depth, long halvings,
               Reach& reach) {
  Ball across;
  arb_set_si(across.raw(), 2 * index + 1);
  arb_add_error_2exp_si(across.raw(), 0);
  arb_add_error_2exp_si(across.raw(), arc_overlap_log2);
  arb_mul_2exp_si(across.raw(), across.raw(), -depth - 1);
  displacement.set(fibre_variable, across, up);
  const Complex& value = displacement.value();
  if (acb_is_finite(value.raw()) != 0) {
    Size height;
    arb_get_mag(height.raw(), acb_imagref(value.raw()));
    reach = {std::max(reach.size, Size(value)), std::max(reach.height, height)};
    return true;
  }
  return halvings > 0 && cover_arc(displacement, up, 2 * index, depth + 1, halvings - 1, reach) &&
         cover_arc(displacement, up, 2 * index + 1, depth + 1, halvings - 1, reach);
}

// A part of the unit cube, whose side i is 2^-depths[i] long.
struct NoiseBox {
  std::vector<Interval> sides;
  std::vector<long> depths;
  long depth = 0;
  /// Of leaving it out.
  Size price{};
  Variables culprits = 0;

  bool operator<(const NoiseBox& other) const { return price < other.price; }
};

// The integral of the density times D + v(x + D) over the unit cube. The density is that of a part of the law.
class RuleMaker {
 public:
  RuleMaker(const Expr& displacement, const Expr& density, Ball weight, Size norm, const Modes& f,
            Accuracy accuracy)
      : rule_{displacement},
        weight_(std::move(weight)),
        norm_(std::move(norm)),
        f_(f),
        accuracy_(accuracy),
        range_(displacement, accuracy.bits),
        density_range_(density, crude_bits),
        analytic_(displacement, accuracy.bits, Branches::local),
        density_(density, accuracy.bits, Branches::none) {
    for (Variable variable = first_axis; variable < parameter_variable; ++variable)
      if (displacement.depends_on(variable) || density.depends_on(variable)) variables_.push_back(variable);
    range_.set(fibre_variable, {Float(), to_float(1)});
  }

  // The boxes with nodes and the open ones always fill the cube.
  void add_to(NoiseMean& mean) {
    add({std::vector(variables_.size(), Interval{Float(), to_float(1)}), std::vector<long>(variables_.size())});
    for (std::size_t splits = 0;
         !open_.empty() && !(open_.top().price * std::ssize(open_)).is_under(-accuracy_.error_bits); ++splits) {
      if (splits == most_rule_splits) undecided("the mean over the noise with so many boxes");
      split_dearest();
    }
    for (; !open_.empty(); open_.pop()) error_ += open_.top().price;
    mean.error += error_;
    mean.rules.push_back(std::move(rule_));
  }

 private:
  void split_dearest() {
    NoiseBox box = open_.top();
    open_.pop();
    std::optional<std::size_t> axis;
    for (std::size_t i = 0; i < variables_.size(); ++i)
      if ((box.culprits & only(variables_[i])) != 0 && (!axis || box.depths[i] < box.depths[*axis])) axis = i;
    if (!axis || ++box.depths[*axis] > 4 * accuracy_.bits) undecided("that the displacement is analytic in x");
    ++box.depth;
    for (const Interval& half : interval::halves(box.sides[*axis])) {
      box.sides[*axis] = half;
      add(box);
    }
  }

  void add(NoiseBox box) {
    for (std::size_t i = 0; i < variables_.size(); ++i) {
      range_.set(variables_[i], box.sides[i]);
      density_range_.set(variables_[i], box.sides[i]);
    }
    const Size chance = (Size(weight_) * Size(density_range_.value().range)).scaled(-box.depth);
    box.price = chance * f_.bound_on(1) +
                std::min(chance * Size(range_.value().range), norm_ * Size::made(mag_sqrt, chance));
    if (!add_nodes(box)) open_.push(std::move(box));
  }

  void set(std::size_t axis, const Ball& real, const Ball& imaginary = {}) {
    analytic_.set(variables_[axis], real, imaginary);
    density_.set(variables_[axis], real, imaginary);
  }

  // At least the size of the integrand, for all real x and the values that are set.
  Size bound_here(long arcs_log2) {
    const Reach reach = reach_over_circle(analytic_, 0, arcs_log2);
    return integrand_bound(f_, reach, 0) * Size(density_.value()) * Size(weight_);
  }

  // The M_i of the lemma. The half side h is 2^-(depth + 1).
  Size bound_on_rectangle(const NoiseBox& box, std::size_t axis) {
    const Ball side = ball_of(box.sides[axis], accuracy_.bits);
    Ball across = side;
    Ball up;
    arb_add_error_mag(across.raw(), Size(9).scaled(-box.depths[axis] - 4).raw());
    arb_add_error_mag(up.raw(), Size(15).scaled(-box.depths[axis] - 4).raw());
    set(axis, across, up);
    Size bound = bound_here(arcs_of_cell_log2);
    // The length of an arc leaks into the enclosure of Im D, which every mode then magnifies.
    if (bound.is_finite() && !bound.is_under(modest_bound_log2))
      bound =
          std::min(bound, bound_here(std::min(arcs_of_cell_log2 + box.depths[axis], most_arcs_of_cell_log2)));
    set(axis, side);
    return bound;
  }

  // Returns whether the lemma applies, with few enough nodes. Else it names the variables to halve.
  bool add_nodes(NoiseBox& box) {
    for (std::size_t i = 0; i < variables_.size(); ++i) set(i, ball_of(box.sides[i], accuracy_.bits));
    if (!bound_here(arcs_of_cell_log2).is_finite()) {
      box.culprits = analytic_.culprits();
      return false;
    }
    // The k-th box may add the greater of its volume and 1 / (16 k) to the error, in units of 2^-error_bits.
    const long share_log2 = std::min<long>(box.depth, 4 + static_cast<long>(std::bit_width(ruled_ + 1)));
    const long allowed_log2 =
        -accuracy_.error_bits - share_log2 - static_cast<long>(std::bit_width(variables_.size()));
    std::vector<long> counts;
    Size error;
    for (std::size_t i = 0; i < variables_.size(); ++i) {
      const Size scale = (16 * bound_on_rectangle(box, i)).over(3).scaled(-box.depth);
      const long most = accuracy_.error_bits / 2 + spare_rule_nodes;
      if (!scale.is_under(allowed_log2 + 4 * most)) {
        box.culprits = only(variables_[i]);
        return false;
      }
      long count = 1;
      while (!scale.is_under(allowed_log2 + 4 * count)) count += 1 + most / 64;
      counts.push_back(count);
      error += scale.scaled(-4 * count);
    }
    ++ruled_;
    error_ += error;
    NoiseNode node{{}, weight_};
    arb_mul_2exp_si(node.weight.raw(), node.weight.raw(), -box.depth);
    add_product_rule(box, counts, node);
    return true;
  }

  // Completes a node that has a place on the first axes.
  void add_product_rule(const NoiseBox& box, const std::vector<long>& counts, NoiseNode partial) {
    const long bits = accuracy_.bits;
    const std::size_t axis = partial.place.size();
    if (axis == variables_.size()) {
      if (rule_.nodes.size() == most_rule_nodes) undecided("the mean over the noise with so many nodes");
      arb_mul(partial.weight.raw(), partial.weight.raw(), acb_realref(density_.value().raw()), bits);
      rule_.nodes.push_back(std::move(partial));
      return;
    }
    if (!gauss_.contains(counts[axis])) gauss_[counts[axis]] = gauss_rule(counts[axis], bits);
    for (const GaussNode& node : gauss_.at(counts[axis])) {
      Ball place;
      arb_add_ui(place.raw(), node.place.raw(), 1, bits);
      arb_mul_2exp_si(place.raw(), place.raw(), -box.depths[axis] - 1);
      arb_add_arf(place.raw(), place.raw(), box.sides[axis].lower.raw(), bits + box.depths[axis]);
      density_.set(variables_[axis], place);
      NoiseNode longer = partial;
      longer.place.emplace_back(variables_[axis], std::move(place));
      arb_mul(longer.weight.raw(), longer.weight.raw(), node.weight.raw(), bits);
      add_product_rule(box, counts, std::move(longer));
    }
  }

  NoiseRule rule_;
  Ball weight_;
  Size norm_;
  const Modes& f_;
  Accuracy accuracy_;
  Evaluator range_;
  Evaluator density_range_;
  Continuation analytic_;
  Continuation density_;
  std::vector<Variable> variables_;
  std::map<long, std::vector<GaussNode>> gauss_;
  std::priority_queue<NoiseBox> open_;
  Size error_;
  std::size_t ruled_ = 0;
};

}  // namespace

Reach reach_over_circle(Continuation& displacement, const Size& height, long depth) {
  Ball up;
  arb_add_error_mag(up.raw(), height.raw());
  Reach reach;
  for (std::int64_t index = 0; index < std::int64_t{1} << depth; ++index)
    if (!cover_arc(displacement, up, index, depth, most_arc_halvings, reach))
      return {Size::infinite(), Size::infinite()};
  return reach;
}

Size integrand_bound(const Modes& f, const Reach& reach, const Size& height) {
  return reach.size + f.bound_on(radius_at(height + reach.height));
}

NoiseMean noise_mean(const Expr& displacement, const ProductLaw& law, const Size& norm, const Modes& f,
                     Accuracy accuracy) {
  // Lemma 13.2. The identity holds wherever both sides are defined, and the covers show that they are near 0.
  if (!is_zero(rescaled(displacement, fibre_variable, 1, 1) - displacement))
    undecided("that the displacement is periodic in x");
  const Bulk bulk = bulk_of(law, displacement.variables(), norm + f.bound_on(1), accuracy.error_bits);
  NoiseMean mean{{}, norm * Size::made(mag_sqrt, bulk.tails) + bulk.tails * f.bound_on(1)};
  const std::vector<Patch> patches = patches_of(displacement, bulk.box);
  accuracy.error_bits += static_cast<long>(std::bit_width(patches.size() - 1));
  for (const Patch& patch : patches) {
    const CubePatch cube = on_unit_cube(patch, law, accuracy.bits);
    Expr density = 1;
    for (const Span& span : cube.normal_spans) {
      const Expr length = span.to - span.from;
      density = density * length * normal_density(span.from + length * Expr::variable(span.variable));
    }
    RuleMaker(cube.expr, density, ball_of(cube.chance, accuracy.bits), norm, f, accuracy).add_to(mean);
  }
  return mean;
}

}  // namespace rotcert::checker
