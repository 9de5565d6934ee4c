#pragma once

#include <cstddef>
#include <cstdint>

/// What the library accepts. docs/system-files.md lists these for users.
namespace rotcert::core::limits {

inline constexpr std::size_t file_bytes = std::size_t{4} << 20U;
inline constexpr std::size_t table_bytes = std::size_t{256} << 20U;
inline constexpr std::size_t table_rows = 1'000'000;
inline constexpr std::size_t formula_characters = 100'000;
inline constexpr int formula_depth = 200;
/// Of a formula with its parameters written out, and of its derivatives.
inline constexpr std::size_t expression_size = 2'000'000;
/// A function and the sum inside it count as one level each.
inline constexpr int expression_depth = 1000;
inline constexpr long decimal_exponent = 10'000;
inline constexpr long number_bits = 1L << 17U;
inline constexpr long integer_power = 10'000;
inline constexpr std::size_t parameters = 10'000;
/// Pieces of an exchange, states of a chain, points of a piecewise-linear map.
inline constexpr std::size_t pieces = 1000;
inline constexpr std::size_t letters = 64;
inline constexpr std::size_t torus_dimensions = 8;
inline constexpr std::size_t sweep_points = 4'000'000;
inline constexpr long width_digits = 1000;
/// These two keep every count of turns within 64 bits.
inline constexpr std::int64_t turns_per_step = std::int64_t{1} << 20U;
inline constexpr std::uint64_t orbit_steps = std::uint64_t{1} << 41U;

}  // namespace rotcert::core::limits
