#include "noise_cells.hpp"

#include "bulk.hpp"
#include "complex.hpp"

namespace rotcert::checker {
namespace {

constexpr long segment_bits = 192;
constexpr double thinnest_segment = 0x1p-400;
constexpr std::size_t most_segments = 1U << 23U;

std::vector<Expr> with_derivatives(const Expr& map) {
  std::vector<Expr> outputs{map, derivative(map, fibre_variable)};
  for (Variable variable = first_axis; variable < parameter_variable; ++variable)
    if (map.depends_on(variable)) outputs.push_back(derivative(map, variable));
  return outputs;
}

// Exact, for a dyadic segment or an interval of whole ticks in [0, 1].
double length_of(const Range& span) { return span.upper - span.lower; }

Range real_range(const Number& number) { return range_of(interval_of(number.real(), crude_bits)); }

}  // namespace

NoiseCells::NoiseCells(const CubePatch& patch, const Expr& chance)
    : chance_(range_of(patch.chance) * range_of(enclose(chance, segment_bits))),
      on_box_(with_derivatives(patch.expr)),
      at_ends_{Tape({patch.expr}), Tape({patch.expr})} {
  for (Variable variable = first_axis; variable < parameter_variable; ++variable) {
    const auto normal = std::ranges::find(patch.normal_spans, variable, &Span::variable);
    Axis axis{variable, std::nullopt};
    if (normal != patch.normal_spans.end())
      axis.normal = {ball_of(normal->from, segment_bits), ball_of(normal->to, segment_bits)};
    axis.segments.push_back(segment_of(axis, {0, 1}));
    if (patch.expr.depends_on(variable)) {
      axes_.push_back(std::move(axis));
    } else if (axis.normal) {
      chance_ = chance_ * axis.segments[0].chance;
    }
  }
}

// A standard normal variable in [a, b] has the mean (phi(a) - phi(b)) / chance.
NoiseCells::Segment NoiseCells::segment_of(const Axis& axis, const Range& span) {
  if (!axis.normal) return {span, exactly(length_of(span))};
  const Number from(axis.normal->lower, {}, segment_bits);
  const Number to(axis.normal->upper, {}, segment_bits);
  const auto value_at = [&](double place) {
    Ball share;
    arb_set_d(share.raw(), place);
    return from + (to - from) * Number(share, {}, segment_bits);
  };
  const Number a = value_at(span.lower);
  const Number b = value_at(span.upper);
  const Number chance(normal_chance(a.real(), b.real(), segment_bits), {}, segment_bits);
  const Number root = (2 * Number(pi(), segment_bits)).under(acb_sqrt);
  const Number mean = ((a * a / -2).under(acb_exp) - (b * b / -2).under(acb_exp)) / (root * chance);
  const Range squares = range::power(hull(real_range(a), real_range(b)), 2);
  const Range ratio = range::exp((exactly(squares.upper) - exactly(squares.lower)) * exactly(0.5));
  return {span, within(real_range(chance), {0, 1}), within(real_range((2 * mean - a - b) / (b - a)), {-1, 1}),
          ratio.upper};
}

Range NoiseCells::chance_of(const Cell& cell) const {
  Range chance = chance_;
  for (std::size_t i = 0; i < axes_.size(); ++i) chance = chance * segment(cell, i).chance;
  return chance;
}

std::optional<std::array<NoiseCells::Cell, 2>> NoiseCells::halves(const Cell& cell, std::size_t axis) {
  std::vector<Segment>& segments = axes_.at(axis).segments;
  if (segments[cell[axis]].halves == 0) {
    const Range span = segments[cell[axis]].span;
    if (length_of(span) < std::max(span.upper * 0x1p-49, thinnest_segment) || segments.size() > most_segments)
      return std::nullopt;
    segments[cell[axis]].halves = static_cast<std::uint32_t>(segments.size());
    segments.push_back(segment_of(axes_[axis], {span.lower, span.middle()}));
    segments.push_back(segment_of(axes_[axis], {span.middle(), span.upper}));
  }
  std::array parts{cell, cell};
  parts[0][axis] = segments[cell[axis]].halves;
  parts[1][axis] = parts[0][axis] + 1;
  return parts;
}

void NoiseCells::blame_widest(Variables culprits, const Range& x, const Cell& cell, Picture& picture) const {
  picture = {picture.range};
  double* blamed = &picture.blame_on_x;
  double widest = (culprits & only(fibre_variable)) != 0 ? length_of(x) : 0;
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    const double length = length_of(segment(cell, i).span);
    if ((culprits & only(axes_[i].variable)) == 0 || length <= widest) continue;
    widest = length;
    blamed = &picture.blame[i];
  }
  *blamed = 1;
}

