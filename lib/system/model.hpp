#pragma once

#include "system/base.hpp"
#include "system/fibre.hpp"
#include "system/hypotheses.hpp"
#include "system/identity.hpp"

namespace rotcert::core {

/// A lift in x and the base's variables that satisfies the hypotheses, with the bound on its displacement.
struct FibreMap {
  Expr lift;
  LiftBounds lift_bounds;
};

/// A system whose hypotheses are proved for almost every base point, apart from `assumptions`.
struct Model {
  Base base{Cycle{}, equally_likely({0})};
  /// One for a continuous base; on a finite base one for each state, in x alone.
  std::vector<FibreMap> maps;
  Fibre::Kind kind = Fibre::Kind::given;
  /// Beside `maps`, if those are their actions; otherwise empty.
  std::vector<Matrix> matrices;
  bool is_schroedinger = false;
  bool jumps_at_zero = false;
  /// On a continuous base, the claims that must be proved again before a map is used at one point.
  std::vector<Claim> open_conditions;
  std::vector<std::string> assumptions;
  /// The parameters, for numbers that are typed beside the system.
  Scope parameters;
  /// What closed forms may be written in, best first.
  std::vector<NamedConstant> names;
  Identity identity;
};

/// Whether the lift is the same at almost every base point, by its form.
bool is_unforced(const Model& model);

/// Throws InputError or HypothesisError.
Model build_model(const System& system);

/// The map at one point of a continuous base, in x alone, with its hypotheses proved at that point.
FibreMap map_at(const Description& description, const Model& model, std::span<const Real> point);

/// The same as `build_model` for every value of one parameter in [from, to], with from < to. The lifts then
/// hold Variable::parameter. Throws InputError if the base depends on it.
Model build_family(const System& system, std::string_view parameter, const Real& from, const Real& to);

}  // namespace rotcert::core
