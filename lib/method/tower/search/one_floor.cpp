#include "formula/transform.hpp"
#include "method/tower/search/strategies.hpp"

namespace rotcert::core {
namespace {

// Seeks a mark z for which F_w(z) - z is a whole number on each piece of the base.
class OneFloor final : public Strategy {
 public:
  explicit OneFloor(const Model& model) : model_(model) {}

  bool improve(const Stage& stage) override {
    for (const double z : {0.0, 0.5}) {
      if (!looks_stepwise(z)) continue;
      const Induction induction(*exchange_of(model_), 0);
      const std::vector marks(induction.families().size(), Marks({bracket_at(Position<double>{0, z})}));
      TowerProof proof(model_, induction, marks);
      if (std::ranges::all_of(proof.towers(), [&](TowerIndex at) { return proof.count_by_form(at); })) {
        stage.offer(std::move(proof).add_up(bits_for(stage.width) + 16));
        break;
      }
    }
    return false;
  }

  [[nodiscard]] std::optional<double> rate() const override { return std::nullopt; }

 private:
  // A quick test that spares most systems the search for jumps.
  [[nodiscard]] bool looks_stepwise(double z) const {
    const Expr rise = substitute(model_.maps.front().lift, Variable::x, Rational(z)) - Rational(z);
    const auto sample = substitute(rise, Variable::w, ratio(1234567, 7654321)).as_rational();
    return sample && is_integer(*sample);
  }

  const Model& model_;
};

}  // namespace

std::unique_ptr<Strategy> one_floor_strategy(const Model& model) {
  return exchange_of(model) != nullptr ? std::make_unique<OneFloor>(model) : nullptr;
}

}  // namespace rotcert::core
