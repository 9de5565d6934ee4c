#include "method/corrector/search/line_values.hpp"
#include <cmath>
#include <numeric>

namespace rotcert::core {
namespace {

std::size_t size_after(std::span<const std::uint8_t> times) {
  return std::accumulate(
      times.begin(), times.end(), std::size_t{0},
      [](std::size_t size, std::uint8_t halvings) { return size + (std::size_t{1} << halvings); });
}

}  // namespace

std::vector<double> on_split_knots(std::span<const double> values, std::span<const std::uint8_t> times) {
  std::vector<double> finer;
  finer.reserve(size_after(times));
  for (std::size_t k = 0; k < values.size(); ++k) {
    const std::size_t parts = std::size_t{1} << times[k];
    const double step = (values[k + 1 == values.size() ? 0 : k + 1] - values[k]) / static_cast<double>(parts);
    for (std::size_t part = 0; part < parts; ++part)
      finer.push_back(values[k] + step * static_cast<double>(part));
  }
  return finer;
}

std::vector<std::uint8_t> split_depths(std::span<const std::uint8_t> depths,
                                       std::span<const std::uint8_t> times) {
  std::vector<std::uint8_t> finer;
  finer.reserve(size_after(times));
  for (std::size_t k = 0; k < depths.size(); ++k)
    finer.insert(finer.end(), std::size_t{1} << times[k], static_cast<std::uint8_t>(depths[k] + times[k]));
  return finer;
}

std::vector<std::int64_t> rounded_row(std::span<const double> values, double middle, int scale_bits) {
  const double scale = std::ldexp(1.0, scale_bits);
  std::vector<std::int64_t> row;
  row.reserve(values.size());
  for (const double value : values) {
    const double centred = std::isnan(value - middle) ? 0 : value - middle;
    row.push_back(
        static_cast<std::int64_t>(std::clamp(centred, 1 - most_line_turns, most_line_turns - 1) * scale));
  }
  return row;
}

}  // namespace rotcert::core
