#include "method/orbit/proof/bracket_orbits.hpp"

#include "kernel/precise_kernel.hpp"
#include "kernel/vector_kernel.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t periods_in_block = 256;

bool is_below(std::int64_t turns, std::uint64_t periods, const Return& other) {
  return Wide{turns} * other.periods < Wide{other.turns} * periods;
}

bool is_above(std::int64_t turns, std::uint64_t periods, const Return& other) {
  return Wide{turns} * other.periods > Wide{other.turns} * periods;
}

template <Scalar T, BracketKernel<T> Kernel>
class BracketOrbitsOn final : public BracketOrbits {
 public:
  explicit BracketOrbitsOn(std::span<const FibreMap> cycle) : kernels_(cycle.begin(), cycle.end()) {
    for (const FibreMap& map : cycle) rough_.emplace_back(map);
  }

  Bounds<Return> extend(std::uint64_t periods, Job& job) override {
    std::vector<Bracket<T>> trail(periods_in_block);
    for (const std::uint64_t last = periods_ + periods; periods_ < last;) {
      const std::span<Bracket<T>> block =
          std::span(trail).first(std::min<std::uint64_t>(trail.size(), last - periods_));
      // On a copy, so that a stop leaves the orbit at a whole period.
      Bracket<T> moved = orbit_;
      advance({&moved, 1}, block.size(), block, job);
      orbit_ = moved;
      for (const auto& [lower, upper] : block) {
        const bool first = periods_++ == 0;
        if (first || is_above(lower.value.turns, periods_, best_.lower.value))
          best_.lower.value = {0, lower.value.turns, periods_, bits()};
        if (first || is_below(ceil_of(upper.value), periods_, best_.upper.value))
          best_.upper.value = {0, ceil_of(upper.value), periods_, bits()};
      }
    }
    return best_;
  }

  [[nodiscard]] Range position() const override { return range_of(orbit_); }
  [[nodiscard]] std::uint64_t periods() const override { return periods_; }

  std::vector<Range> displacements(std::span<const Rational> starts, std::uint64_t periods, Job& job) override {
    std::vector<Bracket<T>> brackets;
    for (const Rational& start : starts)
      brackets.push_back({{to_position<T>(start, Round::down)}, {to_position<T>(start, Round::up)}});
    for (std::uint64_t done = 0; done < periods; done += periods_in_block) {
      advance(brackets, std::min<std::uint64_t>(periods_in_block, periods - done), {}, job);
    }
    std::vector<Range> moves;
    for (std::size_t i = 0; i < starts.size(); ++i)
      moves.push_back(range_of(brackets[i]) - point_range(starts[i]));
    return moves;
  }

  [[nodiscard]] long bits() const override { return precision_of<T>; }

  [[nodiscard]] double period_cost(std::size_t orbits) const override {
    double cost = 0;
    for (const VectorKernel& kernel : rough_) {
      if constexpr (std::same_as<T, double>) {
        cost += kernel.step_cost(orbits) + (rough_.size() > 1 ? 30 : 0);
      } else {
        cost += kernel.step_cost(1) * (100 + precision_of<T> / 2.0) * static_cast<double>(orbits);
      }
    }
    return cost;
  }

 private:
  void advance(std::span<Bracket<T>> brackets, std::size_t periods, std::span<Bracket<T>> trail, Job& job) {
    job.poll();
    const bool one_map = kernels_.size() == 1;
    const BaseBalls<T> base(0, padded_lanes(brackets.size()), one_map ? periods : 1);
    for (std::size_t period = 0; period < (one_map ? 1 : periods); ++period) {
      for (Kernel& kernel : kernels_) {
        kernel.advance(base, brackets,
                       {0, false, trail.empty() ? trail : trail.subspan(period * brackets.size())});
      }
    }
    job.record(periods * kernels_.size() * brackets.size(),
               static_cast<double>(periods) * period_cost(brackets.size()));
  }

  std::vector<Kernel> kernels_;
  std::vector<VectorKernel> rough_;
  Bracket<T> orbit_;
  std::uint64_t periods_ = 0;
  Bounds<Return> best_;
};

}  // namespace

std::unique_ptr<BracketOrbits> BracketOrbits::at(std::span<const FibreMap> cycle, long bits) {
  if (bits <= precision_of<double>) return std::make_unique<BracketOrbitsOn<double, VectorKernel>>(cycle);
  return with_precision(bits, [&]<Scalar T>(Precision<T>) -> std::unique_ptr<BracketOrbits> {
    return std::make_unique<BracketOrbitsOn<T, PreciseKernel<T>>>(cycle);
  });
}

}  // namespace rotcert::core
