#include "system/base.hpp"

namespace rotcert::core {

Exchange::Exchange(std::vector<Real> piece_ends, std::vector<std::size_t> piece_order)
    : ends(std::move(piece_ends)), order(std::move(piece_order)), shifts(order.size()) {
  Real start = 0;
  for (const std::size_t piece : order) {
    shifts[piece] = start - ends[piece];
    start = start + length(piece);
  }
}

bool takes_states_in_turn(const Base& base) {
  return base.dynamics.match<bool>([](Cycle) { return true; }, [](const Translation&) { return false; },
                                   [](Independent) { return false; }, [](const Markov&) { return false; },
                                   [](Expanding) { return false; }, [](const Substituting&) { return false; },
                                   [](const SkewShift&) { return false; });
}

bool is_independent(const Base& base) {
  return base.dynamics.match<bool>(
      [](Independent) { return true; }, [](Cycle) { return false; }, [](const Translation&) { return false; },
      [](const Markov&) { return false; }, [](Expanding) { return false; },
      [](const Substituting&) { return false; }, [](const SkewShift&) { return false; });
}

bool is_noise(const Base& base) {
  return base.dynamics.match<bool>([](Independent) { return true; }, [](const Markov&) { return true; },
                                   [](Cycle) { return false; }, [](const Translation&) { return false; },
                                   [](Expanding) { return false; }, [](const Substituting&) { return false; },
                                   [](const SkewShift&) { return false; });
}

const Substitution* substitution_of(const Base& base) {
  return base.dynamics.match<const Substitution*>(
      [](const Substituting& shift) { return shift.substitution.get(); },
      [](const SkewShift&) { return nullptr; }, [](Cycle) { return nullptr; },
      [](const Translation&) { return nullptr; }, [](Independent) { return nullptr; },
      [](const Markov&) { return nullptr; }, [](Expanding) { return nullptr; });
}

const SkewShift* skew_shift_of(const Base& base) {
  return base.dynamics.match<const SkewShift*>(
      [&](const SkewShift& shift) { return is_lebesgue(base.law) ? &shift : nullptr; },
      [](const Substituting&) { return nullptr; }, [](Cycle) { return nullptr; },
      [](const Translation&) { return nullptr; }, [](Independent) { return nullptr; },
      [](const Markov&) { return nullptr; }, [](Expanding) { return nullptr; });
}

std::span<const Exchange> exchanges_of(const Base& base) {
  using Axes = std::span<const Exchange>;
  return base.dynamics.match<Axes>([](const Translation& translation) { return Axes(translation.axes); },
                                   [](Cycle) { return Axes(); }, [](Independent) { return Axes(); },
                                   [](const Markov&) { return Axes(); }, [](Expanding) { return Axes(); },
                                   [](const Substituting&) { return Axes(); },
                                   [](const SkewShift&) { return Axes(); });
}

std::span<const Exchange> lebesgue_exchanges_of(const Base& base) {
  return is_lebesgue(base.law) ? exchanges_of(base) : std::span<const Exchange>();
}

}  // namespace rotcert::core
