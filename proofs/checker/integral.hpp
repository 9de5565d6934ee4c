#pragma once

#include "goal.hpp"

namespace rotcert::checker {

/// A sum of means of functions of w: in closed form as far as possible, and otherwise by quadrature.
class Integral {
 public:
  /// Adds the mean under the law. The function is defined, and lies in `known`, almost everywhere. Its
  /// coordinates must be uniform.
  void add(const Expr& function, const ProductLaw& law, const Interval& known);

  /// The whole sum, if it has a closed form.
  [[nodiscard]] std::optional<Expr> exact() const {
    return rest_.empty() ? std::optional(closed_) : std::nullopt;
  }
  /// Shows `judge` ever narrower bounds on the sum, until its verdict is not `undecided` or they narrow
  /// no further. Returns the last verdict. The goal steers the accuracy.
  Verdict narrow_until(const Goal& goal, const std::function<Verdict(const Bounds<Expr>&)>& judge);

 private:
  /// `weight` times the mean of `function` over the unit cube, on which that lies in `known`.
  struct Remainder {
    Expr weight;
    Expr function;
    Interval known;
  };

  void add_patch(const Expr& function, const Box& box, const ProductLaw& law, const Interval& known);
  const Interval& rest_within(long bits);

  Expr closed_;
  std::vector<Remainder> rest_;
  std::map<long, Interval> found_;
};

}  // namespace rotcert::checker
