#include "formula/functions.hpp"
#include "system/kinds.hpp"

namespace rotcert::core {

// [[t, -1], [1, 0]] with t = E - V sends (c, s) = (cos pi x, sin pi x) to (t c - s, c). That lies in the upper
// half plane for x < 1/2 and in the lower one after. Here t occurs once, which keeps enclosures tight near a
// pole of V. For t = 0 the map is a quarter turn of the plane, and that form keeps its ties exact.
Fibre schroedinger_fibre(const Keys& keys) {
  keys.allow({"energy", "potential"});
  const Expr energy = keys.coefficient(keys.get("energy"));
  const Expr t = energy - keys.coefficient(keys.get("potential"));
  const Expr x(Variable::x);
  const Expr cosine = fn::cosine(x / 2);
  const Expr turned = fn::angle(cosine, t * cosine - fn::sine(x / 2));
  const Expr lift = t.is_zero() ? x + ratio(1, 2) : fn::select(fn::less(x, ratio(1, 2)), turned, 2 - turned);
  return {lift, Fibre::Kind::standard, Matrix{t, -1, 1, 0}, true};
}

}  // namespace rotcert::core
