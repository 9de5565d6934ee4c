#include "formula/transform.hpp"
#include "method/tower/towers.hpp"

namespace rotcert::core {
namespace {

// If F_w(z) - z is a whole number on each piece of the base, both counts of one step from z are that number.
// No precision decides such a tie, so it is found from the form of the map.
class OneFloor final : public Strategy {
 public:
  OneFloor(const FibreMap& map, const Exchange& base) : map_(map), base_(base) {}

  bool improve(const Stage& stage) override {
    for (const double z : {0.0, 0.5}) {
      if (const auto witness = witness_at(z)) {
        stage.offer(add_up(witness, bits_for(stage.width) + 16));
        break;
      }
    }
    return false;
  }

  [[nodiscard]] std::optional<double> rate() const override { return std::nullopt; }

 private:
  [[nodiscard]] std::shared_ptr<TowerWitness> witness_at(double z) const {
    constexpr long jump_bits = 24;
    const Expr rise = substitute(map_.lift, Variable::x, Rational(z)) - Rational(z);
    if (!is_stepwise(rise)) return nullptr;
    const Induction induction(base_, 0);
    auto witness = std::make_shared<TowerWitness>();
    witness->words = induction.words();
    for (const Family& family : induction.families()) {
      CoveredFamily& covered =
          witness->families.emplace_back(CoveredFamily{Marks({bracket_at(Position<double>{0, z})})});
      for (const Tower& tower : family) {
        std::vector<Strip>& strips = covered.towers.emplace_back(CoveredTower{tower}).strips;
        for (const Piece& piece : split_at_jumps(rise, Variable::w, tower.from, tower.to, jump_bits)) {
          const auto turns = piece.expr.as_rational();
          if (!turns || !is_integer(*turns)) return nullptr;
          const std::int64_t count = to_int64(numerator(*turns));
          strips.push_back(whole_strip(tower, covered.marks, piece.from, piece.to));
          strips.back().segments.front().cells = {{piece.to, {{count}, {count}}}};
        }
      }
    }
    return witness;
  }

  // A quick test that spares most systems the search for jumps.
  static bool is_stepwise(const Expr& rise) {
    const auto sample = substitute(rise, Variable::w, ratio(1234567, 7654321)).as_rational();
    return sample && is_integer(*sample);
  }

  const FibreMap& map_;
  const Exchange& base_;
};

}  // namespace

std::unique_ptr<Strategy> one_floor_strategy(const Model& model) {
  const Exchange* base = exchange_of(model);
  return base != nullptr ? std::make_unique<OneFloor>(model.maps.front(), *base) : nullptr;
}

}  // namespace rotcert::core
