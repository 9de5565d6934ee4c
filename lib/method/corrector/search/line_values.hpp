#pragma once

#include "method/corrector/proof/line.hpp"

namespace rotcert::core {

/// The values of a broken line at the knots after each interval is halved so many times.
std::vector<double> on_split_knots(std::span<const double> values, std::span<const std::uint8_t> times);

/// The same for the depths, which grow by the halvings.
std::vector<std::uint8_t> split_depths(std::span<const std::uint8_t> depths,
                                       std::span<const std::uint8_t> times);

/// The values less `middle`, in units of 2^-scale_bits, and cut down to the size that a proof allows.
std::vector<std::int64_t> rounded_row(std::span<const double> values, double middle, int scale_bits);

inline constexpr std::uint8_t first_knot_depth = 6;
/// Lines are of no use for a width under 2^-this.
inline constexpr long finest_line_bits = 44;

}  // namespace rotcert::core
