#pragma once

#include "generator.hpp"
#include "rotcert/system.hpp"

namespace rotcert::test {

/// Keys with their values, which are strings or lists as both TOML and JSON write them.
using Table = std::vector<std::pair<std::string, std::string>>;

std::string in_quotes(const std::string& formula);
std::string list_of(const std::vector<std::string>& items);

/// Its variables stay in [0, 1].
struct Base {
  enum class Kind {
    none,
    periodic,
    iid,
    markov,
    uniform,
    expanding,
    rotation,
    exchange,
    torus,
    substitution,
    skew
  };

  [[nodiscard]] bool is_finite() const { return !states.empty(); }
  [[nodiscard]] Generator generator(Random& random) const;

  Kind kind = Kind::none;
  Table keys{};
  Generator::Names variables{"w"};
  /// The values of w on a finite base, and their stationary law. One map has one state.
  std::vector<Fraction> states{};
  std::vector<Fraction> law{};
  /// The upper ends of the pieces of a rotation or an exchange.
  std::vector<std::string> piece_ends{};
};

Base base_of(Base::Kind kind, Random& random);
/// Up to the torus.
Base random_base(Random& random);
/// Of every kind, for the tests that need no orbit of the base.
Base any_base(Random& random);

struct SystemText {
  Base base;
  Table fibre;
  Table parameters{};

  [[nodiscard]] std::string toml() const;
  /// As a certificate holds it.
  [[nodiscard]] std::string json() const;
  [[nodiscard]] System read() const { return System::from_toml(toml()); }
};

Table formula_fibre(const std::string& map, const std::string& period = "1");
Table arnold_fibre(const std::string& alpha, const std::string& beta);
Table matrix_fibre(const std::string& a, const std::string& b, const std::string& c, const std::string& d);
Table schroedinger_fibre(const std::string& energy, const std::string& potential);
/// The broken line through (0, first) and (corner, second).
Table linear_fibre(const std::string& first, const std::string& corner, const std::string& second);

struct Fibre {
  Table keys;
  /// One of its lifts on [0, 1), for the oracle.
  std::string lift;
};

/// Of any kind. It is valid by construction if `coefficient` is a pattern for values in [-1, 1], and `term`,
/// which is added to a formula, is one that does not depend on x.
Fibre random_fibre(Random& random, Generator& generator, std::string_view coefficient = "{unit@w}",
                   std::string_view term = "{unit@w}/2");

/// Every map takes 0 to a whole number, so the rotation number is the mean of those.
struct LockedSystem {
  SystemText system;
  /// F(0) in each state of a finite base, or once for a continuous one: for the lift in use, and as typed.
  std::vector<int> turns;
  std::vector<int> typed_turns;
  /// A wrapper that is not one in every state may be refused.
  bool must_be_accepted = true;
};

/// `term` is added to the map, which then becomes the {f} of the pattern `disguise`.
LockedSystem locked_system(Random& random, const Base& base, std::string_view disguise = "{same}",
                           const std::string& term = "");
/// The same under a wrapper, whose modulus may be the period in some states only. The base is finite.
LockedSystem wrapped_system(Random& random, const Base& base);

/// Over the states of a finite base; the one value on a continuous base.
Fraction mean_of(const std::vector<int>& turns, const Base& base);

}  // namespace rotcert::test
