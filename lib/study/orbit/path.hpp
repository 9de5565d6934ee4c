#pragma once

#include "arithmetic/interval.hpp"
#include "study/orbit/itinerary.hpp"

namespace rotcert::core {

/// The exact orbit of the base. A copy goes on from the same point.
class Path {
 public:
  explicit Path(const Itinerary& itinerary);

  void advance();
  /// Which of the model's maps acts now.
  [[nodiscard]] std::size_t map() const { return state_; }
  /// Contains the point, on each axis of a continuous base. It is about 2^-80 wide, or narrower.
  [[nodiscard]] const std::vector<Interval<Float128>>& rough() const { return rough_; }
  [[nodiscard]] std::vector<Range> enclose(long bits) const;
  /// Nothing for the endless digits of a seed.
  [[nodiscard]] std::optional<std::vector<Real>> exact() const;

 private:
  void settle();
  void translate(const Translation& translation);
  [[nodiscard]] std::uint64_t random_word(std::uint64_t index) const;
  [[nodiscard]] Range digits_from_here(long bits) const;

  const Itinerary* itinerary_;
  std::uint64_t index_ = 0;
  std::size_t state_ = 0;
  /// For a translation, the start; elsewhere the present point.
  std::vector<Real> point_;
  /// How often each piece of each axis has been visited.
  std::vector<std::vector<std::uint64_t>> visits_;
  std::vector<Interval<Float128>> rough_;
  struct RoughExchange {
    std::vector<Interval<Float128>> ends;
    std::vector<Interval<Float128>> shifts;
  };
  std::shared_ptr<const std::vector<RoughExchange>> exchanges_;
};

}  // namespace rotcert::core
