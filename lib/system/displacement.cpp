#include "system/displacement.hpp"
#include <fmt/core.h>
#include "arithmetic/directed.hpp"
#include "formula/pieces.hpp"
#include "formula/transform.hpp"
#include "system/additive.hpp"

namespace rotcert::core {
namespace {

// Whether a Cauchy variable is a term of the displacement, perhaps with a factor that depends on x.
bool adds_cauchy_noise(const Expr& displacement, const Law& law) {
  const std::span<const VariableLaw> laws = variables_of(law);
  for (std::size_t axis = 0; axis < laws.size(); ++axis) {
    const Variable variable = base_variable(axis);
    const bool is_cauchy =
        laws[axis].match<bool>([](const Cauchy&) { return true; }, [](const Uniform&) { return false; },
                               [](const Normal&) { return false; }, [](const Listed&) { return false; });
    const Expr slope = derivative(displacement, variable);
    if (is_cauchy && !has_switch_in(displacement, variable) && !slope.is_zero() && slope.depends_on_x_alone())
      return true;
  }
  return additive_noise_in(displacement, law).cauchy_scale != 0;
}

// A monotone lift moves each point by F(0), to within a turn.
std::optional<RootMeanSquare> displacement_of(const FibreMap& map, const Law& law, bool is_monotone) {
  if (map.bounds) {
    const std::int64_t most = std::max(1 - map.bounds->lower.value, map.bounds->upper.value);
    return RootMeanSquare{{static_cast<double>(most)}, true};
  }
  auto size =
      root_mean_square(is_monotone ? substitute(map.lift, Variable::x, 0) : map.lift - Expr(Variable::x), law);
  if (size && is_monotone) size->size.value = Directed<double>::add(size->size.value, 1, Round::up);
  return size;
}

}  // namespace

FibreMap map_with_bounds(const Expr& lift, const Base& base, const Hypotheses& hypotheses, const Place& place) {
  const bool is_monotone = !hypotheses.fold();
  const bool adds_normal_noise = additive_noise_in(lift, base.law).variance != 0;
  // A family is only compared with its members, each of which has its variance proved.
  if (adds_normal_noise && lift.depends_on(Variable::parameter)) return {lift, std::nullopt};
  if (is_monotone && (!is_independent(base) || base.is_finite() || lift.depends_on(Variable::parameter)))
    return {lift, hypotheses.require_bound(lift, place)};
  if (adds_cauchy_noise(lift - Expr(Variable::x), base.law)) {
    place.fail(
        "Cauchy noise that is added to x has no mean, so this lift has no average displacement, even inside a "
        "mod. Cauchy noise is fine as a potential, or inside a bounded function such as atan(w) or frac(w)");
  }
  std::string why_unbounded;
  if (is_monotone && !adds_normal_noise) {
    try {
      return {lift, hypotheses.require_bound(lift, place)};
    } catch (const InputError& error) {
      why_unbounded = error.what();
    }
  }
  FibreMap map{lift, std::nullopt};
  const auto size = displacement_of(map, base.law, is_monotone);
  if (size && size->size.value < limits::turns_per_step) return map;
  if (!why_unbounded.empty())
    throw InputError(why_unbounded +
                     ". Under noise a finite variance would do, but none is proved under that size");
  place.fail(
      fmt::format("the map must move points by an amount of finite variance, under {} turns in root mean "
                  "square, and no such bound is found",
                  limits::turns_per_step));
}

RootMeanSquare displacement_of(const Model& model) {
  RootMeanSquare most{{0}, true};
  for (const FibreMap& map : model.maps) {
    const auto size = displacement_of(map, model.base.law, !model.fold);
    if (!size) throw InputError("the displacement of this lift is not proved to have a finite variance");
    most = {{std::max(most.size.value, size->size.value)}, most.is_uniform && size->is_uniform};
  }
  return most;
}

}  // namespace rotcert::core
