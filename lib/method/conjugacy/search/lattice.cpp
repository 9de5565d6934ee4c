#include "method/conjugacy/search/lattice.hpp"
#include <bit>
#include <numbers>

namespace rotcert::core {
namespace {

Complex on_circle(double turns) { return std::polar(1.0, 2 * std::numbers::pi * (turns - std::round(turns))); }

}  // namespace

std::uint64_t to_phase(const Real& value) {
  const Integer units = floor_of(value.enclose(64).lower.value * power_of_two(64));
  const Integer turn = Integer(1) << 64U;
  return static_cast<std::uint64_t>((units % turn + turn) % turn);
}

Lattice::Lattice(std::size_t sheets, std::vector<std::size_t> sizes, std::span<const Real> steps)
    : sheets_(sheets), sizes_(std::move(sizes)), phases_{1} {
  for (std::size_t axis = 0; axis < sizes_.size(); ++axis) {
    const std::uint64_t step = to_phase(steps[axis]);
    std::vector<Complex> along;
    for (std::uint64_t j = 0; j < sizes_[axis]; ++j) {
      const std::uint64_t phase = (2 * j > sizes_[axis] ? j - sizes_[axis] : j) * step;
      along.push_back(on_circle(static_cast<double>(static_cast<std::int64_t>(phase)) * 0x1p-64));
    }
    std::vector<Complex> finer;
    finer.reserve(phases_.size() * along.size());
    for (const Complex& before : phases_) {
      for (const Complex& phase : along) finer.push_back(times(before, phase));
    }
    phases_ = std::move(finer);
  }
}

Mode Lattice::place_of(std::size_t index) const {
  Mode place{};
  for (std::size_t axis = sizes_.size(); axis-- > 0; index /= sizes_[axis])
    place[axis] = static_cast<std::int32_t>(index % sizes_[axis]);
  return place;
}

std::size_t Lattice::index_of(const Mode& mode, int sign) const {
  std::size_t index = 0;
  for (std::size_t axis = 0; axis < sizes_.size(); ++axis) {
    const auto size = static_cast<std::int32_t>(sizes_[axis]);
    const std::int32_t place = sign * mode[axis] % size;
    index = index * sizes_[axis] + static_cast<std::size_t>(place < 0 ? place + size : place);
  }
  return index;
}

void Lattice::transform(Field& field, int sign, bool across_sheets) const {
  std::vector<int> shape(sizes_.begin(), sizes_.end());
  if (across_sheets && sheets_ > 1) shape.insert(shape.begin(), static_cast<int>(sheets_));
  if (shape.empty()) return;
  Watch::spend(size() / 16);
  transform_in_place(field, shape, across_sheets ? 1 : static_cast<int>(sheets_), sign);
}

void Lattice::to_values(Field& field) const { transform(field, 1, false); }

void Lattice::to_coefficients(Field& field) const {
  transform(field, -1, false);
  const double share = 1 / static_cast<double>(points());
  for (Complex& value : field) value *= share;
}

// `change` gets each coefficient, over the sheets too, with what a step multiplies it by.
template <std::invocable<Complex&, const Complex&> Change>
void Lattice::change_modes(Field& field, const Change& change) const {
  transform(field, -1, true);
  const double share = 1 / static_cast<double>(size());
  for (std::size_t sheet = 0; sheet < sheets_; ++sheet) {
    const Complex turn = on_circle(static_cast<double>(sheet) / static_cast<double>(sheets_));
    for_each_place([&](std::size_t index, const Mode& place) {
      Complex& coefficient = field[sheet * points() + index];
      coefficient *= holds(mode_at(place)) ? share : 0;
      change(coefficient, times(turn, phases_[index]));
    });
  }
  transform(field, 1, true);
}

Complex Lattice::solve(Field& field, Complex here, Complex next, double damping) const {
  Complex mean;
  change_modes(field, [&](Complex& coefficient, const Complex& step) {
    if (&coefficient == field.data()) mean = coefficient;
    const Complex divisor = here - times(next, step);
    coefficient =
        times(coefficient, std::conj(divisor)) * (1 / (std::norm(divisor) + damping * damping + 0x1p-120));
  });
  return mean;
}

std::vector<double> Lattice::spill_of(Field values) const {
  to_coefficients(values);
  std::vector<double> spill(sizes_.size());
  double total = 0;
  for_each_place([&](std::size_t index, const Mode& place) {
    double square = 0;
    for (std::size_t sheet = 0; sheet < sheets_; ++sheet) square += std::norm(values[sheet * points() + index]);
    total += square;
    const Mode mode = mode_at(place);
    for (std::size_t axis = 0; axis < sizes_.size(); ++axis)
      spill[axis] += std::abs(mode[axis]) > band * static_cast<double>(sizes_[axis]) ? square : 0;
  });
  for (double& share : spill) share = total > 0 ? std::sqrt(share / total) : 0;
  return spill;
}

Field Lattice::stepped(Field field) const {
  change_modes(field,
               [](Complex& coefficient, const Complex& step) { coefficient = times(coefficient, step); });
  return field;
}

}  // namespace rotcert::core
