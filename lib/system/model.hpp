#pragma once

#include <stdexcept>
#include "rotcert/error.hpp"
#include "system/base.hpp"
#include "system/fibre.hpp"
#include "system/hypotheses.hpp"
#include "system/identity.hpp"

namespace rotcert::core {

/// A lift in x and the base's variables that satisfies the hypotheses.
struct FibreMap {
  Expr lift;
  /// Nothing unless the lift is proved monotone and its displacement bounded.
  std::optional<LiftBounds> bounds;

  /// Every method that counts needs these, so none can run on a map that lacks them.
  [[nodiscard]] const LiftBounds& lift_bounds() const {
    if (!bounds)
      throw std::logic_error("a method that counts was given a map that is not monotone and bounded");
    return *bounds;
  }
  [[nodiscard]] FibreMap shifted(const Rational& turns) const;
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
  Unwrapping unwrapping;
  /// How the input was understood.
  std::vector<std::string> notes;
  /// On a continuous base, the claims that must be proved again before a map is used at one point.
  std::vector<Claim> open_conditions;
  std::vector<std::string> assumptions;
  /// The parameters, for numbers that are typed beside the system.
  Scope parameters;
  /// What closed forms may be written in, best first.
  std::vector<NamedConstant> names;
  /// Why the maps are not proved monotone, if they are not. Only a corrector or their envelopes can then bound
  /// their averages.
  std::optional<HypothesisError> fold;
  Identity identity;
};

/// Whether the lift is the same at almost every base point, by its form.
bool is_unforced(const Model& model);

/// Whether every map is monotone and has lift bounds.
bool has_lift_bounds(const Model& model);

enum class Folds { refused, allowed_under_noise, allowed };

/// Throws InputError or HypothesisError.
Model build_model(const System& system, Folds folds = Folds::refused);

/// The map at one point of a continuous base, in x alone, with its hypotheses proved at that point.
FibreMap map_at(const Description& description, const Model& model, std::span<const Real> point);

/// The same as `build_model` for every value of one parameter in [from, to], with from < to. The lifts then
/// hold Variable::parameter. Throws InputError if the base depends on it.
Model build_family(const System& system, std::string_view parameter, const Real& from, const Real& to);

}  // namespace rotcert::core
