// Theorem 7.1. If G is the map of one period of L steps, G^periods(start) >= start + turns gives
//     rho  >=  turns / (periods L).
// With <=, it gives the upper bound.
#include "period.hpp"
#include "work.hpp"

namespace rotcert::checker {

void check_orbit(const Field& witness, const System& system, Goal& goal) {
  const Period period(system);
  const Bounds<Return> returns{{witness["lower"], system.parameters, period},
                               {witness["upper"], system.parameters, period}};
  goal.follow_from({returns.lower.sum(), returns.upper.sum()});
  const auto work = [&](Side side) { return goal.needs(side) ? returns[side].work() : 0; };
  Stage(std::vector{work(Side::lower), work(Side::upper)}).run_in_parallel([&](std::size_t i) {
    if (const Side side = both_sides[i]; goal.needs(side)) returns[side].prove(side);
  });
}

}  // namespace rotcert::checker
