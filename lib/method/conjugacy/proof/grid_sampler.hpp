#pragma once

#include "job/job.hpp"
#include "kernel/fixed_transform.hpp"
#include "method/conjugacy/proof/witness.hpp"

namespace rotcert::core {

/// A real function to sample: a polynomial, perhaps at y + beta, or its derivative in the last variable over 2
/// pi.
struct Channel {
  const Polynomial* polynomial = nullptr;
  bool is_shifted = false;
  bool is_slope = false;
};

/// Encloses trigonometric polynomials at the points of a grid, one row along the last axis at a time. A torus
/// of dimension 0 is one row of one point.
template <Multiprecision T>
class GridSampler {
 public:
  using Ball = FixedBall<T>;
  using Complex = ComplexBall<T>;
  using Rows = std::vector<std::vector<Complex>>;

  /// `steps` is beta.
  GridSampler(std::span<const std::size_t> grid, std::span<const Real> steps, long scale_bits)
      : scale_bits_(scale_bits) {
    insist(scale_bits >= 0 && scale_bits < Ball::fraction_bits, "a series is finer than its arithmetic");
    for (const std::size_t size : grid) transforms_.emplace_back(size);
    if (grid.empty()) transforms_.emplace_back(1);
    for (std::size_t axis = 0; axis + 1 < transforms_.size(); ++axis) rows_ *= transforms_[axis].size();
    for (const Real& step : steps) steps_.push_back(Ball::of(step.enclose(Ball::fraction_bits)).modulo());
  }

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t row_size() const { return transforms_.back().size(); }
  [[nodiscard]] const FixedTransform<T>& axis(std::size_t index) const { return transforms_[index]; }
  /// Where a row lies along an axis other than the last.
  [[nodiscard]] std::size_t place_of(std::size_t row, std::size_t axis) const {
    for (std::size_t later = axis + 1; later + 1 < transforms_.size(); ++later)
      row /= transforms_[later].size();
    return row % transforms_[axis].size();
  }

  /// Sums along every axis but the last. Entry [j][row] is half the coefficient of the last axis's mode j >= 0.
  [[nodiscard]] Rows prepare(const Channel& channel, Job& job) const {
    const std::size_t last = transforms_.size() - 1;
    std::vector<std::vector<const SeriesTerm*>> by_mode;
    for (const SeriesTerm& term : *channel.polynomial) {
      const auto j = static_cast<std::size_t>(std::abs(term.mode.at(last)));
      if (j >= by_mode.size()) by_mode.resize(j + 1);
      by_mode[j].push_back(&term);
    }
    Rows prepared(by_mode.size());
    const auto fill = [&](std::size_t j) {
      if (by_mode[j].empty()) return;
      job.poll();
      prepared[j].resize(rows_);
      for (const SeriesTerm* term : by_mode[j]) add(*term, channel, prepared[j]);
      synthesise_rows(prepared[j]);
    };
    const std::size_t in_task = least_task / rows_ + 1;
    parallel_for((prepared.size() + in_task - 1) / in_task, [&](std::size_t task) {
      for (std::size_t j = task * in_task; j < std::min(prepared.size(), (task + 1) * in_task); ++j) fill(j);
    });
    return prepared;
  }

  /// Two channels along one row, as the real and the imaginary parts.
  [[nodiscard]] std::vector<Complex> row_of(const Rows& first, const Rows& second, std::size_t row) const {
    const std::size_t size = row_size();
    std::vector<Complex> coefficients(size);
    for (std::size_t j = 0; j < std::max(first.size(), second.size()); ++j) {
      const auto at = [&](const Rows& rows) {
        return j < rows.size() && !rows[j].empty() ? rows[j][row] : Complex{};
      };
      const auto [a, b] = at(first);
      const auto [c, d] = at(second);
      Complex& ahead = coefficients[j % size];
      ahead = ahead + Complex{a - d, b + c};
      Complex& behind = coefficients[(size - j % size) % size];
      behind = behind + Complex{a + d, c - b};
    }
    std::vector<Complex> values(size);
    transforms_.back().synthesise(coefficients, 1, values);
    return values;
  }

 private:
  static constexpr std::size_t least_task = 256;

  // A term equals its conjugate with the opposite mode.
  void add(const SeriesTerm& term, const Channel& channel, std::span<Complex> column) const {
    const std::size_t last = transforms_.size() - 1;
    const int sign = term.mode.at(last) < 0 ? -1 : 1;
    const auto shift = static_cast<unsigned>(Ball::fraction_bits - scale_bits_ - 1);
    const auto halved = [&](const Integer& units) { return Ball::of_units(units << shift); };
    Complex value{halved(term.real), halved(sign * term.imaginary)};
    if (channel.is_slope)
      value = {value.imaginary.times(-std::abs(term.mode.at(last))),
               value.real.times(std::abs(term.mode.at(last)))};
    if (channel.is_shifted) {
      Ball phase;
      for (std::size_t i = 0; i < steps_.size(); ++i)
        phase = phase + steps_[i].times(sign * term.mode.at(i)).modulo();
      value = value * UnitCircle<T>::at(phase);
    }
    std::size_t row = 0;
    for (std::size_t i = 0; i < last; ++i) {
      const auto size = static_cast<std::int64_t>(transforms_[i].size());
      row =
          row * transforms_[i].size() + static_cast<std::size_t>((sign * term.mode.at(i) % size + size) % size);
    }
    column[row] = column[row] + value;
  }

  void synthesise_rows(std::span<Complex> column) const {
    std::size_t stride = rows_;
    for (const FixedTransform<T>& transform : std::span(transforms_).first(transforms_.size() - 1)) {
      const std::size_t size = transform.size();
      stride /= size;
      std::vector<Complex> line(size);
      for (std::size_t index = 0; index < rows_ / size; ++index) {
        const std::span<Complex> start = column.subspan(index / stride * stride * size + index % stride);
        bool is_empty = true;
        for (std::size_t k = 0; k < size && is_empty; ++k) is_empty = start[k * stride].is_zero();
        if (is_empty) continue;
        Watch::spend(size);
        transform.synthesise(start, stride, line);
        for (std::size_t k = 0; k < size; ++k) start[k * stride] = line[k];
      }
    }
  }

  long scale_bits_;
  std::vector<FixedTransform<T>> transforms_;
  std::size_t rows_ = 1;
  std::vector<Ball> steps_;
};

}  // namespace rotcert::core
