#include "system/prover.hpp"

#include <deque>

#include "arithmetic/elementary.hpp"
#include "formula/evaluate.hpp"
#include "formula/pieces.hpp"
#include "formula/transform.hpp"

namespace rotcert::core {
namespace {

using Status = Finding::Status;

// Effort is counted in atoms evaluated, so that a finding does not depend on the machine.
constexpr long quick_effort = 2'000;
constexpr long full_effort = 600'000;
constexpr long sliver_bits = 80;
constexpr int deepest_cut = 240;

template <Scalar T>
std::vector<Interval<T>> intervals_of(const Box& box) {
  std::vector<Interval<T>> values(variable_count);
  for (const Span& span : box) {
    values[index_of(span.variable)] =
        hull(Evaluate<T>::over(span.from.expr(), {}), Evaluate<T>::over(span.to.expr(), {}));
  }
  return values;
}

// The simplest fraction near the middle, because extremes tend to lie at simple fractions.
Real middle_of(const Span& span) {
  const Rational low = dyadic_between(span.from, span.to, 0.3);
  const Rational high = dyadic_between(span.from, span.to, 0.7);
  return simplest_between(low, high);
}

template <Scalar T>
bool is_continuous(const Expr& expr, std::span<const Interval<T>> box) {
  const auto has_pole = [&](const Expr& sum) {
    return std::ranges::any_of(sum.terms(), [&](const Term& term) {
      return std::ranges::any_of(term.monomial, [&](const Factor& factor) {
        return factor.power < 0 && zero_in(Evaluate<T>::over(from_atom(factor.atom), box));
      });
    });
  };
  const auto breaks = [&](const Atom& atom) {
    const auto argument = [&](std::size_t i) { return Evaluate<T>::over(atom.arguments[i], box); };
    if (std::ranges::any_of(atom.arguments, has_pole)) return true;
    if (atom.op == Op::step) return !singleton(Elementary<T>::step(argument(0)));
    if (is_switch(atom.op)) return !singleton(Elementary<T>::floor(argument(0)));
    if (atom.op == Op::log || (atom.op == Op::power && argument(1).lower() <= 0))
      return argument(0).lower() <= 0;
    return atom.op == Op::angle && zero_in(argument(0)) && zero_in(argument(1));
  };
  return !has_pole(expr) && !any_atom(expr, breaks);
}

// Such points may be a null set, so a failure there refutes nothing.
template <Scalar T>
bool is_on_jump_of_base(const Expr& expr, std::span<const Interval<T>> point) {
  return any_atom(expr, [&](const Atom& atom) {
    if (!is_switch(atom.op) || atom.depends_on(Variable::x) || atom.depends_on(Variable::parameter))
      return false;
    const Interval<T> argument = Evaluate<T>::over(atom.arguments.front(), point);
    return zero_in(atom.op == Op::step ? argument : argument - Elementary<T>::floor(argument));
  });
}

template <Scalar T>
bool surely_holds(const Interval<T>& value, Relation relation) {
  if (relation == Relation::not_zero) return !zero_in(value);
  return relation == Relation::positive ? value.lower() > 0 : value.lower() >= 0;
}

template <Scalar T>
bool surely_fails(const Interval<T>& value, Relation relation) {
  if (relation == Relation::not_zero) return value.lower() == 0 && value.upper() == 0;
  return relation == Relation::positive ? value.upper() <= 0 : value.upper() < 0;
}

// Branch and bound. A subject that is monotone in a variable is replaced by its exact restriction to the worse
// face, which is what proves inequalities that are attained.
class Search {
 public:
  explicit Search(long& effort) : effort_(effort) {}

  Finding run(const Expr& subject, Relation relation, const Box& box) {
    open_.push_back({cleared_of_denominators(subject), relation, box, {}, 0});
    while (!open_.empty() && finding_.status != Status::refuted) {
      const Task task = std::move(open_.front());
      open_.pop_front();
      if (effort_ < 0) return {Status::undecided, witness_of(task)};
      effort_ -= static_cast<long>(task.subject.summary().size) + 4;
      with_precision(96 + task.depth + coefficient_bits(task.subject),
                     [&]<Scalar T>(Precision<T>) { examine<T>(task); });
    }
    return finding_;
  }

