#include "method/corrector/proof/disorder.hpp"
#include "formula/functions.hpp"

namespace rotcert::core {

std::optional<Disorder> Disorder::of(const Model& model, long finest_bits, Job& job) {
  if (!is_independent(model.base) || !model.is_schroedinger || model.matrices.empty()) return std::nullopt;
  const Expr& bond = model.matrices.front().c;
  if (!bond.is_constant()) return std::nullopt;
  Disorder disorder;
  std::vector<Expr> rests;
  std::vector<Real> turns;
  const std::vector<Real> chances = exact_weights_of(model.base.law).value_or(std::vector<Real>{1});
  for (std::size_t state = 0; state < model.maps.size(); ++state) {
    const Matrix& matrix = model.matrices[state];
    if (matrix.c != bond) return std::nullopt;
    const auto excess = (model.maps[state].lift - schroedinger_lift(matrix.a, bond)).as_rational();
    // Lemma 8.4.
    disorder.noise = additive_noise_in(matrix.a / fn::sqrt(bond), model.base.law);
    if (!excess || !is_integer(*excess) || disorder.noise.lengths.size() > 1) return std::nullopt;
    rests.push_back(disorder.noise.rest);
    turns.push_back(chances[state] * *excess);
  }
  disorder.turns = sum(turns).enclose(finest_bits + 8);
  const NoiseParts noise(model, rests, finest_bits, job);
  disorder.lost = noise.tails;
  for (const NoisePart& part : noise.parts) {
    if (part.box.empty()) {
      disorder.levels.push_back({Real(part.formula), part.chance});
    } else {
      disorder.lost.value += (part.chance * noise.density.chance_of(part.box, finest_bits + 32)).upper.value;
    }
  }
  if (disorder.lost.value > power_of_two(-finest_bits)) return std::nullopt;
  return disorder;
}

}  // namespace rotcert::core
