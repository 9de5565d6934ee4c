#pragma once

#include <deque>
#include "method/corrector/proof/line_proof.hpp"
#include "method/corrector/search/knot_images.hpp"

namespace rotcert::core {

/// For each state, a number at each knot.
template <std::copyable T>
using AtKnots = std::vector<std::vector<T>>;

/// Under finite or Markov noise, what a step does to broken lines, in doubles. It works on blocks of knots.
class PointEquation {
 public:
  static constexpr std::size_t block_size = 48;
  /// A step also has this many knots before a block, and after it.
  static constexpr std::size_t halo = 2;

  struct Block {
    std::size_t state = 0;
    std::size_t first = 0;
    std::size_t count = 0;
  };

  /// Entry i is about the knot first - halo + i of a block, or the interval that starts there.
  struct Step {
    /// The mean of V one step on, less the knot.
    std::array<double, block_size + 2 * halo> means{};
    /// Times the sign of a side: how far past its chord that mean may be.
    std::array<double, block_size + 2 * halo> bulges{};
    /// Times that sign: how far past its value at each end of the interval it may be.
    std::array<double, block_size + 2 * halo> past_start{};
    std::array<double, block_size + 2 * halo> past_end{};
  };

  PointEquation(const LineProof& proof, const AtKnots<std::uint8_t>& depths, Job& job);

  [[nodiscard]] const std::vector<Block>& blocks() const { return blocks_; }
  [[nodiscard]] const Knots& knots(std::size_t state) const { return knots_[state]; }
  /// The number of pairs of a knot and a way to go on from it.
  [[nodiscard]] double entries() const { return entries_; }

  /// Just the means.
  void find_means(const Block& block, const AtKnots<double>& values, Step& step) const;
  /// All of the step, for the lower side if `sign` is -1, and for the upper one if it is 1.
  void find_step(const Block& block, const AtKnots<double>& values, double sign, Step& step) const;
  /// The runs of blocks whose values this one reads, each from the first and short of the second.
  [[nodiscard]] std::span<const std::pair<std::uint32_t, std::uint32_t>> reads_of(std::size_t block) const {
    return std::span(reads_).subspan(read_starts_[block], read_starts_[block + 1] - read_starts_[block]);
  }
  /// The shares of time at the knots, one step later.
  [[nodiscard]] AtKnots<float> pushed(const AtKnots<float>& shares) const;

 private:
  struct Edge {
    const KnotImages* images;
    std::size_t target;
    double chance;
  };

  /// The knot of entry i of a block, and the turns that it is beyond the first.
  [[nodiscard]] std::pair<std::size_t, std::int64_t> knot_of(const Block& block, std::size_t i) const;
  [[nodiscard]] std::int64_t image_of(const Edge& edge, const Block& block, std::size_t i) const;
  void start_step(const Block& block, Step& step) const;
  void note_reads(const Block& block);

  std::vector<Knots> knots_;
  std::deque<KnotImages> images_;
  std::vector<std::vector<Edge>> edges_;
  std::vector<Block> blocks_;
  /// The number of each state's first block, and then of all.
  std::vector<std::size_t> first_blocks_;
  /// Runs of blocks. Those that block b reads start at read_starts_[b].
  std::vector<std::pair<std::uint32_t, std::uint32_t>> reads_;
  std::vector<std::size_t> read_starts_{0};
  double entries_ = 0;
};

}  // namespace rotcert::core
