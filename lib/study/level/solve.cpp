#include "rotcert/solve.hpp"

#include <fmt/core.h>

#include "arithmetic/decimal.hpp"
#include "method/kept_proof.hpp"
#include "study/family/tongue.hpp"
#include "study/level/approach.hpp"
#include "study/level/question.hpp"
#include "study/level/range.hpp"

namespace rotcert::core {
namespace {

constexpr long default_level_digits = 9;

// Items 3 and 5 of the certificate's `level`.
struct Ends {
  Bounds<Real> left;
  Bounds<Real> right;
  bool is_empty = false;
};

Ends ends_of(const LevelWitness& witness) {
  const Real least = witness.left.spans.empty() ? witness.from : witness.left.spans.back().to;
  const Real most = witness.right.spans.empty() ? witness.to : witness.right.spans.back().to;
  const auto& first = witness.left.crossing;
  const auto& last = witness.right.crossing;
  return {{{least}, {first ? first->last.at : most}},
          {{last ? last->first.at : least}, {most}},
          !witness.left.spans.empty() && least == witness.to};
}

// Rounds outward, but leaves a decimal end as it is.
Enclosure enclosure_of(const Bounds<Real>& end, const Rational& width) {
  insist(!is_surely_less(end.upper.value, end.lower.value), "the bounds of an end cross");
  const long places = places_for(std::min(width, Rational(1)));
  const long bits = 4 * places + 16;
  return to_enclosure({end.lower.value.enclose(bits).lower, end.upper.value.enclose(bits).upper}, places);
}

class Solver {
 public:
  Solver(const Question& question, const SolveOptions& options, Job& job)
      : question_(question),
        options_(options),
        job_(job),
        prober_(question.system,
                {options.parameter, options.method, options.lift, options.accelerate,
                 options.width ? read_width(*options.width) : power_of(10, -default_level_digits)},
                job),
        range_(question.between
                   ? given_range(prober_, question.between->lower.value, question.between->upper.value)
                   : monotone_range(prober_, question.start)),
        points_(prober_, question.value, {{range_.from}, {range_.to}}),
        left_(points_, range_.from, range_.to, range_.trend),
        right_(points_, range_.to, range_.from, reversed(range_.trend)) {}

  void run(Solved& result) {
    job_.allow_stop();
    try {
      for (const double allowance : allowances_for(options_.width.has_value(), job_)) {
        if (search(allowance)) break;
      }
      if (!options_.width && is_done()) tell_ends_apart();
      if (options_.width && !is_done()) result.stop = Stop::out_of_reach;
    } catch (const Stopped& stopped) {
      result.stop = stopped.reason;
    }
    auto witness = std::make_shared<const LevelWitness>(proved());
    result.set = set_of(*witness);
    result.assumptions = prober_.assumptions();
    explain(*witness, result);
    result.proof = std::make_shared<const Proof>(Proof{question_.system, std::move(witness)});
  }

 private:
  static Trend reversed(Trend trend) {
    return trend == Trend::unknown ? trend : trend == Trend::rising ? Trend::falling : Trend::rising;
  }

  bool search(double allowance) {
    points_.allow(allowance);
    left_.advance(question_.start, right_.reached());
    if (!ends_of(proved()).is_empty) right_.advance(question_.start, left_.reached());
    return is_done();
  }

  // A tongue that is thinner than the default width is measured to three digits, if it is not too thin to find.
  void tell_ends_apart() {
    const LevelWitness witness = proved();
    const Ends ends = ends_of(witness);
    const Rational width = prober_.width();
    if (ends.is_empty || range_.trend == Trend::unknown || !witness.left.crossing ||
        !prober_.suits_passages(prober_.problem_at(ends.left.lower.value), question_.value,
                                points_.allowance()))
      return;
    const Rational from = points_.place_of(ends.left.lower.value);
    const Rational to = points_.place_of(ends.right.upper.value);
    constexpr int least_widths = 4000;
    if (to - from > least_widths * width || witness.left.spans.empty() || witness.right.spans.empty()) return;
    for (const long digits : {2, 4, 8}) {
      prober_.aim_at(power_of(width, digits));
      TongueEstimator tongue(prober_, question_.value);
      const Rational centre = tongue.centre(from, to);
      const Rational length =
          tongue.edge(centre, to).value_or(centre) - tongue.edge(centre, from).value_or(centre);
      if (length <= prober_.width()) continue;
      prober_.aim_at(power_of(10, decimal_exponent(length / least_widths)));
      search(points_.allowance());
      return;
    }
    prober_.aim_at(width);
  }

