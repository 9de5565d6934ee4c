#include "formula/functions.hpp"
#include "system/kinds.hpp"

namespace rotcert::core {

// F(0) is the direction of the first column, in [0, 1). F(x) - F(0) is the angle from that column to the image
// of (cos pi x, sin pi x), whose cross product with it is det * sin(pi x) >= 0.
Fibre matrix_fibre(const Keys& keys) {
  keys.allow({"entries"});
  const Entry& entries = keys.get("entries");
  std::vector<Expr> values;
  for (const Entry& row : Keys::items(entries, 2)) {
    for (const Entry& item : Keys::items(row, 2)) values.push_back(keys.coefficient(item));
  }
  const Matrix matrix{values[0], values[1], values[2], values[3]};
  const auto& [a, b, c, d] = matrix;
  const Expr determinant = matrix.determinant();
  keys.hypotheses().require({"determinant", Claim{determinant, Relation::positive}, entries.place,
                             "the determinant must be positive"});

  const Expr x(Variable::x);
  const Expr start = matrix.standard_start();
  if (a == d && b == -c) return {start + x, Fibre::Kind::standard, matrix};
  const Expr sine = fn::sine(x / 2);
  const Expr along = (a * a + c * c) * fn::cosine(x / 2) + (a * b + c * d) * sine;
  return {start + fn::angle(determinant * sine, along), Fibre::Kind::standard, matrix};
}

}  // namespace rotcert::core
