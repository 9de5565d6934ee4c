#pragma once

#include "size.hpp"

namespace rotcert::checker {

/// Whether a switch, kink or angle may follow the branch that it has on the box at hand. The functions on
/// two boxes need then not agree.
enum class Branches { none, local };

/// Encloses the analytic continuation of an expression on complex boxes, and so its values at real points.
/// Only the parts whose variables were set anew are computed again.
class Continuation {
 public:
  Continuation(const Expr& expr, long bits, Branches branches);

  /// Each variable of the expression must be set before value() is called.
  void set(Variable variable, const Ball& real, const Ball& imaginary = {});
  /// If it is finite, a function that is analytic near the box has all its values there in it, and equals the
  /// expression at the real points of the box at which that is defined. With Branches::none that function is
  /// the expression itself, with principal branches, and is defined at all of those points.
  const Complex& value();
  /// After a value that is not finite, the variables of an operation that is to blame.
  [[nodiscard]] Variables culprits() const { return steps_[result_].culprits; }
  [[nodiscard]] std::uint64_t cost() const { return cost_; }

 private:
  enum class Kind { given, sum, product, power, function };
  struct Step {
    Kind kind;
    std::vector<std::size_t> inputs{};
    Op op = Op::group;
    long exponent = 1;
    Variables variables = 0;
    Variables culprits = 0;
    Complex value{};
  };

  std::size_t emit(Step step);
  std::size_t compile(const Expr& expr);
  std::size_t compile(const Atom& atom);
  std::size_t combine(Kind kind, std::vector<std::size_t> inputs);
  void update(Step& step);
  bool compute(Step& step) const;

  long bits_;
  Branches branches_;
  /// The first steps hold the variables.
  std::vector<Step> steps_;
  std::map<Atom, std::size_t> compiled_;
  std::size_t result_ = 0;
  Variables changed_ = 0;
  std::uint64_t cost_ = 0;
};

}  // namespace rotcert::checker
