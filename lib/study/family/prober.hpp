#pragma once

#include "method/solve.hpp"
#include "study/family/family.hpp"

namespace rotcert::core {

/// What a study of one parameter is asked about.
struct Variation {
  std::string parameter;
  Method method = Method::automatic;
  Lift lift{};
  std::uint64_t accelerate = 1;
  /// How closely values of the parameter are to be told apart.
  Rational width;
};

/// Proves things about single values of the parameter.
class Prober {
 public:
  Prober(System system, Variation variation, Job& job)
      : system_(std::move(system)), variation_(std::move(variation)), job_(job) {}

  struct Probe {
    Value rho;
    /// It has the digits to leave out the value that was compared with, if `rho` does.
    Enclosure enclosure;
    std::shared_ptr<const Witness> witness;
  };

  /// The rotation number of the lift at `at`, plus `shift`. It works until that is exact, or leaves out
  /// `other`, or `allowance` is spent. It aims at `first_width` first, which is quicker where that is enough.
  /// Throws Stopped if the job is, and InputError if a hypothesis fails.
  Probe probe(const Real& at, const Rational& shift, const std::optional<Real>& other, double allowance,
              const std::optional<Rational>& first_width = {});

  /// Throws as `probe` does.
  Problem problem_at(const Real& at, const Rational& shift = 0);
  /// Nothing unless the family's hypotheses are proved between two points.
  std::optional<MapFamily> family(const Real& from, const Real& to);
  [[nodiscard]] Trend trend_of(const std::optional<MapFamily>& family) const {
    return family ? job_.watched([&] { return family->trend(); }) : Trend::unknown;
  }
  /// Theorem 10.2: at least what any lift between `from` and `to` differs from the one in their middle by.
  /// Nothing if that is not a small number.
  [[nodiscard]] std::optional<Rational> shift_for(const MapFamily& family, const Real& from,
                                                  const Real& to) const;
  /// Whether Theorem 21.1 serves for this value, and is worth trying at this allowance.
  [[nodiscard]] bool suits_passages(const Problem& problem, const Real& value, double allowance) const;
  /// Enough for Theorem 21.1, unless the maps stretch very much.
  [[nodiscard]] long bits() const;

  void aim_at(Rational width) { variation_.width = std::move(width); }
  [[nodiscard]] const Rational& width() const { return variation_.width; }
  [[nodiscard]] Job& job() const { return job_; }
  [[nodiscard]] const std::vector<std::string>& assumptions() const { return assumptions_; }

 private:
  [[nodiscard]] Rational finest_width() const;

  System system_;
  Variation variation_;
  Job& job_;
  std::vector<std::string> assumptions_;
};

/// Whether the enclosure, as printed, is proved to leave out the value.
bool leaves_out(const Enclosure& enclosure, const Real& value);

/// The allowances for one probe that a study tries in turn. Without a time limit, and more so without a width,
/// it has to end by itself.
std::vector<double> allowances_for(bool has_width, const Job& job);

/// A short decimal within `tolerance` of `place`.
Rational decimal_near(const Rational& place, const Rational& tolerance);

}  // namespace rotcert::core
