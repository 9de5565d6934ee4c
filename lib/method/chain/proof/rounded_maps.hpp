#pragma once

#include "job/job.hpp"
#include "method/chain/proof/noise.hpp"

namespace rotcert::core {

/// Each map rounded to the N marks j / N, where N is a power of two. For almost every w of map i,
///     (N turns[i] + lower[i N + j]) / N  <=  F_w(j / N)  <=  (N turns[i] + upper[i N + j]) / N.
struct RoundedMaps {
  std::size_t marks = 0;
  std::vector<std::int64_t> turns;
  Bounds<std::vector<std::uint32_t>> images;
  /// Lemma 6.3: with additive noise, the uniform amount is at least, in law, one of the marks 0, ..., lower - 1
  /// drawn evenly, and at most one of 1, ..., upper. The lower number is 0 if the amount is too short for that.
  std::optional<Bounds<std::size_t>> noise_marks{};

  [[nodiscard]] std::span<const std::uint32_t> row(Round side, std::size_t map) const {
    return std::span(side == Round::down ? images.lower.value : images.upper.value).subspan(map * marks, marks);
  }
  /// The first of the marks that a side averages over, and how many they are.
  [[nodiscard]] std::pair<std::size_t, std::size_t> noise_marks_of(Round side) const;
  /// A bound, in marks, on the image of any mark under one map, additive noise included.
  [[nodiscard]] std::int64_t image(Round side, std::size_t map, std::int64_t mark) const;
};

/// Entry `index` of a row that goes on by row[i + size] = row[i] + period.
template <std::integral Entry>
std::int64_t continued(std::span<const Entry> row, std::int64_t index, std::size_t period) {
  const auto size = static_cast<std::int64_t>(row.size());
  const std::int64_t within = (index % size + size) % size;
  return static_cast<std::int64_t>(row[static_cast<std::size_t>(within)]) +
         (index - within) / size * static_cast<std::int64_t>(period);
}

/// The most marks that RoundedMaps can hold for these maps.
std::size_t most_marks(std::span<const FibreMap> fibres);

RoundedMaps round_to_marks(const Noise& noise, std::size_t marks, Job& job);

}  // namespace rotcert::core
