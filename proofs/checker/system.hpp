#pragma once

#include "base.hpp"
#include "field.hpp"
#include "matrix.hpp"
#include "prover.hpp"

namespace rotcert::checker {

/// No map may move a point by 2^this turns, nor any orbit be longer than this. Counts then fit in 64 bits.
inline constexpr long turns_log2 = 21;
inline constexpr std::int64_t most_steps = std::int64_t{1} << 41U;

/// Proves hypotheses. One that is undecided is let pass, and noted, only if the certificate assumes it.
struct Hypotheses {
  std::set<std::string> assumable;
  std::set<std::string> assumed{};

  /// `involved` are the variables that the statement is about. One about the parameter of a plateau is never
  /// assumed: true for almost every w at each value, it could still hide a pole that the parameter crosses.
  void demand(const std::string& name, Verdict verdict, const std::string& statement, Variables involved = 0);
  /// The claim involves its own variables too. Returns whether it is proved.
  bool demand(const std::string& name, const Inequality& claim, const Box& box, const std::string& statement,
              Variables involved = 0);
  /// Little work is spent on what may be assumed.
  [[nodiscard]] Effort effort_for(const std::string& name, Variables involved) const;
};

/// What is known of the maps. Each kind implies those before it.
enum class Regularity {
  /// The displacement has a finite variance: (2) of section 16.
  finite_variance,
  /// No map decreases.
  monotone,
  /// |F(0)| <= 2^turns_log2, as the maps were typed.
  bounded,
};

/// For almost every w, each map, read for x in [0, 1) and extended by degree one, is defined and has the
/// `regularity`. That holds for each value of a free parameter.
struct System {
  Scope parameters;
  Base base;
  /// One for each value of a finite law, or one in the coordinates of a product.
  std::vector<Expr> maps;
  /// The support of the base's law, and the span of the free parameter if there is one.
  Box box;
  /// How the maps come from the fibre as typed.
  enum class Form { given, unwrapped, standard, followed };
  Form form = Form::given;
  /// For a `matrix` fibre, the matrix of each map.
  std::vector<Matrix> matrices{};
  /// For a `matrix` or `schroedinger` fibre, the matrix whose action each map lifts, but for `shift`.
  std::vector<Matrix> actions{};
  /// The parameter of a plateau, and those that are typed in terms of it.
  std::set<std::string> varying{};
  /// What a side of a plateau has added to each map.
  Expr shift{};
  Regularity regularity = Regularity::bounded;
  /// Whether the kind of fibre has only lifts that are continuous in x.
  bool is_continuous_by_kind = false;
  /// What a `formula` calls x.
  std::string variable = "x";
  /// Whether a map may differ by whole turns from the formula inside its wrapper.
  bool has_turns_taken_out = false;
  /// Whether a wrapped map is taken as it stands, though it may jump at a place that is not known.
  bool keeps_hidden_jumps = false;

  [[nodiscard]] bool is_monotone() const { return regularity >= Regularity::monotone; }
};

/// A parameter that takes every value of a closed span, which may be one point, in place of the one typed.
struct Setting {
  std::string name;
  Expr from;
  Expr to;
};

/// Throws a Rejection unless the maps have at least this regularity.
System read_system(const Field& description, Hypotheses& hypotheses, const std::optional<Setting>& setting = {},
                   Regularity least = Regularity::bounded);
/// The parameters, with this one free. A constant that is read with them cannot depend on it.
Scope parameters_with_free(const Field& description, const std::string& name);
Base read_base(const Field& table, const Scope& scope, Hypotheses& hypotheses);
Base read_substitution(const Field& table, const Scope& scope);
/// Adds the map that `table` describes to the system.
void read_fibre(const Field& table, const Scope& scope, Hypotheses& hypotheses, System& system);
/// Demands `degree-one` of the formula of a map, which is defined where `domain` holds, and `monotone` if the
/// system is to be so. A `slope`, if given, equals the derivative of the map at almost every x.
void demand_circle_map(const Expr& map, const std::vector<Inequality>& domain, bool is_domain_in_x_proved,
                       const System& system, Hypotheses& hypotheses, const std::optional<Expr>& slope = {});
/// Proves the bound on the displacement that the system's regularity asks of its last map. It raises the
/// regularity to `bounded` where that is needed or plainly holds.
void demand_small_displacement(System& system);
/// A key that is not understood might have changed the meaning, so it is refused.
void allow_keys(const Field& table, const std::set<std::string>& keys);

}  // namespace rotcert::checker
