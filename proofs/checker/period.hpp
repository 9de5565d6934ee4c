#pragma once

#include "counting.hpp"

/// The map G of Theorem 7.1, and the orbits of single points under it.
namespace rotcert::checker {

inline constexpr long most_orbit_bits = 1L << 14;

/// The one map that the system applies at every step, if it has one, whatever its base does.
std::optional<Expr> constant_map(const System& system);

/// The maps of one period, in the order in which G applies them.
class Period {
 public:
  /// Throws a Rejection unless the base is periodic, or the map does not depend on w.
  explicit Period(const System& system);

  [[nodiscard]] const std::vector<Expr>& maps() const { return maps_; }
  [[nodiscard]] std::int64_t length() const { return std::ssize(maps_); }
  /// The work of applying G this often.
  [[nodiscard]] double work(std::int64_t periods, long bits) const;
  /// A bound on this side of G^periods(start). Empty if an enclosure is too wide to go on.
  [[nodiscard]] std::optional<Rational> bound_on_image(const Expr& start, std::int64_t periods, Side side,
                                                       long bits) const;
  /// Whether `bound` lies on this side of G^periods(start), or equals it. With 0 bits the work is exact.
  [[nodiscard]] Verdict prove_image(const Expr& start, std::int64_t periods, const Expr& bound, Side side,
                                    long bits) const;

 private:
  std::vector<Expr> maps_;
  std::vector<Interval> lift_bounds_;
};

/// The statement G^periods(start) >= start + turns, or <= on the upper side.
class Return {
 public:
  Return(const Field& field, const Scope& scope, const Period& period);

  /// The bound on rho that it gives.
  [[nodiscard]] Rational sum() const { return Rational(turns_) / (periods_ * period_->length()); }
  [[nodiscard]] double work() const { return period_->work(periods_, bits_); }
  /// Throws a Rejection unless it holds.
  void prove(Side side) const;

 private:
  const Period* period_;
  Expr start_;
  std::int64_t turns_;
  std::int64_t periods_;
  long bits_;
};

}  // namespace rotcert::checker
