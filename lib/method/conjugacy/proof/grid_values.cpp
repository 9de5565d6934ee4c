#include "method/conjugacy/proof/grid_values.hpp"
#include <bit>
#include "formula/functions.hpp"
#include "kernel/fixed_evaluator.hpp"
#include "method/conjugacy/proof/grid_sampler.hpp"

namespace rotcert::core {
namespace {

// The transforms lose about this many bits.
constexpr long transform_guard_bits = 16;
constexpr std::size_t points_between_polls = 256;
constexpr std::size_t most_winding_points = std::size_t{1} << 21U;

// Contains every ball that was added.
template <Multiprecision T>
class Hull {
 public:
  void add(const FixedBall<T>& ball) {
    if (!least_ || ball.has_lower_midpoint(*least_)) least_ = ball.midpoint();
    if (!most_ || most_->has_lower_midpoint(ball)) most_ = ball.midpoint();
    radius_ = std::max(radius_, ball.radius());
  }
  void add(const Hull& other) {
    for (const auto& end : {other.least_, other.most_}) add(end.value().widened(other.radius_));
  }
  [[nodiscard]] Range range() const {
    return {least_.value().widened(radius_).range().lower, most_.value().widened(radius_).range().upper};
  }

 private:
  std::optional<FixedBall<T>> least_;
  std::optional<FixedBall<T>> most_;
  std::uint64_t radius_ = 0;
};

template <Multiprecision T>
class GridPass {
 public:
  using Ball = FixedBall<T>;

  GridPass(const CyclicSystem& system, const Frame& frame, const Series& series,
           const std::optional<ConstantMatrix>& constant, Samples* samples)
      : system_(system),
        frame_(frame),
        series_(series),
        samples_(samples),
        sampler_(series.grid, system.steps(frame), series.scale_bits) {
    const auto add = [&](const Real& value) {
      constants_.push_back(Ball::of(value.enclose(Ball::fraction_bits)));
    };
    if (!constant) {
      add(system.drift(frame, series.sheets.size()));
    } else {
      constant->match(
          [&](const ScaledRotation& rotation) {
            const Real cosine(fn::cosine(rotation.step / 2) * rotation.modulus);
            const Real sine(fn::sine(rotation.step / 2) * rotation.modulus);
            for (const Real& entry : {cosine, -sine, sine, cosine}) add(entry);
          },
          [&](const Diagonal& diagonal) {
            for (const Rational& entry : {diagonal.larger, Rational(0), Rational(0), diagonal.smaller})
              add(entry);
          });
    }
    if (samples != nullptr)
      samples->assign(constants_.size(),
                      std::vector<double>(series.sheets.size() * sampler_.rows() * sampler_.row_size()));
  }

  GridValues run(Job& job) {
    for (std::size_t sheet = 0; sheet < series_.sheets.size(); ++sheet) run_sheet(sheet, job);
    return {all_.residual.range(), all_.regularity.range()};
  }

 private:
  struct Hulls {
    Hull<T> residual;
    Hull<T> regularity;
  };
  /// For each polynomial, its values here as real parts and on the next sheet as imaginary parts. Then the
  /// slope.
  using Row = std::vector<std::vector<ComplexBall<T>>>;

  void run_sheet(std::size_t sheet, Job& job) {
    const std::vector<Polynomial>& here = series_.sheets[sheet];
    const std::vector<Polynomial>& next = series_.sheets[(sheet + 1) % series_.sheets.size()];
    std::vector<std::array<typename GridSampler<T>::Rows, 2>> prepared;
    for (std::size_t i = 0; i < here.size(); ++i)
      prepared.push_back({sampler_.prepare({&here[i]}, job), sampler_.prepare({&next[i], true}, job)});
    if (frame_.step) prepared.push_back({sampler_.prepare({here.data(), false, true}, job), {}});
    const FixedEvaluator<T> evaluator(system_.formulas(sheet % system_.states()));
    const Ball offset = Ball::of(
        point_range(ratio(Integer(frame_.turns) * sheet % series_.sheets.size(), series_.sheets.size())));
    std::mutex adding;
    parallel_for(sampler_.rows(), [&](std::size_t index) {
      Row row;
      for (const auto& [first, second] : prepared) row.push_back(sampler_.row_of(first, second, index));
      const Hulls hulls = run_row(evaluator, row, sheet * sampler_.rows() + index, offset, job);
      const std::scoped_lock lock(adding);
      all_.residual.add(hulls.residual);
      all_.regularity.add(hulls.regularity);
    });
  }

  // Sets w along one axis, and returns that axis's part of m . y, up to a whole number.
  Ball place(FixedEvaluator<T>& evaluator, std::size_t axis, std::size_t point) const {
    const FixedTransform<T>& points = sampler_.axis(axis);
    if (axis >= system_.angles.size()) return points.fraction(point);
    const auto multiple = [&](std::int64_t factor) {
      const auto size = static_cast<std::int64_t>(points.size());
      return points.fraction(
          static_cast<std::size_t>((factor * static_cast<std::int64_t>(point) % size + size) % size));
    };
    evaluator.set(system_.variable(axis), multiple(frame_.cover[axis]));
    return multiple(frame_.slopes[axis]);
  }

