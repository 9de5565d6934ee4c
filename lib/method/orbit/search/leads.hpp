#pragma once

#include "method/orbit/proof/orbit_proof.hpp"

namespace rotcert::core {

/// The lead G^q(x) - x - p in floating point, between a point and the next of its orbit on the circle.
class Leads {
 public:
  struct Sample {
    Rational x;
    Rational lead;
  };

  Leads(std::span<const FibreMap> cycle, const Rational& fraction, long bits, Job& job);

  [[nodiscard]] Rational at(const Rational& x) const {
    return image_(x, passage_.periods) - x - passage_.turns;
  }
  /// The least lead for Round::down, and the greatest for Round::up. It also looks closely round `suspect`.
  Sample extreme(Round side, const std::optional<Rational>& suspect = {});
  /// With neither a side nor a lead. Nothing if the map is so far from the tongue that there is no next point.
  [[nodiscard]] std::optional<Passage> passage() const {
    return is_near_ ? std::optional(passage_) : std::nullopt;
  }

 private:
  [[nodiscard]] Sample climbed(std::vector<Sample> samples, int sign) const;

  std::function<Rational(const Rational& x, std::uint64_t periods)> image_;
  Passage passage_;
  bool is_near_ = true;
  Rational tolerance_;
  std::vector<Sample> grid_;
};

}  // namespace rotcert::core
