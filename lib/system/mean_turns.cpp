#include "system/mean_turns.hpp"

#include "formula/pieces.hpp"
#include "formula/tape_evaluator.hpp"

namespace rotcert::core {
namespace {

// Shared among the pieces by length.
constexpr double most_mean_boxes = 0x1p18;
constexpr double least_mean_boxes = 128;
constexpr std::ptrdiff_t boxes_between_looks = 64;

struct OutOfTime {};

// The mean of an integer-valued function over a box, by halving the parts on which it is not constant.
// The function lies within `bounds`. A part is the dyadic box with this index along each span.
class BoxMean {
 public:
  BoxMean(const Expr& function, const Box& box, Bounds<std::int64_t> bounds)
      : evaluator_({&function, 1}), bounds_(bounds) {
    for (const Span& span : box) {
      if (!function.depends_on(span.variable)) continue;
      const Range from = span.from.enclose(64);
      axes_.push_back(
          {span.variable, to_interval<double>(from), to_interval<double>(span.to.enclose(64) - from)});
    }
  }

  Range mean(const Rational& enough, double boxes, const std::function<bool()>& is_late) {
    Range settled = point_range(0);
    Range coarser{{bounds_.lower.value}, {bounds_.upper.value}};
    std::vector<Index> open{Index{}};
    for (std::size_t depth = 0, spent = 0;; ++depth) {
      Bounds<Integer> closed_sum;
      Bounds<Integer> open_sum;
      std::vector<Index> finer;
      for (const Index& index : open) {
        if ((&index - open.data() + 1) % boxes_between_looks == 0 && is_late()) return coarser;
        const Bounds<std::int64_t> levels = levels_on(index, depth);
        const bool constant = levels.lower.value == levels.upper.value;
        (constant ? closed_sum : open_sum).lower.value += levels.lower.value;
        (constant ? closed_sum : open_sum).upper.value += levels.upper.value;
        if (!constant && !axes_.empty()) add_halves(index, depth, finer);
      }
      const Rational volume = power_of_two(-static_cast<long>(depth));
      settled = settled + Range{{closed_sum.lower.value}, {closed_sum.upper.value}} * volume;
      const Range rest = Range{{open_sum.lower.value}, {open_sum.upper.value}} * volume;
      spent += finer.size();
      if (finer.empty() || width_of(rest) <= enough || static_cast<double>(spent) > boxes || is_late() ||
          depth / axes_.size() > 48) {
        return settled + rest;
      }
      coarser = settled + rest;
      open = std::move(finer);
    }
  }

 private:
  struct Axis {
    Variable variable;
    Interval<double> from;
    Interval<double> length;
  };
  using Index = std::array<std::uint64_t, limits::torus_dimensions>;

  void add_halves(Index index, std::size_t depth, std::vector<Index>& finer) const {
    std::uint64_t& position = index.at(depth % axes_.size());
    position *= 2;
    finer.push_back(index);
    ++position;
    finer.push_back(index);
  }

  Bounds<std::int64_t> levels_on(const Index& index, std::size_t depth) {
    std::array<Interval<double>, variable_count> variables{};
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      const std::size_t splits = (depth + axes_.size() - 1 - i) / axes_.size();
      const auto position = static_cast<double>(index.at(i));
      const Interval<double> share =
          Interval<double>(position, position + 1) / static_cast<double>(std::uint64_t{1} << splits);
      variables.at(index_of(axes_[i].variable)) = axes_[i].from + axes_[i].length * share;
    }
    evaluator_.set_base(variables);
    const auto clamped = [&](double level) {
      return static_cast<std::int64_t>(std::clamp(level, static_cast<double>(bounds_.lower.value),
                                                  static_cast<double>(bounds_.upper.value)));
    };
    // The function is an integer, so cutting off a fraction of a bound cannot carry it past the function.
    return {{clamped(evaluator_.output().range.lower())}, {clamped(evaluator_.output().range.upper())}};
  }

  TapeEvaluator<double> evaluator_;
  Bounds<std::int64_t> bounds_;
  std::vector<Axis> axes_;
};

}  // namespace

Value mean_turns(const Expr& function, const Law& law, Bounds<std::int64_t> bounds, long bits,
                 const std::function<bool()>& is_late) {
  const Box box = uniform_box_of(law);
  const auto span =
      std::ranges::find_if(box, [&](const Span& axis) { return function.depends_on(axis.variable); });
  const Span& axis = span == box.end() ? box.front() : *span;
  const Real length = axis.to - axis.from;
  const long sliver_bits = bits + 16 + bits_for(length.enclose(most_bits / 2).upper.value);
  std::vector<Real> exact_parts;
  std::optional<Range> rough_part;
  std::vector<Piece> pieces{{axis.from, axis.to, function}};
  try {
    pieces = split_at_jumps(function, axis.variable, axis.from, axis.to, sliver_bits, [&] {
      if (is_late()) throw OutOfTime{};
    });
  } catch (const OutOfTime&) {
    // The one whole piece gets the crude bound.
  }
  for (const Piece& piece : pieces) {
    const Real share = (piece.to - piece.from) / length;
    if (const auto level = piece.expr.as_rational()) {
      exact_parts.push_back(share * *level);
      continue;
    }
    Box part = box;
    *std::ranges::find(part, axis.variable, &Span::variable) = {axis.variable, piece.from, piece.to};
    const Range size = share.enclose(sliver_bits);
    const Range mean = BoxMean(piece.expr, part, bounds)
                           .mean(power_of_two(-bits - 8) / size.upper.value,
                                 std::max(least_mean_boxes, most_mean_boxes * share.approximate()), is_late);
    rough_part = rough_part.value_or(point_range(0)) + mean * size;
  }
  Value value = exactly(sum(exact_parts), bits + 8);
  if (rough_part) value = {value.range + *rough_part};
  return value;
}

}  // namespace rotcert::core
