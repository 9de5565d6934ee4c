#pragma once

#include <map>
#include <string>
#include <string_view>

#include "cases.hpp"
#include "fraction.hpp"

namespace rotcert::test {

/// Writes random formulas from the grammar in generator.cpp, each of whose symbols makes a promise about its
/// value while the variables are in [0, 1]. The formulas of one generator share a few singular points.
class Generator {
 public:
  using Names = std::vector<std::string>;
  using Texts = std::map<std::string, std::string, std::less<>>;

  /// `base_variables` may be empty. Only a continuous base has null sets.
  Generator(Random& random, const Names& base_variables, bool has_null_sets);

  /// Fills each {symbol} of `pattern`, from `given` or else from the grammar.
  /// - {symbol.1} is the same text each time that it occurs in one pattern.
  /// - {symbol@x} uses x alone, @a the parameter a, @w the base's variables, and @n those with null sets.
  ///   A constant stands in for a variable that is missing. At first, x and the base's variables are used.
  std::string write(std::string_view pattern, int depth = 2, const Texts& given = {});

  /// In [0, 1]. Mostly one of the shared points, and otherwise another at which a symbol may be singular.
  Fraction singular_point();
  /// In (0, 1), in no null set of the grammar, and often very near a singular point.
  Fraction generic_point();
  /// In [0, 1]: a singular point, one within a rounding error of it, or a generic one.
  Fraction any_point();

 private:
  std::string fill(std::string_view pattern, int depth, char scope, const Texts& given);
  std::string expand(std::string_view symbol, int depth, char scope, const Texts& given);

  Random& random_;
  std::map<char, Names> scopes_;
  std::vector<Fraction> shared_points_;
};

}  // namespace rotcert::test
