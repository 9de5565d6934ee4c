#pragma once

#include "method/solve.hpp"
#include "rotcert/plateau.hpp"
#include "study/plateau/witness.hpp"

namespace rotcert::core {

/// Proves things about single values and spans of the parameter, against the plateau's value.
class Prober {
 public:
  Prober(const System& system, const PlateauOptions& options, Job& job)
      : system_(system), options_(options), job_(job) {}

  struct Probe {
    Value rho;
    Enclosure enclosure;
    std::shared_ptr<const Witness> witness;
  };

  /// The rotation number of the lift at `at`, plus `shift`. It works until that is exact, or leaves out
  /// `other`, or `allowance` is spent. Throws Stopped if the job is, and InputError if a hypothesis fails.
  Probe probe(const Real& at, const Rational& shift, const std::optional<Real>& other, double allowance);

  /// From a point at which the rotation number is `value`, on to another: a proof that it is so all the way.
  std::optional<SpanProof> bridge(const SideProof& start, const SideProof& end, const Real& value,
                                  double allowance);

  /// Whether the family's hypotheses are proved between two points.
  [[nodiscard]] bool is_open(const Real& from, const Real& to) const;
  [[nodiscard]] const std::vector<std::string>& assumptions() const { return assumptions_; }

 private:
  const System& system_;
  const PlateauOptions& options_;
  Job& job_;
  std::vector<std::string> assumptions_;
};

/// Whether the enclosure, as printed, is proved to leave out the value.
bool leaves_out(const Enclosure& enclosure, const Real& value);

}  // namespace rotcert::core
