#pragma once

#include "job/job.hpp"
#include "kernel/vector_kernel.hpp"
#include "method/proof/proved_enclosure.hpp"
#include "method/words/proof/witness.hpp"
#include "method/words/proof/word_maps.hpp"

namespace rotcert::core {

/// Theorem 23.2. A search says what the level is to be, and where the marks are.
class SubstitutionProof : Unmovable {
 public:
  /// With the precision of doubles it steps through the words, and with more it multiplies matrices. Null
  /// unless the base is a substitution, and in the second case the maps are matrices.
  static std::unique_ptr<SubstitutionProof> of(const Model& model, long bits);

  /// Goes to the next level. Returns false if that cannot be done.
  bool move();

  [[nodiscard]] const Substitution& substitution() const { return *substitution_; }
  [[nodiscard]] std::size_t letters() const { return heights_.size(); }
  /// The length of each letter's word.
  [[nodiscard]] const std::vector<Integer>& heights() const { return heights_; }
  /// At least the number of words that start for each step of an orbit.
  [[nodiscard]] Rational ground_length() const { return ratio(1, std::ranges::min(heights_)); }
  /// Only if it multiplies matrices.
  [[nodiscard]] const WordMaps& maps() const { return *products_; }
  /// The nominal nanoseconds for one step of this many points.
  [[nodiscard]] double step_cost(std::size_t points) const;

  /// Contains the images of points under the word of a letter. Nothing if one has no bound.
  [[nodiscard]] std::optional<std::vector<Range>> images(std::size_t letter, std::span<const Rational> points,
                                                         Job& job) const;

  /// With rows that do not decrease, all of one length, for each letter. The frequencies add about 2^-bits to
  /// the width. Nothing if some image has no bound.
  [[nodiscard]] std::optional<ProvedEnclosure> enclosure(std::vector<MarkRows> marks, long bits,
                                                         Job& job) const;

 private:
  SubstitutionProof(const Model& model, long bits);

  /// For the pairs that end in `letter`. Returns false if some image has no bound.
  bool find_counts(std::size_t letter, std::span<const MarkRows> marks, Bounds<std::vector<Integer>>& counts,
                   Job& job) const;

  const Model* model_;
  const Substitution* substitution_;
  long bits_;
  std::size_t level_ = 0;
  std::vector<Integer> heights_;
  /// Just one of these two is in use.
  std::unique_ptr<WordMaps> products_;
  std::vector<VectorKernel> kernels_;
};

}  // namespace rotcert::core
