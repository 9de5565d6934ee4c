#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "fraction.hpp"
#include "rotcert/system.hpp"

namespace rotcert::core {
class Expr;
}

/// All that these tests use of the library's inner interface, apart from its parser.
namespace rotcert::test {

struct Span {
  Fraction from;
  Fraction to;
};

struct Box {
  Span x;
  Span w;
};

struct Enclosed {
  /// The part of the library that found it.
  std::string source;
  /// Nothing on a side that is unbounded.
  std::optional<Fraction> lower;
  std::optional<Fraction> upper;
  bool defined = false;
  bool continuous = false;
};

/// Where a kernel starts: at x in [0, 1), over a ball of w.
struct Lane {
  double x = 0;
  double w = 0;
  double radius = 0;
};

/// The library's form of a formula in x and w.
class Rewritten {
 public:
  /// The kernels are told that no value is larger than this.
  static constexpr int largest_image = 1000;

  /// Throws InputError if the library refuses the formula.
  explicit Rewritten(const std::string& formula);

  [[nodiscard]] std::string text() const;
  /// Comparisons that all hold just where the library takes the typed formula to be defined.
  [[nodiscard]] const std::vector<std::string>& conditions() const { return conditions_; }
  [[nodiscard]] Rewritten substituted(char variable, const Rewritten& value) const;
  [[nodiscard]] Rewritten derivative(char variable) const;

  /// By the evaluator and by a tape, each in two precisions.
  [[nodiscard]] std::vector<Enclosed> enclosures(const Box& box) const;
  /// For each lane, the brackets after one step of each kernel.
  [[nodiscard]] std::vector<std::vector<Enclosed>> images(const std::vector<Lane>& lanes) const;

 private:
  explicit Rewritten(const core::Expr& expr);

  std::shared_ptr<const core::Expr> expr_;
  std::vector<std::string> conditions_;
};

/// Throws InputError or HypothesisError unless they are proved.
void prove_hypotheses(const System& system);

}  // namespace rotcert::test
