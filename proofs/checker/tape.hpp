#pragma once

#include "expr.hpp"
#include "range.hpp"

namespace rotcert::checker {

/// The enclosure of an expression over a closed box, in doubles.
struct Enclosed {
  /// Contains the value at each point where the expression is defined.
  Range range;
  /// If there are none, the expression extends to a continuous function on the whole box, with values in the
  /// range, and the usual rules give its derivatives. Otherwise they are the variables of an operation that may
  /// jump or leave its domain.
  Variables culprits = 0;
};

/// Encloses several expressions many times. Only the parts whose variables were set anew are computed again.
class Tape {
 public:
  explicit Tape(const std::vector<Expr>& outputs);

  /// A variable that is never set ranges over the whole line.
  void set(Variable variable, const Range& range);
  /// Brings the outputs up to date.
  void run();
  [[nodiscard]] const Enclosed& output(std::size_t index) const { return steps_[outputs_[index]].value; }

 private:
  enum class Kind { given, sum, product, power, function };
  struct Step {
    Kind kind = Kind::given;
    /// The last one is repeated to fill the list.
    std::array<std::size_t, 3> inputs{};
    Op op = Op::group;
    long exponent = 1;
    Variables variables = 0;
    Enclosed value{};
  };

  std::size_t emit(Kind kind, const std::vector<std::size_t>& inputs, Op op = Op::group, long exponent = 1);
  std::size_t compile(const Expr& expr);
  std::size_t compile(const Atom& atom);
  std::size_t combine(Kind kind, std::vector<std::size_t> inputs);
  [[nodiscard]] Enclosed compute(const Step& step) const;

  /// The first steps hold the variables.
  std::vector<Step> steps_;
  std::map<Atom, std::size_t> compiled_;
  std::vector<std::size_t> outputs_;
  Variables changed_ = 0;
};

}  // namespace rotcert::checker
