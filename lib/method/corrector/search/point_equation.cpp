#include "method/corrector/search/point_equation.hpp"
#include <cmath>

namespace rotcert::core {
namespace {

constexpr std::int64_t one_turn = std::int64_t{1} << line_bits;

// 1 over the length in units, for each depth.
constexpr auto inverse_lengths = [] {
  std::array<double, deepest_knot + 1> inverses{line_unit};
  for (std::size_t depth = 1; depth < inverses.size(); ++depth) inverses[depth] = 2 * inverses[depth - 1];
  return inverses;
}();

// One interval between knots, which walks along the real line.
class Walker {
 public:
  Walker(const Knots& knots, std::int64_t point) : knots_(&knots) {
    const LinePlace place = knots.place_of(point);
    interval_ = place.interval;
    turns_ = place.turns * one_turn;
  }

  [[nodiscard]] std::size_t lower_knot() const { return interval_; }
  [[nodiscard]] std::size_t upper_knot() const {
    return interval_ + 1 == knots_->intervals() ? 0 : interval_ + 1;
  }
  [[nodiscard]] std::int64_t from() const { return (*knots_)[interval_] + turns_; }
  [[nodiscard]] std::int64_t to() const { return (*knots_)[interval_ + 1] + turns_; }
  [[nodiscard]] double inverse_length() const {
    return inverse_lengths[static_cast<std::size_t>(knots_->depth(interval_))];
  }
  [[nodiscard]] double fraction(std::int64_t point) const {
    return static_cast<double>(point - from()) * inverse_length();
  }
  [[nodiscard]] double rise(std::span<const double> values) const {
    return values[upper_knot()] - values[interval_];
  }
  [[nodiscard]] double value(std::span<const double> values, std::int64_t point) const {
    return values[interval_] + fraction(point) * rise(values);
  }
  [[nodiscard]] double slope_size(std::span<const double> values) const {
    return std::abs(1 + rise(values) * inverse_length() * 0x1p52);
  }

  void forward() {
    if (++interval_ == knots_->intervals()) std::tie(interval_, turns_) = std::pair(0, turns_ + one_turn);
  }
  void back() {
    if (interval_-- == 0) std::tie(interval_, turns_) = std::pair(knots_->intervals() - 1, turns_ - one_turn);
  }
  void go_to(std::int64_t point) {
    for (int steps = 0; point >= to() || point < from(); ++steps) {
      if (steps == 8) return void(*this = {*knots_, point});
      point < from() ? back() : forward();
    }
  }