// The map is continuous on the box, so the mean value inequality holds along each axis. With xi_i in [-1, 1],
// it is its value at the cell's centre, plus xi_i times a number in slope_i, for each i. That value is within
// Delta / 4 times the width of the derivative in x of its chord. Empty if an enclosure is not bounded.
std::optional<LinearModel> NoiseCells::model_of(const Range& x, const Cell& cell, Picture& picture) {
  const Range slope_in_x = on_box_.output(1).range;
  if (!slope_in_x.is_bounded()) return std::nullopt;
  LinearModel model;
  model.error = picture.blame_on_x = length_of(x) * slope_in_x.radius() / 2;
  Range mean;
  std::array<double, most_axes> sizes{};
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    const Segment& part = segment(cell, i);
    const Range slope = on_box_.output(2 + i).range * exactly(length_of(part.span) / 2);
    if (!slope.is_bounded()) return std::nullopt;
    model.error += picture.blame[i] = slope.radius();
    mean = mean + exactly(slope.middle()) * part.mean;
    sizes[i] = std::abs(slope.middle());
    model.reach += sizes[i] * (1 + part.mean.size());
    picture.variances[i] = sizes[i] * sizes[i] * std::min(part.ratio / 3, 1.0);
    if (sizes[i] > sizes[picture.main_axis]) picture.main_axis = i;
    for (Tape& tape : at_ends_) tape.set(axes_[i].variable, exactly(part.span.middle()));
  }
  picture.variances[picture.main_axis] = 0;
  for (const double variance : picture.variances) model.variance += variance;
  model.b = sizes[picture.main_axis];
  model.ratio = axes_.empty() ? 1 : segment(cell, picture.main_axis).ratio;
  for (double* bound : {&model.error, &model.reach, &model.variance}) *bound = raised(*bound);

  // The upper end of one interval is the lower end of the next.
  for (const Side side : both_sides) {
    Tape& tape = at_ends_[side == Side::lower ? 0 : 1];
    tape.set(fibre_variable, exactly(x[side]));
    tape.run();
    if (tape.output(0).culprits != 0 || !tape.output(0).range.is_bounded()) return std::nullopt;
    model.ends[side] = tape.output(0).range + mean;
  }
  if (axes_.empty()) std::swap(at_ends_[0], at_ends_[1]);
  return model;
}

NoiseCells::Picture NoiseCells::picture(const Range& x, const Cell& cell) {
  on_box_.set(fibre_variable, x);
  for (std::size_t i = 0; i < axes_.size(); ++i) on_box_.set(axes_[i].variable, segment(cell, i).span);
  on_box_.run();
  const auto& [range, culprits] = on_box_.output(0);
  Picture picture{range};
  if (culprits == 0) picture.model = model_of(x, cell, picture);
  if (!picture.model) {
    blame_widest(culprits != 0 ? culprits : ~Variables{0}, x, cell, picture);
  } else if (picture.model->error > length_of(range)) {
    picture.model.reset();
  }
  return picture;
}

}  // namespace rotcert::checker