  Hulls run_row(FixedEvaluator<T> evaluator, const Row& row, std::size_t index, Ball offset, Job& job) {
    const std::size_t last = std::max<std::size_t>(series_.grid.size(), 1) - 1;
    for (std::size_t axis = 0; axis < last; ++axis)
      offset = offset + place(evaluator, axis, sampler_.place_of(index % sampler_.rows(), axis));
    Hulls hulls;
    for (std::size_t point = 0; point < sampler_.row_size(); ++point) {
      if (point % points_between_polls == 0) job.poll();
      const Ball linear_part = offset + place(evaluator, last, point);
      const auto keep = [&](std::size_t entry, const Ball& residual) {
        hulls.residual.add(residual);
        if (samples_ != nullptr)
          (*samples_)[entry][index * sampler_.row_size() + point] = residual.approximate(series_.scale_bits);
      };
      const auto here = [&](std::size_t i) -> const Ball& { return row[i][point].real; };
      const auto next = [&](std::size_t i) -> const Ball& { return row[i][point].imaginary; };
      if (!system_.has_matrices()) {
        evaluator.set(Variable::x, (linear_part + here(0)).modulo());
        evaluator.run();
        keep(0, evaluator.output(0) + here(0) - next(0) - constants_[0]);
        hulls.regularity.add(frame_.step ? here(1) : Ball());
        continue;
      }
      evaluator.run();
      for (const std::size_t i : {0, 2}) {
        for (const std::size_t j : {0, 1}) {
          keep(i + j, evaluator.output(i) * here(j) + evaluator.output(i + 1) * here(2 + j) -
                          next(i) * constants_[j] - next(i + 1) * constants_[2 + j]);
        }
      }
      hulls.regularity.add(here(0) * here(3) - here(1) * here(2));
    }
    return hulls;
  }

  const CyclicSystem& system_;
  const Frame& frame_;
  const Series& series_;
  Samples* samples_;
  GridSampler<T> sampler_;
  /// The drift, or the entries of the constant matrix.
  std::vector<Ball> constants_;
  Hulls all_;
};

// Along one axis, with the other variables 0, and cut off at 2^-scale_bits.
Polynomial restricted(const Polynomial& polynomial, std::size_t axis, long dropped_bits) {
  Polynomial line;
  for (const auto& [mode, real, imaginary] : polynomial)
    line.push_back({{mode.at(axis)}, real >> dropped_bits, imaginary >> dropped_bits});
  return line;
}

}  // namespace

std::optional<GridValues> values_on_grid(const CyclicSystem& system, const Frame& frame, const Series& series,
                                         const std::optional<ConstantMatrix>& constant, Samples* samples,
                                         Job& job) {
  std::uint64_t points = series.sheets.size();
  for (const std::size_t size : series.grid) points *= size;
  job.record(points, static_cast<double>(points) * grid_point_cost(system, series.scale_bits));
  try {
    return with_fixed_precision(series.scale_bits + transform_guard_bits, [&]<Multiprecision T>(Precision<T>) {
      return GridPass<T>(system, frame, series, constant, samples).run(job);
    });
  } catch (const OutOfFixedRange&) {
    return std::nullopt;
  }
}

double grid_point_cost(const CyclicSystem& system, long scale_bits) {
  const auto limbs = with_fixed_precision(
      scale_bits + transform_guard_bits,
      []<Multiprecision T>(Precision<T>) { return static_cast<double>(FixedBall<T>::limbs); });
  // What varies along a row is computed at each point, and all functions but the sine go through MPFR.
  const unsigned last = system.has_matrices() || system.angles.empty() ? ~0U : 1U << index_of(Variable::x);
  double cost = system.has_matrices() ? 400 : 130;
  const Tape tape(system.formulas(0));
  for (const Tape::Instruction& instruction : tape.instructions) {
    if ((instruction.variables & last) == 0) continue;
    const bool is_function = instruction.code == Tape::Code::function;
    cost += is_function                                  ? (instruction.op == Op::sine ? 40 : 1200)
            : instruction.code == Tape::Code::reciprocal ? 300
                                                         : 3;
  }
  return cost * (2 + limbs * limbs / 2);
}

std::optional<std::int64_t> winding_of(const Series& series, std::size_t sheet, std::size_t axis,
                                       const Rational& slope, Job& job) {
  using Ball = FixedBall<Float128>;
  const long bits = std::min(series.scale_bits, 80L);
  const std::array column{restricted(series.sheets[sheet][0], axis, series.scale_bits - bits),
                          restricted(series.sheets[sheet][2], axis, series.scale_bits - bits)};
  // Cutting off moves each part of a coefficient by under one unit. With Ball::top, a point of the polygon is
  // then within `error` of the curve in each entry, in units of 2^-top_bits.
  const Rational error =
      2 + Rational(2 * std::max(column[0].size(), column[1].size())) * power_of_two(Ball::top_bits - bits);
  for (std::size_t points = 16; points <= most_winding_points; points *= 4) {
    job.record(0, 1e3 * static_cast<double>(points));
    const GridSampler<Float128> sampler(std::array{points}, {}, bits);
    const std::vector<ComplexBall<Float128>> curve =
        sampler.row_of(sampler.prepare({column.data()}, job), sampler.prepare({&column[1]}, job), 0);
    // Each entry of the next point, and of the curve up to it, is this near; so they are within 3/2 of it.
    const Rational near = slope * power_of_two(Ball::top_bits) / points + 2 * error;
    std::int64_t least = std::numeric_limits<std::int64_t>::max();
    std::int64_t crossings = 0;
    for (std::size_t n = 0; n < points; ++n) {
      const std::int64_t across = curve[n].real.top();
      const std::int64_t up = curve[n].imaginary.top();
      least = std::min(least, std::max(std::abs(across), std::abs(up)));
      if ((up < 0) != (curve[(n + 1) % points].imaginary.top() < 0))
        crossings += (up < 0) == (across > 0) ? 1 : -1;
    }
    if (3 * near < least) return crossings;
  }
  return std::nullopt;
}

}  // namespace rotcert::core