 private:
  struct Task {
    Expr subject;
    Relation relation;
    Box box;
    std::vector<Coordinate> fixed;
    int depth;
  };

  static long coefficient_bits(const Expr& expr) {
    long bits = 0;
    for (const Term& term : expr.terms()) bits = std::max(bits, bit_size(term.coefficient));
    return bits;
  }

  static std::vector<Coordinate> witness_of(const Task& task) {
    std::vector<Coordinate> witness = task.fixed;
    for (const Span& span : task.box) witness.push_back({span.variable, middle_of(span)});
    return witness;
  }

  const Expr& slope_of(const Expr& subject, Variable variable) {
    auto& known = slopes_[variable];
    auto found = known.find(subject);
    if (found == known.end()) found = known.emplace(subject, derivative(subject, variable)).first;
    return found->second;
  }

  template <Scalar T>
  void examine(const Task& task) {
    if (task.subject.is_constant()) {
      const auto sign = Real(task.subject).sign();
      if (!sign || !satisfies(*sign, task.relation))
        finding_ = {sign ? Status::refuted : Status::undecided, witness_of(task)};
      return;
    }
    const std::vector<Interval<T>> box = intervals_of<T>(task.box);
    if (surely_holds(Evaluate<T>::over(task.subject, box), task.relation)) return;
    const std::vector<Coordinate> witness = witness_of(task);
    std::vector<Interval<T>> centre(variable_count);
    for (const Coordinate& at : witness) centre[index_of(at.variable)] = Evaluate<T>::over(at.value.expr(), {});
    const Interval<T> sample = Evaluate<T>::over(task.subject, centre);
    if (surely_fails(sample, task.relation) && !is_on_jump_of_base<T>(task.subject, centre)) {
      finding_ = {Status::refuted, witness};
    } else if (!is_continuous<T>(task.subject, box) || !use_slopes<T>(task, box, centre, sample)) {
      bisect(task);
    }
  }

  // For a subject that is continuous on the box. Returns whether the task is settled or replaced.
  template <Scalar T>
  bool use_slopes(Task task, std::span<const Interval<T>> box, std::span<const Interval<T>> centre,
                  const Interval<T>& sample) {
    if (task.relation == Relation::not_zero) {
      task.relation = Relation::positive;
      if (sample.upper() < 0) task.subject = -task.subject;
      open_.push_front(std::move(task));
      return true;
    }
    Interval<T> mean_value_form = sample;
    for (auto span = task.box.begin(); span != task.box.end(); ++span) {
      if (!task.subject.depends_on(span->variable)) continue;
      const Interval<T> slope = Evaluate<T>::over(slope_of(task.subject, span->variable), box);
      if (slope.lower() >= 0 || slope.upper() <= 0) {
        const Coordinate face{span->variable, slope.lower() >= 0 ? span->from : span->to};
        task.subject = cleared_of_denominators(substitute(task.subject, face.variable, face.value.expr()));
        task.fixed.push_back(face);
        task.box.erase(span);
        open_.push_front(std::move(task));
        return true;
      }
      mean_value_form += slope * (box[index_of(span->variable)] - centre[index_of(span->variable)]);
    }
    return surely_holds(mean_value_form, task.relation);
  }

  void bisect(const Task& task) {
    if (task.depth >= deepest_cut) {
      finding_ = {Status::undecided, witness_of(task)};
      return;
    }
    auto axis = static_cast<std::size_t>(task.depth) % task.box.size();
    while (!task.subject.depends_on(task.box[axis].variable)) axis = (axis + 1) % task.box.size();
    auto [left, right] = halves_of(task.box, axis);
    open_.push_back({task.subject, task.relation, std::move(left), task.fixed, task.depth + 1});
    open_.push_back({task.subject, task.relation, std::move(right), task.fixed, task.depth + 1});
  }

