#include "formula/functions.hpp"
#include "system/kinds.hpp"

namespace rotcert::core {

Fibre schroedinger_fibre(const Keys& keys) {
  keys.allow({"energy", "potential"});
  const Expr energy = keys.coefficient(keys.get("energy"));
  const Expr t = energy - keys.coefficient(keys.get("potential"));
  return {schroedinger_lift(t), Fibre::Kind::standard, Matrix{t, -1, 1, 0}, true};
}

}  // namespace rotcert::core