  [[nodiscard]] LevelWitness proved() const {
    LevelWitness witness{range_.from, range_.to, left_.proved(range_.is_continuous),
                         right_.proved(range_.is_continuous),
                         printed(exactly(question_.value, 0), prober_.width())};
    // Spans that meet are one cover of the range.
    std::vector<LevelSpan>& after = witness.right.spans;
    if (after.empty() || after.back().to != ends_of(witness).left.lower.value) return witness;
    for (; !after.empty(); after.pop_back())
      witness.left.spans.push_back(
          {after.size() > 1 ? after[after.size() - 2].to : range_.to, after.back().point});
    return witness;
  }

  [[nodiscard]] LevelSet set_of(const LevelWitness& witness) const {
    const Ends ends = ends_of(witness);
    LevelSet set{Taken::never,
                 {},
                 {},
                 false,
                 range_.trend != Trend::unknown,
                 to_exact_text(range_.from),
                 to_exact_text(range_.to)};
    if (ends.is_empty) return set;
    set.taken = witness.left.crossing ? Taken::yes : Taken::undecided;
    set.left = enclosure_of(ends.left, prober_.width());
    set.right = enclosure_of(ends.right, prober_.width());
    set.locked = set.taken == Taken::yes && to_range(*set.left).upper.value < to_range(*set.right).lower.value;
    return set;
  }

  [[nodiscard]] bool is_done() const {
    const LevelSet set = set_of(proved());
    return !set.left ||
           std::max(width_of(to_range(*set.left)), width_of(to_range(*set.right))) <= prober_.width();
  }

  void explain(const LevelWitness& witness, Solved& result) const {
    std::vector<std::string>& notes = result.notes;
    const LevelSet& set = result.set;
    const auto meets_end = [](const LevelEnd& end, const Real& at) {
      return end.crossing && end.crossing->first.at == at && end.crossing->last.at == at;
    };
    if (meets_end(witness.left, range_.from) || meets_end(witness.right, range_.to))
      notes.emplace_back("The value is taken at an end of the range, and may go on being taken beyond it.");
    if (range_.is_cut_short) {
      notes.emplace_back(
          "The range ends where the hypotheses are not proved, or the lift or a coefficient jumps. Nothing "
          "is said of parameters beyond it.");
    }
    if (set.locked && !set.connected)
      notes.emplace_back(
          "The maps are not proved monotone in the parameter, so between the two ends the rotation number may "
          "have other values too.");
    if (set.taken == Taken::undecided && !range_.is_continuous)
      notes.emplace_back("The maps are not proved continuous, so the rotation number may jump over the value.");
    if (result.stop != Stop::done) notes.push_back(note_on_stop(result.stop));
    if (!is_done() && (result.stop == Stop::done || result.stop == Stop::out_of_reach))
      notes.emplace_back(
          "Nearer to the ends the rotation number could not be told from the value; a time limit allows more "
          "work.");
  }

  const Question& question_;
  const SolveOptions& options_;
  Job& job_;
  Prober prober_;
  FamilyRange range_;
  LevelPoints points_;
  Approach left_;
  Approach right_;
};

Solved solved(const System& system, const SolveOptions& options, Job& job) {
  const Question question(system, options, job);
  Solved result;
  result.parameter = options.parameter;
  result.value = question.value_text;
  result.ids = question.ids_text;
  result.lift = question.lift;
  result.accelerate = options.accelerate;
  result.notes = question.notes;
  Solver(question, options, job).run(result);
  result.seconds = job.seconds();
  return result;
}

}  // namespace
}  // namespace rotcert::core

namespace rotcert {

Solved solve(const System& system, const SolveOptions& options) {
  core::Job job(options.control);
  Solved result;
  job.run([&] { result = core::solved(system, options, job); });
  return result;
}

}  // namespace rotcert