 private:
  const Knots* knots_;
  std::size_t interval_;
  std::int64_t turns_;
};

double in_turns(std::int64_t units) { return static_cast<double>(units) * line_unit; }

}  // namespace

PointEquation::PointEquation(const LineProof& proof, const AtKnots<std::uint8_t>& depths, Job& job)
    : knots_(depths.begin(), depths.end()) {
  for (std::size_t state = 0; state < depths.size(); ++state) {
    const std::size_t size = depths[state].size();
    std::vector<Edge>& edges = edges_.emplace_back();
    for (const NoiseCell& cell : proof.states()[state].cells) {
      const KnotImages& images = images_.emplace_back(proof.pieces_of(cell), cell, knots_[state]);
      job.record(size, 40 * static_cast<double>(size));
      for (const auto& [target, chance] : proof.states()[state].targets)
        edges.push_back({&images, target, cell.chance.centre * chance.centre});
    }
    entries_ += static_cast<double>(size * edges.size());
    first_blocks_.push_back(blocks_.size());
    for (std::size_t first = 0; first < size; first += block_size)
      blocks_.push_back({state, first, std::min(block_size, size - first)});
  }
  first_blocks_.push_back(blocks_.size());
  for (const Block& block : blocks_) note_reads(block);
}

std::pair<std::size_t, std::int64_t> PointEquation::knot_of(const Block& block, std::size_t i) const {
  const std::size_t size = knots_[block.state].intervals();
  if (block.first + i < halo) return {block.first + i + size - halo, -1};
  const std::size_t knot = block.first + i - halo;
  return knot < size ? std::pair(knot, 0L) : std::pair(knot - size, 1L);
}

std::int64_t PointEquation::image_of(const Edge& edge, const Block& block, std::size_t i) const {
  const auto [knot, turns] = knot_of(block, i);
  return edge.images->points[knot] + turns * one_turn;
}

void PointEquation::note_reads(const Block& block) {
  for (const Edge& edge : edges_[block.state]) {
    std::int64_t low = image_of(edge, block, 0);
    std::int64_t high = low;
    float error = 0;
    for (std::size_t i = 0; i < block.count + 2 * halo; ++i) {
      low = std::min(low, image_of(edge, block, i));
      high = std::max(high, image_of(edge, block, i));
      error = std::max(error, std::abs(edge.images->errors[knot_of(block, i).first]));
    }
    const auto margin = static_cast<std::int64_t>(error * 0x1p52);
    Walker last(knots_[edge.target], high + margin);
    last.forward();
    const Walker first(knots_[edge.target], low - margin);
    const auto add = [&](std::size_t from, std::size_t to) {
      reads_.emplace_back(first_blocks_[edge.target] + from / block_size,
                          first_blocks_[edge.target] + to / block_size + 1);
    };
    const std::size_t final_knot = knots_[edge.target].intervals() - 1;
    if (last.from() - first.from() >= one_turn) {
      add(0, final_knot);
    } else if (first.lower_knot() <= last.lower_knot()) {
      add(first.lower_knot(), last.lower_knot());
    } else {
      add(first.lower_knot(), final_knot);
      add(0, last.lower_knot());
    }
  }
  read_starts_.push_back(reads_.size());
}

void PointEquation::start_step(const Block& block, Step& step) const {
  for (std::size_t i = 0; i < block.count + 2 * halo; ++i) {
    const auto [knot, turns] = knot_of(block, i);
    step.means[i] = -knots_[block.state].in_turns(knot) - static_cast<double>(turns);
  }
}

void PointEquation::find_means(const Block& block, const AtKnots<double>& values, Step& step) const {
  start_step(block, step);
  for (const Edge& edge : edges_[block.state]) {
    const std::span<const double> line = values[edge.target];
    const std::int64_t* points = &edge.images->points[block.first];
    Walker walker(knots_[edge.target], points[0]);
    for (std::size_t i = 0; i < block.count; ++i) {
      walker.go_to(points[i]);
      step.means[i + halo] +=
          edge.chance * (edge.images->turns + in_turns(points[i]) + walker.value(line, points[i]));
    }
  }
}

void PointEquation::find_step(const Block& block, const AtKnots<double>& values, double sign,
                              Step& step) const {
  start_step(block, step);
  step.bulges = step.past_start = step.past_end = {};
  for (const Edge& edge : edges_[block.state]) {
    const std::span<const double> line = values[edge.target];
    const std::vector<float>& errors = edge.images->errors;
    std::int64_t start = image_of(edge, block, 0);
    Walker walker(knots_[edge.target], start);
    double at_start = in_turns(start) + walker.value(line, start);
    step.means[0] += edge.chance * (edge.images->turns + at_start);
    for (std::size_t i = 0; i + 1 < block.count + 2 * halo; ++i) {
      const std::int64_t end = image_of(edge, block, i + 1);
      Walker left = walker;
      walker.go_to(end);
      const double at_end = in_turns(end) + walker.value(line, end);
      step.means[i + 1] += edge.chance * (edge.images->turns + at_end);

      if (end < start) left = walker;
      const float signed_error = errors[knot_of(block, i).first];
      const auto margin = static_cast<std::int64_t>(std::abs(signed_error) * 0x1p52);
      const auto [low, high] = std::minmax(start, end);
      left.go_to(low - margin);
      double steepest = left.slope_size(line);
      double farthest = sign * (in_turns(low - margin) + left.value(line, low - margin));
      double bulge = 0;
      if (left.to() <= high + margin) {
        const double slope = (at_end - at_start) / static_cast<double>(end == start ? 1 : end - start);
        do {
          left.forward();
          const double at_knot = in_turns(left.from()) + line[left.lower_knot()];
          if (left.from() > low && left.from() < high)
            bulge =
                std::max(bulge, sign * (at_knot - at_start - slope * static_cast<double>(left.from() - start)));
          farthest = std::max(farthest, sign * at_knot);
          steepest = std::max(steepest, left.slope_size(line));
        } while (left.to() <= high + margin);
      }
      farthest = std::max(farthest, sign * (in_turns(high + margin) + left.value(line, high + margin)));
      step.bulges[i] += signed_error < 0 ? 1e9 : edge.chance * (bulge + signed_error * steepest);
      step.past_start[i] += edge.chance * (farthest - sign * at_start);
      step.past_end[i] += edge.chance * (farthest - sign * at_end);
      start = end;
      at_start = at_end;
    }
  }
}

AtKnots<float> PointEquation::pushed(const AtKnots<float>& shares) const {
  AtKnots<float> later;
  for (const std::vector<float>& row : shares) later.emplace_back(row.size());
  for (std::size_t state = 0; state < shares.size(); ++state) {
    for (const Edge& edge : edges_[state]) {
      Watch::spend(shares[state].size() / 128);
      Walker walker(knots_[edge.target], edge.images->points.front());
      for (std::size_t k = 0; k < shares[state].size(); ++k) {
        walker.go_to(edge.images->points[k]);
        const double share = edge.chance * shares[state][k];
        const double upper = share * walker.fraction(edge.images->points[k]);
        // Subnormal numbers are slow.
        if (share < 1e-25) continue;
        later[edge.target][walker.lower_knot()] += static_cast<float>(share - upper);
        later[edge.target][walker.upper_knot()] += static_cast<float>(upper);
      }
    }
  }
  return later;
}

}  // namespace rotcert::core
