#include "study/family/tongue.hpp"
#include <boost/math/tools/toms748_solve.hpp>
#include "arithmetic/directed.hpp"

namespace rotcert::core {

Rational TongueEstimator::lead(const Rational& at, std::optional<Round> extreme) {
  const Rational place = decimal_near(at, tolerance() / 16);
  const auto [found, is_new] = leads_.try_emplace({place, extreme});
  if (is_new)
    found->second = estimate_lead(prober_.problem_at(place), value_, extreme, prober_.bits(), prober_.job());
  return found->second;
}

// `from` if the sign does not change.
Rational TongueEstimator::root(const Rational& from, const Rational& to, std::optional<Round> extreme) {
  if (lead(from, extreme) * lead(to, extreme) > 0 || from == to) return from;
  using D = Directed<Float4095>;
  const auto rounded_lead = [&](const Float4095& at) {
    return D::from(lead(D::to_rational(at, Round::down), extreme), Round::down);
  };
  const Float4095 least = D::from(tolerance(), Round::down);
  const auto is_narrow = [&](const Float4095& a, const Float4095& b) { return b - a <= least; };
  const auto [low, high] = std::minmax(from, to);
  std::uintmax_t steps = 4 * static_cast<std::uintmax_t>(prober_.bits());
  const auto [a, b] = boost::math::tools::toms748_solve(
      rounded_lead, D::from(low, Round::down), D::from(high, Round::down),
      D::from(lead(low, extreme), Round::down), D::from(lead(high, extreme), Round::down), is_narrow, steps);
  return decimal_near(D::to_rational((a + b) / 2, Round::down), tolerance() / 16);
}

// There 0 is a periodic point.
Rational TongueEstimator::centre(const Rational& from, const Rational& to) {
  return root(from, to, std::nullopt);
}

// Past an edge, the leads of all points have one sign.
std::optional<Rational> TongueEstimator::edge(const Rational& inside, const Rational& limit) {
  const Rational room = abs(limit - inside);
  const int direction = limit > inside ? 1 : -1;
  const Rational spread = lead(inside, Round::up) - lead(inside, Round::down);
  const Rational slope =
      abs(lead(inside + direction * tolerance(), std::nullopt) - lead(inside, std::nullopt)) / tolerance();
  Rational last = inside;
  for (Rational step =
           std::clamp(slope > 0 ? spread / slope : tolerance(), tolerance(), std::max(tolerance(), room / 64));
       ; step *= 4) {
    const Rational next = inside + direction * std::min(step, room);
    const bool is_above = lead(next, std::nullopt) > 0;
    const Round extreme = is_above ? Round::down : Round::up;
    if (is_above ? lead(next, extreme) > 0 : lead(next, extreme) < 0) return root(last, next, extreme);
    if (step >= room) return std::nullopt;
    last = next;
  }
}

}  // namespace rotcert::core
