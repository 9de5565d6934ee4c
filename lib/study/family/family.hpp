#pragma once

#include "rotcert/sweep.hpp"
#include "system/continuity.hpp"

namespace rotcert::core {

/// A system over an interval of one parameter. Its hypotheses are proved on all of the interval, its maps are
/// continuous in the parameter, and the lift asked for differs from them by turns that do not depend on it.
class MapFamily {
 public:
  enum class Obstacle {
    /// The hypotheses are not proved, the base depends on the parameter, or a coefficient jumps with it.
    system,
    /// The lift's turns may change.
    lift,
  };

  /// `from` and `to` differ, in either order.
  static std::variant<MapFamily, Obstacle> between(const System& system, std::string_view parameter,
                                                   const Real& from, const Real& to, const Lift& lift);

  /// Rising means F_a(x) <= F_b(x) for every x, almost every w, and a before b on the way from `from` to `to`.
  [[nodiscard]] Trend trend() const;
  /// At least |dF / d parameter| everywhere; nothing if no bound is found.
  [[nodiscard]] std::optional<Rational> slope_bound() const;
  /// Whether the maps are proved continuous in x and the parameter together.
  [[nodiscard]] bool has_continuous_maps() const { return is_continuous(model_, box_); }
  [[nodiscard]] bool has_bounded_displacement() const { return has_lift_bounds(model_); }
  [[nodiscard]] const std::vector<std::string>& assumptions() const { return model_.assumptions; }

 private:
  MapFamily(Model model, Box box, bool reversed);

  [[nodiscard]] bool has_slopes_of_sign(int sign) const;

  Model model_;
  /// The parameter and the base.
  Box box_;
  bool reversed_;
  /// Of each map, in the parameter.
  std::vector<Expr> slopes_;
};

/// The same system, whose closed forms will use no name that depends on `parameter`. Equal closed forms at two
/// values of it then have equal values.
System varying(const System& system, std::string_view parameter);

/// Adds the names in `more` that `all` lacks.
void merge_assumptions(std::vector<std::string>& all, std::span<const std::string> more);

}  // namespace rotcert::core
