#include "system/mean_turns.hpp"

#include <cmath>
#include <map>
#include "formula/pieces.hpp"
#include "formula/tape_evaluator.hpp"
#include "rotcert/error.hpp"
#include "system/density.hpp"
#include "system/moments.hpp"
#include "system/support.hpp"

namespace rotcert::core {
namespace {

// Shared among the pieces by length.
constexpr double most_mean_boxes = 0x1p18;
constexpr double least_mean_boxes = 128;
constexpr std::ptrdiff_t boxes_between_looks = 64;

struct OutOfTime {};

// What is known of a function everywhere: bounds, or else the root of its mean square.
struct Limits {
  std::optional<Bounds<std::int64_t>> bounds;
  RootMeanSquare size;

  // Contains the function's mean over an event of at most this chance.
  [[nodiscard]] Range on_event(const Upper<Rational>& chance) const {
    const Rational most = size.on_event(chance).value;
    return {{-most}, {most}};
  }
};

// An integer-valued function's share of its mean on a box, by halving the parts on which it is not constant.
// A part is the dyadic box with this index along each span.
class BoxMean {
 public:
  BoxMean(const Expr& function, const Box& box, const Density& density, const Limits& limits, long bits)
      : evaluator_({&function, 1}), density_(density), limits_(limits), chance_(density.chance_of(box, bits)) {
    for (const Span& span : box) {
      if (!function.depends_on(span.variable)) continue;
      const Range from = span.from.enclose(64);
      axes_.push_back({span, to_interval<double>(from), to_interval<double>(span.to.enclose(64) - from)});
    }
  }

  [[nodiscard]] const Range& chance() const { return chance_; }

  Range share(const Rational& enough, double boxes, const std::function<bool()>& is_late) {
    Weight settled(0);
    const auto& bounds = limits_.bounds;
    Range coarser = bounds ? Range{{bounds->lower.value}, {bounds->upper.value}} * chance_
                           : limits_.on_event(chance_.upper);
    std::vector<Index> open{Index{}};
    for (std::size_t depth = 0, spent = 0;; ++depth) {
      Weight rest(0);
      Weight unbounded(0);
      std::vector<Index> finer;
      for (const Index& index : open) {
        if ((&index - open.data() + 1) % boxes_between_looks == 0 && is_late()) return coarser;
        const auto levels = levels_on(index, depth);
        const bool constant = levels && singleton(*levels);
        const Weight weight = weight_of(index, depth);
        (constant ? settled : levels ? rest : unbounded) += levels ? weight * *levels : weight;
        if (!constant && !axes_.empty()) add_halves(index, depth, finer);
      }
      coarser = to_range(settled + rest).value() * chance_ +
                limits_.on_event((to_range(unbounded).value() * chance_).upper);
      spent += finer.size();
      if (finer.empty() || width_of(coarser) <= enough || static_cast<double>(spent) > boxes || is_late() ||
          depth / axes_.size() > 48) {
        return coarser;
      }
      open = std::move(finer);
    }
  }

 private:
  using Weight = Interval<Float128>;
  using Index = std::array<std::uint64_t, limits::torus_dimensions>;
  struct Axis {
    Span span;
    Interval<double> from;
    Interval<double> length;
    /// For a normal variable, by the number of halvings and the position.
    std::map<std::pair<std::size_t, std::uint64_t>, Weight> chances{};
  };

  [[nodiscard]] std::size_t splits_of(std::size_t axis, std::size_t depth) const {
    return (depth + axes_.size() - 1 - axis) / axes_.size();
  }

  void add_halves(Index index, std::size_t depth, std::vector<Index>& finer) const {
    std::uint64_t& position = index.at(depth % axes_.size());
    position *= 2;
    finer.push_back(index);
    ++position;
    finer.push_back(index);
  }

  Weight chance_along(Axis& axis, std::size_t splits, std::uint64_t position) const {
    const auto [known, is_new] = axis.chances.try_emplace({splits, position});
    if (is_new) {
      const auto& [variable, from, to] = axis.span;
      const Real length = (to - from) * power_of_two(-static_cast<long>(splits));
      const Real start = from + length * Rational(position);
      known->second = to_interval<Float128>(density_.chance_of({{variable, start, start + length}}, 100));
    }
    return known->second;
  }

  // The part's share of the box's chance.
  Weight weight_of(const Index& index, std::size_t depth) {
    Weight weight(1);
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      const std::size_t splits = splits_of(i, depth);
      if (splits == 0 || density_.normal_of(axes_[i].span.variable) == nullptr) {
        weight *= ldexp(Float128(1), -static_cast<int>(splits));
      } else {
        const Weight whole = chance_along(axes_[i], 0, 0);
        weight *= whole.lower() > 0 ? chance_along(axes_[i], splits, index.at(i)) / whole : Weight(0, 1);
      }
    }
    return weight;
  }