  long& effort_;
  std::deque<Task> open_;
  std::map<Variable, std::map<Expr, Expr, FormOrder>> slopes_;
  Finding finding_;
};

bool vanishes_on_null_set(const Expr& expr) {
  if (expr.depends_on(Variable::x) || expr.depends_on(Variable::parameter)) return false;
  if (has_null_level_sets(expr)) return true;
  return expr.terms().size() == 1 &&
         std::ranges::all_of(expr.terms().front().monomial, [](const Factor& factor) {
           const Atom& atom = *factor.atom;
           if (atom.op == Op::abs || atom.op == Op::sqrt) return vanishes_on_null_set(atom.arguments.front());
           const Expr alone = from_atom(factor.atom);
           return atom.is_constant() ? Real(alone).sign().value_or(0) != 0 : has_null_level_sets(alone);
         });
}

Finding search(const Claim& claim, const Box& box, long& effort) {
  const bool spared =
      claim.spares_null_sets && claim.relation != Relation::not_negative && vanishes_on_null_set(claim.subject);
  if (spared && claim.relation == Relation::not_zero) return {};
  return Search(effort).run(claim.subject, spared ? Relation::not_negative : claim.relation, box);
}

// Cuts the spans from `axis` on at the subject's jumps, and searches each piece.
Finding prove_by_pieces(const Claim& claim, const Box& box, std::size_t axis, long& effort) {
  if (axis == box.size()) return search(claim, box, effort);
  const Span& span = box[axis];
  const bool in_base = span.variable != Variable::x && span.variable != Variable::parameter;
  const bool spares_points = in_base || (span.variable == Variable::x && claim.spares_some_x);
  Finding worst;
  const auto include = [&](const Expr& subject, const Box& part, std::size_t next_axis,
                           std::optional<Real> at) {
    Claim restricted = claim;
    restricted.subject = at ? substitute(subject, span.variable, at->expr()) : subject;
    Finding finding =
        worst.status == Status::refuted ? Finding{} : prove_by_pieces(restricted, part, next_axis, effort);
    if (at) finding.witness.push_back({span.variable, *at});
    if (finding.status == Status::refuted ||
        (finding.status == Status::undecided && worst.status == Status::proved)) {
      worst = std::move(finding);
    }
  };
  Box face = box;
  face.erase(face.begin() + static_cast<std::ptrdiff_t>(axis));
  const bool jumps = has_switch_in(claim.subject, span.variable);
  for (const Piece& piece : spares_points
                                ? split_at_jumps(claim.subject, span.variable, span.from, span.to, sliver_bits)
                                : split_at_affine_jumps(claim.subject, span.variable, span.from, span.to)) {
    Box part = box;
    part[axis] = {span.variable, piece.from, piece.to};
    include(piece.expr, part, axis + 1, std::nullopt);
    if (jumps && !spares_points) include(claim.subject, face, axis, piece.from);
  }
  if (jumps && span.variable == Variable::parameter) include(claim.subject, face, axis, span.to);
  return worst;
}

}  // namespace

Finding prove(const Claim& claim, const Box& box) {
  long effort = quick_effort;
  Finding quick = search(claim, box, effort);
  // A guard may hide a zero that the pieces will show to be harmless.
  const bool final_refusal = quick.status == Status::refuted && !claim.spares_null_sets;
  if (quick.status == Status::proved || final_refusal) return quick;
  effort = full_effort;
  Finding finding = prove_by_pieces(claim, box, 0, effort);
  if (finding.status != Status::refuted || claim.relation == Relation::not_negative) return finding;
  // A piece is searched with its ends, where a zero refutes nothing if it is only approached or lies on a jump.
  Expr value = claim.subject;
  Box point;
  for (const Coordinate& at : finding.witness) {
    value = substitute(value, at.variable, at.value.expr());
    point.push_back({at.variable, at.value, at.value});
  }
  const bool is_attained = !value.is_constant() || !satisfies(Real(value).sign().value_or(0), claim.relation);
  if (is_attained && !is_on_jump_of_base<Float128>(claim.subject, intervals_of<Float128>(point)))
    return finding;
  const Finding weaker = claim.relation == Relation::positive ? prove({claim.subject}, box) : Finding{};
  return weaker.status == Status::refuted ? weaker : Finding{Status::undecided, finding.witness};
}

std::optional<Range> range_over(const Expr& expr, const Box& box, long bits) {
  return with_precision(
      bits, [&]<Scalar T>(Precision<T>) { return to_range(Evaluate<T>::over(expr, intervals_of<T>(box))); });
}

std::pair<Box, Box> halves_of(const Box& box, std::size_t axis) {
  std::pair<Box, Box> halves{box, box};
  halves.first[axis].to = halves.second[axis].from = middle_of(box[axis]);
  return halves;
}

}  // namespace rotcert::core
