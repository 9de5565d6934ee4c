#pragma once

#include "method/proof/proved_enclosure.hpp"
#include "method/words/proof/return_map.hpp"
#include "method/words/proof/word_maps.hpp"

namespace rotcert::core {

/// Theorem 5.5, for matrices over an exchange that are constant between finitely many known points. A search
/// says how tall the towers are to be, and where the marks are.
class WordsProof : Unmovable {
 public:
  /// Null unless the model is of that kind.
  static std::unique_ptr<WordsProof> of(const Model& model, long bits);

  /// Makes the towers taller by one move. Returns false if that cannot be done.
  bool move();

  [[nodiscard]] std::size_t letters() const { return exchange_.size(); }
  /// At least the length of all ground floors together.
  [[nodiscard]] Rational ground_length() const { return return_map_.length().enclose(bits_).upper.value; }
  [[nodiscard]] const WordMaps& maps() const { return *maps_; }

  /// With a lower and an upper mark for each letter. Nothing if some image has no bound.
  [[nodiscard]] std::optional<ProvedEnclosure> enclosure(std::vector<Bounds<Rational>> marks) const;

 private:
  WordsProof(const Model& model, Exchange exchange, std::span<const LiftedMatrix> letters, long bits)
      : model_(&model),
        exchange_(std::move(exchange)),
        return_map_(exchange_),
        maps_(WordMaps::of(letters, bits)),
        bits_(bits) {}

  const Model* model_;
  Exchange exchange_;
  ReturnMap return_map_;
  std::unique_ptr<WordMaps> maps_;
  long bits_;
  std::uint64_t moves_ = 0;
};

}  // namespace rotcert::core