  std::optional<Weight> levels_on(const Index& index, std::size_t depth) {
    std::array<Interval<double>, variable_count> variables{};
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      const auto position = static_cast<double>(index.at(i));
      const Interval<double> share = Interval<double>(position, position + 1) /
                                     static_cast<double>(std::uint64_t{1} << splits_of(i, depth));
      variables.at(index_of(axes_[i].span.variable)) = axes_[i].from + axes_[i].length * share;
    }
    evaluator_.set_base(variables);
    const Interval<double>& levels = evaluator_.output().range;
    const auto& bounds = limits_.bounds;
    if (!bounds && !(norm(levels) < 0x1p52)) return std::nullopt;
    // The function is an integer, so cutting off a fraction of a bound cannot carry it past the function.
    const auto whole = [&](double level) {
      return Float128(
          static_cast<std::int64_t>(bounds ? std::clamp(level, static_cast<double>(bounds->lower.value),
                                                        static_cast<double>(bounds->upper.value))
                                           : level));
    };
    return Weight(whole(levels.lower()), whole(levels.upper()));
  }

  TapeEvaluator<double> evaluator_;
  const Density& density_;
  const Limits& limits_;
  Range chance_;
  std::vector<Axis> axes_;
};

Limits limits_of(const Expr& function, const Law& law, const std::optional<Bounds<std::int64_t>>& bounds) {
  if (bounds)
    return {bounds, {{static_cast<double>(std::max(-bounds->lower.value, bounds->upper.value))}, true}};
  const auto size = root_mean_square(function, law);
  if (!size)
    throw InputError("lift: the whole turns by which it differs are not proved to have a finite variance");
  return {bounds, *size};
}

}  // namespace

Value mean_turns(const Expr& turns, const Law& law, const std::optional<Bounds<std::int64_t>>& bounds,
                 long bits, const std::function<bool()>& is_late) {
  const Support support(law);
  if (const auto levels = to_range(enclosure_on(support.charted(turns), support.box()).range);
      levels && width_of(*levels) == 0) {
    return exactly(levels->lower.value, bits);
  }
  const Limits limits = limits_of(turns, law, bounds);
  const long size_bits = std::ilogb(limits.size.size.value + 1) + 1;
  const long tail_bits = (limits.size.is_uniform ? 1 : 2) * (bits + 8 + size_bits);
  const Density density(law, tail_bits);
  const Expr function = density.in_coordinates(turns);
  const Box box = density.box_of(function);
  if (box.empty()) return {Real(function).enclose(bits)};
  const Span& axis = box.front();
  const long sliver_bits = bits + 16 + bits_for((axis.to - axis.from).enclose(most_bits / 2).upper.value);

  std::vector<Piece> pieces{{axis.from, axis.to, function}};
  try {
    pieces = split_at_jumps(function, axis.variable, axis.from, axis.to, sliver_bits, [&] {
      if (is_late()) throw OutOfTime{};
    });
  } catch (const OutOfTime&) {
    // The one whole piece gets the crude bound.
  }
  std::vector<Real> exact_parts;
  std::optional<Range> rough_part;
  const auto add_rough = [&](const Range& share) { rough_part = rough_part.value_or(point_range(0)) + share; };
  if (const Upper<Rational> tails = density.tails_of(box); tails.value > 0) add_rough(limits.on_event(tails));
  for (const Piece& piece : pieces) {
    Box part = box;
    part.front() = {axis.variable, piece.from, piece.to};
    const auto level = piece.expr.as_rational();
    if (const auto chance = density.exact_chance_of(part.front()); level && chance) {
      exact_parts.push_back(*chance * *level);
      continue;
    }
    // The chances of a normal variable are slow to find to many digits.
    if (density.normal_of(axis.variable) != nullptr && is_late()) {
      part.front().to = axis.to;
      add_rough(limits.on_event(density.chance_of(part, 64).upper));
      break;
    }
    BoxMean mean(piece.expr, part, density, limits, sliver_bits + size_bits);
    const double boxes = most_mean_boxes * to_double(mean.chance().upper.value, Round::up);
    add_rough(mean.share(power_of_two(-bits - 8), std::max(least_mean_boxes, boxes), is_late));
  }
  Value value = exactly(sum(exact_parts), bits + 8);
  if (rough_part) value = {value.range + *rough_part};
  return value;
}

}  // namespace rotcert::core
