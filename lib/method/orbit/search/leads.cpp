#include "method/orbit/search/leads.hpp"
#include "arithmetic/directed.hpp"
#include "formula/float_map.hpp"

namespace rotcert::core {
namespace {

constexpr int lead_samples = 24;
constexpr std::size_t peaks_climbed = 3;
// What rounding may cost along an orbit.
constexpr long noise_bits = 32;

template <Multiprecision T>
auto float_images(std::span<const FibreMap> cycle, Job& job) {
  std::vector<FloatMap<T>> maps;
  for (const FibreMap& map : cycle) maps.emplace_back(map.lift, precision_of<T>);
  return [maps = std::move(maps), &job](const Rational& start, std::uint64_t periods) mutable {
    job.poll();
    T x = Directed<T>::from(start, Round::down);
    for (std::uint64_t period = 0; period < periods; ++period) {
      for (FloatMap<T>& map : maps) {
        const T turns = floor(x);
        x = map({}, x - turns) + turns;
      }
    }
    return Directed<T>::is_moderate(x) ? Directed<T>::to_rational(x, Round::down) : start;
  };
}

Rational rounded_to(const Rational& value, const Rational& unit) {
  return Rational(floor_of(value / unit)) * unit;
}

// Of the parabola through three samples, whose middle one is the highest or the lowest.
Rational vertex_of(std::span<const Leads::Sample> three) {
  const Rational before = three[1].x - three[0].x;
  const Rational after = three[2].x - three[1].x;
  const Rational rise = (three[1].lead - three[0].lead) * after;
  const Rational fall = (three[1].lead - three[2].lead) * before;
  return rise + fall == 0 ? three[1].x : three[1].x + (rise * after - fall * before) / (2 * (rise + fall));
}

}  // namespace

Leads::Leads(std::span<const FibreMap> cycle, const Rational& fraction, long bits, Job& job)
    : tolerance_(power_of_two(noise_bits - bits)) {
  with_precision(bits, [&]<Multiprecision T>(Precision<T>) { image_ = float_images<T>(cycle, job); });
  const Integer p = numerator(fraction);
  const Integer q = denominator(fraction);
  Integer m = 0;
  if (q > 1) mpz_invert(m.backend().data(), p.backend().data(), q.backend().data());
  passage_ = {Round::down,
              0,
              1,
              to_int64(p),
              q.convert_to<std::uint64_t>(),
              to_int64((p * m - 1) / q),
              m.convert_to<std::uint64_t>(),
              0,
              bits};
  if (q == 1) return;
  const Rational next = image_(0, passage_.neighbour_periods) - passage_.neighbour_turns;
  is_near_ = next < 2;
  const Rational length = std::clamp(next * ratio(17, 16), power_of_two(-bits / 2), Rational(3));
  passage_.end = rounded_to(length, power_of_two(-bits_for(length) - 8));
}

Leads::Sample Leads::extreme(Round side, const std::optional<Rational>& suspect) {
  const int sign = side == Round::up ? 1 : -1;
  const Rational step = passage_.end / lead_samples;
  for (int i = static_cast<int>(grid_.size()) - 1; i <= lead_samples + 1; ++i) {
    const Rational x = rounded_to(i * step, tolerance_);
    grid_.push_back({x, at(x)});
  }
  const auto is_lower = [&](const Sample& a, const Sample& b) { return sign * a.lead < sign * b.lead; };
  std::vector<std::vector<Sample>> peaks;
  for (std::size_t i = 1; i + 1 < grid_.size(); ++i) {
    if (!is_lower(grid_[i], grid_[i - 1]) && !is_lower(grid_[i], grid_[i + 1]))
      peaks.push_back({grid_[i - 1], grid_[i], grid_[i + 1]});
  }
  std::ranges::stable_sort(peaks, [&](const auto& a, const auto& b) { return is_lower(b[1], a[1]); });
  peaks.resize(std::min(peaks.size(), peaks_climbed));
  if (suspect) {
    std::vector<Sample>& round = peaks.emplace_back();
    for (const int i : {-1, 0, 1}) round.push_back({*suspect + i * step, at(*suspect + i * step)});
  }
  Sample best = *std::ranges::max_element(grid_, is_lower);
  for (std::vector<Sample>& peak : peaks) best = std::max(best, climbed(std::move(peak), sign), is_lower);
  return best;
}

// Samples closer and closer round the vertex while that holds the peak, as a smooth one does. Otherwise it also
// halves both sides, which finds a kink or a jump.
Leads::Sample Leads::climbed(std::vector<Sample> samples, int sign) const {
  const auto is_lower = [&](const Sample& a, const Sample& b) { return sign * a.lead < sign * b.lead; };
  for (Rational share = ratio(1, 8);;) {
    Sample top = *std::ranges::max_element(samples, is_lower);
    const Rational length = samples[2].x - samples[0].x;
    const Rational drop = std::max(abs(top.lead - samples[0].lead), abs(top.lead - samples[2].lead));
    if (is_lower(samples[1], top) || length <= 8 * tolerance_ || drop <= tolerance_) return top;
    const Rational vertex = vertex_of(samples);
    const Rational spread = std::max(length * share, tolerance_);
    const auto add = [&](const Rational& place) {
      const Rational x = rounded_to(place, tolerance_ / 4);
      const auto next = std::ranges::lower_bound(samples, x, {}, &Sample::x);
      if (next != samples.begin() && next != samples.end() && next->x != x) samples.insert(next, {x, at(x)});
    };
    const auto keep_peak = [&] {
      const auto peak = std::max_element(samples.begin() + 1, samples.end() - 1, is_lower);
      samples = {*(peak - 1), *peak, *(peak + 1)};
    };
    for (const int i : {-1, 0, 1}) add(vertex + i * spread);
    keep_peak();
    if (samples[2].x - samples[0].x <= 3 * spread) {
      share *= share;
      continue;
    }
    share = ratio(1, 8);
    const std::array<Rational, 2> middles{(samples[0].x + samples[1].x) / 2, (samples[1].x + samples[2].x) / 2};
    for (const Rational& middle : middles) add(middle);
    keep_peak();
    if (samples[2].x - samples[0].x >= length) return samples[1];
  }
}

}  // namespace rotcert::core
