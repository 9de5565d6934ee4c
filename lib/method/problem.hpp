#pragma once

#include "job/job.hpp"
#include "method/proof/proved_enclosure.hpp"

namespace rotcert::core {

/// A model with its lift chosen, ready for the methods.
struct Problem {
  /// `width` is the least that will be asked for. `acceleration` is checked against its limit.
  Problem(Model proved, const Lift& asked, std::uint64_t acceleration, const Rational& width, Job& job);
  /// The same for a result that is shown: with its notes, and compared with the continuous lift.
  static Problem explained(const Model& proved, const Lift& asked, std::uint64_t acceleration,
                           const Rational& width, Job& job);

  /// The value that was asked for, from that of the model's maps, by Lemma 3.1 and Lemma 3.2.
  [[nodiscard]] Value value_of(const ProvedEnclosure& proved) const;

  Model model;
  Lift lift;
  std::uint64_t accelerate;
  /// The mean number of turns by which the model's maps exceed the lift.
  Value excess;
  /// That by which they exceed the continuous lift, where the lift was chosen by default and is another one.
  std::optional<Value> excess_over_continuous;
  std::vector<std::string> notes;
};

/// `build_model` in a job that may be stopped.
Model prove_model(const System& system, Job& job, Folds folds = Folds::refused);

/// Reads a width. Throws InputError unless it is positive and within the limit.
Rational read_width(const Number& width, std::string_view what = "width");

/// Whether 1 - rho is an integrated density of states.
bool has_ids(const Model& model, const Lift& asked, std::uint64_t accelerate);

/// What the reader should know about how the input was understood.
std::vector<std::string> notes_on_reading(const Model& model, const Lift& asked);

/// What an enclosure means for maps whose monotonicity was waived.
std::string note_on_fold(HypothesisError::Status status);
/// For any reason but Stop::done.
std::string note_on_stop(Stop stop);

/// Rounds outward, by at most 1/500 of the width. An exact value is given to within `width`, and to 20 places
/// at least.
Enclosure printed(const Value& value, const Rational& width);

}  // namespace rotcert::core
