#include "formula/functions.hpp"
#include "system/kinds.hpp"

namespace rotcert::core {

// The derivative 1 + alpha cos(2 pi x) is not negative just when |alpha| <= 1.
Fibre arnold_fibre(const Keys& keys) {
  keys.allow({"alpha", "beta"});
  const Entry& alpha_entry = keys.get("alpha");
  const Expr alpha = keys.coefficient(alpha_entry);
  const Expr beta = keys.coefficient(keys.get("beta"));
  for (const int sign : {1, -1}) {
    keys.hypotheses().require({"monotone", Claim{1 - sign * alpha}, alpha_entry.place,
                               "|alpha| must be at most 1",
                               std::string("The map decreases at x = ") + (sign > 0 ? "1/2" : "0"), true});
  }
  const Expr x(Variable::x);
  return {x + alpha / (2 * fn::pi()) * fn::sine(x) + beta};
}

}  // namespace rotcert::core
