#include "formula/functions.hpp"
#include "system/kinds.hpp"

namespace rotcert::core {

// Lemma 8.4.
Fibre schroedinger_fibre(const Keys& keys) {
  keys.allow({"energy", "potential", "hopping"});
  const Expr energy = keys.coefficient(keys.get("energy"));
  const Expr t = energy - keys.coefficient(keys.get("potential"));
  Expr bond = 1;
  if (const Entry* entry = keys.find("hopping")) {
    const Expr hopping = keys.coefficient(*entry);
    keys.hypotheses().require({"determinant", Claim{hopping, Relation::not_zero}, entry->place,
                               "the hopping may be 0 only with probability 0, or the chain falls apart"});
    bond = power(hopping, 2);
  }
  return {schroedinger_lift(t, bond), Fibre::Kind::standard, Matrix{t, -1, bond, 0}, true};
}

}  // namespace rotcert::core
