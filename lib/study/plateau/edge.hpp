#pragma once

#include "study/family/prober.hpp"
#include "study/plateau/witness.hpp"

namespace rotcert::core {

/// One end of a plateau, which moves outward span by span. Distances are from the centre.
class PlateauEdge {
 public:
  /// `direction` is 1 or -1. The search aims at half of `width`.
  PlateauEdge(Prober& prober, SideProof centre, Real value, int direction, const Rational& width);

  /// Goes as far as this allowance for each probe lets it.
  void push(double allowance);

  /// Within the width past the end, the rotation number is proved to differ.
  [[nodiscard]] bool is_enclosed() const { return is_within(2 * aim_, beyond_distance()); }
  /// Within the width past the end, the hypotheses are not proved.
  [[nodiscard]] bool is_blocked() const { return is_within(2 * aim_, barrier_); }
  [[nodiscard]] bool is_endless() const { return reached_ >= limit_; }
  [[nodiscard]] bool is_as_asked() const { return is_enclosed() || is_blocked() || is_endless(); }
  /// There is nothing more to aim at.
  [[nodiscard]] bool is_done() const;

  [[nodiscard]] const Real& end() const { return end_.at; }
  /// From the centre outward.
  [[nodiscard]] const std::vector<SpanProof>& spans() const { return spans_; }
  [[nodiscard]] const std::optional<PointProof>& beyond() const { return beyond_; }

 private:
  void leap_to_edge(double allowance);
  void extend(double allowance);
  void seek_difference(double allowance);
  bool try_point(const Rational& distance, const Rational& step, double allowance);
  std::optional<Prober::Probe> probe_at(const Real& at, double allowance);
  std::optional<SpanProof> bridge_to(const SideProof& next, double allowance);
  void add(const SpanProof& span);

  [[nodiscard]] Rational distance_of(const Real& at) const;
  [[nodiscard]] std::optional<Rational> beyond_distance() const;
  [[nodiscard]] std::optional<Rational> nearest_wall() const;
  [[nodiscard]] bool is_within(const Rational& gap, const std::optional<Rational>& wall) const;
  [[nodiscard]] Rational resolution() const;
  [[nodiscard]] Real point_near(const Rational& distance, const Rational& step) const;

  Prober& prober_;
  Real centre_;
  SideProof end_;
  Real value_;
  int direction_;
  Rational aim_;
  Rational limit_;
  Rational reached_ = 0;
  bool has_leapt_ = false;
  /// The nearest point that is undecided at the present allowance.
  std::optional<Rational> doubt_;
  /// The nearest point up to which the hypotheses are not proved.
  std::optional<Rational> barrier_;
  std::optional<PointProof> beyond_;
  std::vector<SpanProof> spans_;
};

}  // namespace rotcert::core
