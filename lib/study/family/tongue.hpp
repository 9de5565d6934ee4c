#pragma once

#include "study/family/prober.hpp"

namespace rotcert::core {

/// Estimates, in floating point, where the tongue of a fraction ends, for one map or a periodic base. It only
/// proposes points to a Prober. Each member throws as the prober does.
class TongueEstimator {
 public:
  TongueEstimator(Prober& prober, Real value) : prober_(prober), value_(std::move(value)) {}

  /// A parameter in the tongue, between two on opposite sides of it.
  Rational centre(const Rational& from, const Rational& to);
  /// The first edge on the way from a parameter in the tongue to `limit`, if there is one.
  std::optional<Rational> edge(const Rational& inside, const Rational& limit);

 private:
  Rational lead(const Rational& at, std::optional<Round> extreme);
  Rational root(const Rational& from, const Rational& to, std::optional<Round> extreme);
  [[nodiscard]] Rational tolerance() const { return prober_.width() / 64; }

  Prober& prober_;
  Real value_;
  std::map<std::pair<Rational, std::optional<Round>>, Rational> leads_;
};

}  // namespace rotcert::core
