#include "method/corrector/search/window_equation.hpp"
#include <cmath>
#include "job/parallel_for.hpp"
#include "method/corrector/search/knot_images.hpp"
#include "method/corrector/search/poisson.hpp"

namespace rotcert::core {
namespace {

constexpr double thinnest_window = 0x1p-24;
constexpr double spare_rise = 0.125;

// Splits a range into tasks that each have enough to do.
void for_ranges(std::size_t size, std::size_t work_for_each,
                const std::function<void(std::size_t, std::size_t)>& task) {
  const std::size_t length = std::max<std::size_t>(65536 / work_for_each, most_lanes);
  if (size <= length) return task(0, size);
  parallel_for((size + length - 1) / length,
               [&](std::size_t i) { task(i * length, std::min(size, (i + 1) * length)); });
}

}  // namespace

WindowEquation::WindowEquation(const LineProof& proof, const Knots& knots, Job& job)
    : cells_(proof.states().front().cells),
      knots_(knots),
      size_(knots.intervals()),
      drifts_(size_),
      windows_(cells_.size(), std::vector<Window>(size_)) {
  for (std::size_t k = 0; k < size_; ++k) lengths_.push_back(knots.in_turns(k + 1) - knots.in_turns(k));
  for_ranges(size_, 8 * cells_.size(), [&](std::size_t first, std::size_t end) {
    std::vector<double> centres(end - first);
    std::vector<double> smears(end - first);
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      estimate_images(proof.pieces_of(cells_[cell]), cells_[cell], knots, first, centres, smears);
      for (std::size_t k = first; k < end; ++k) {
        drifts_[k] += cells_[cell].chance.centre * (centres[k - first] - knots.in_turns(k));
        windows_[cell][k] = window_round(centres[k - first], smears[k - first]);
      }
    }
  });
  job.record(size_ * cells_.size(), static_cast<double>(size_ * cells_.size()) * 50);
}

WindowEquation::Spot WindowEquation::spot_of(const LinePlace& place) const {
  return {static_cast<std::uint32_t>(place.interval),
          static_cast<float>(static_cast<double>(place.offset) * line_unit / lengths_[place.interval])};
}

WindowEquation::Window WindowEquation::window_round(double centre, double half) const {
  const auto place_at = [&](double offset) {
    return knots_.place_of(static_cast<std::int64_t>((centre - std::floor(centre) + offset) * 0x1p52));
  };
  if (half < thinnest_window) return {spot_of(place_at(0)), {}, 0, 0};
  const LinePlace from = place_at(-half);
  const LinePlace to = place_at(half);
  Window window{spot_of(from), spot_of(to), static_cast<double>(to.turns - from.turns), 0};
  const auto position = [&](const Spot& spot) {
    return knots_.in_turns(spot.interval) + spot.fraction * lengths_[spot.interval];
  };
  const double length = window.turns + position(window.to) - position(window.from);
  if (length > 0) window.inverse_length = 1 / length;
  return window;
}

void WindowEquation::average(std::span<const double> values, std::span<double> means) const {
  const auto rise = [&](std::size_t k) { return values[k + 1 == size_ ? 0 : k + 1] - values[k]; };
  std::vector<double> integrals(size_ + 1);
  for (std::size_t k = 0; k < size_; ++k)
    integrals[k + 1] = integrals[k] + lengths_[k] * (values[k] + rise(k) / 2);
  const auto partly = [&](const Spot& spot) {
    return spot.fraction * lengths_[spot.interval] *
           (values[spot.interval] + 0.5 * spot.fraction * rise(spot.interval));
  };
  const auto over = [&](const Window& window) {
    if (window.inverse_length == 0)
      return values[window.from.interval] + window.from.fraction * rise(window.from.interval);
    return window.inverse_length *
           (integrals[window.to.interval] - integrals[window.from.interval] + window.turns * integrals.back() +
            (partly(window.to) - partly(window.from)));
  };
  for_ranges(size_, cells_.size(), [&](std::size_t first, std::size_t end) {
    Watch::spend((end - first) * cells_.size() / 256);
    std::ranges::fill(means.subspan(first, end - first), 0.0);
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      const double chance = cells_[cell].chance.centre;
      for (std::size_t k = first; k < end; ++k) means[k] += chance * over(windows_[cell][k]);
    }
  });
}

std::vector<double> WindowEquation::rises(std::span<const double> values) const {
  std::vector<double> means(size_);
  average(values, means);
  std::vector<double> all;
  for (std::size_t k = 0; k < size_; ++k) {
    const std::size_t next = (k + 1) % size_;
    all.push_back((means[next] - means[k]) + (drifts_[next] - drifts_[k]) + lengths_[k]);
  }
  return all;
}

// Both ends of a lopsided interval take the worse of their two means, with a share of the rise to spare.
double WindowEquation::solve(std::vector<double>& values, std::span<const std::uint8_t> is_lopsided, Round side,
                             double tolerance, Job& job) const {
  const bool has_any = std::ranges::count(is_lopsided, 0) < std::ssize(is_lopsided);
  const std::vector<double> changes = has_any ? rises(values) : std::vector<double>();
  const double sign = side == Round::down ? -1 : 1;
  std::vector<double> drifts = drifts_;
  // Each knot here takes its mean from the second.
  std::vector<std::pair<std::size_t, std::size_t>> borrowed;
  for (std::size_t k = 0; has_any && k < size_; ++k) {
    const std::size_t before = (k + size_ - 1) % size_;
    const double back = is_lopsided[before] != 0 ? -sign * changes[before] : 0;
    const double ahead = is_lopsided[k] != 0 ? sign * changes[k] : 0;
    if (std::max(back, ahead) > 0) {
      const std::size_t source = back > ahead ? before : (k + 1) % size_;
      borrowed.emplace_back(k, source);
      drifts[k] = drifts_[source] + (back > ahead ? -lengths_[before] : lengths_[k]);
    }
    drifts[k] += sign * spare_rise * std::max(std::abs(back), std::abs(ahead));
  }
  std::vector<double> sources(borrowed.size());
  const auto step_on = [&](std::span<const double> line, std::span<double> means) {
    job.poll();
    job.record(0, static_cast<double>(size_ * (4 * cells_.size() + 4)));
    average(line, means);
    for (std::size_t i = 0; i < borrowed.size(); ++i) sources[i] = means[borrowed[i].second];
    for (std::size_t i = 0; i < borrowed.size(); ++i) means[borrowed[i].first] = sources[i];
  };
  return make_gain_even(values, drifts, step_on, tolerance, job);
}

}  // namespace rotcert::core
