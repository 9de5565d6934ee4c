#pragma once

#include "decorated.hpp"

namespace rotcert::checker {

/// Encloses one expression many times. Only the parts whose variables were set anew are computed again.
class Evaluator {
 public:
  Evaluator(const Expr& expr, long bits);

  /// A variable that is never set ranges over the whole line.
  void set(Variable variable, Interval range);
  /// The enclosure over the ranges. The hypotheses say nothing at one w: so where a variable of the base is a
  /// single point, the range is the whole line unless the expression is shown to be defined there.
  const Decorated& value();
  /// Whether a switch that does not involve x may jump on the present ranges.
  bool may_jump_in_base();
  /// The most work that value() takes, outside the branches of a tree of choices in w.
  [[nodiscard]] std::uint64_t cost() const;

 private:
  enum class Kind { given, sum, product, power, function, fork };
  struct Step {
    Kind kind;
    std::vector<std::size_t> inputs{};
    Op op = Op::group;
    long exponent = 1;
    Variables variables = 0;
    Decorated value{};
    /// For a fork, the place in `branches_` of the branch that is taken at 1. The other one follows it.
    std::size_t branch = 0;
  };

  /// A branch of a tree of choices in w. Few of its leaves matter at a time, so each branch has an evaluator of
  /// its own, which is made and used only when that branch may be taken.
  struct Branch {
    Expr formula;
    std::vector<Evaluator> made{};
    /// The variables that were set since it was last used.
    Variables stale = 0;
  };

  std::size_t emit(Step step);
  std::size_t compile(const Expr& expr);
  std::size_t compile(const Atom& atom);
  std::size_t combine(Kind kind, std::vector<std::size_t> inputs);
  void update(Variables skipped);
  Decorated compute(const Step& step);
  std::size_t compile_fork(const Atom& atom);
  /// Null if the test of the fork has another value than `test` throughout.
  Evaluator* branch_at(const Step& fork, bool test);

  long bits_;
  /// The first steps hold the variables.
  std::vector<Step> steps_;
  std::vector<Branch> branches_;
  std::map<Atom, std::size_t> compiled_;
  std::size_t result_ = 0;
  Variables changed_ = 0;
  /// The variables of the base that are single points.
  Variables pinned_ = 0;
};

/// Contains a constant, and is narrower than 2^-bits unless that takes too many bits.
Interval enclose(const Expr& constant, long bits);
/// These two are empty for an expression that varies, and for a tie that its form does not show.
std::optional<int> sign_of(const Expr& constant);
std::optional<Rational> floor_of(const Expr& constant);
/// About -log2 of a positive constant, and not negative. It only steers precisions.
long smallness(const Expr& constant);

enum class Relation { not_negative, positive };
Verdict check_sign(const Expr& constant, Relation relation);
inline Verdict check_order(const Expr& a, const Expr& b) { return check_sign(b - a, Relation::not_negative); }
inline Verdict check_equal(const Expr& a, const Expr& b) { return check_order(apply(Op::abs, {a - b}), 0); }

}  // namespace rotcert::checker
