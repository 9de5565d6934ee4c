// Theorem 6.1. Let T round each map down to the marks j / N, and let V(s, j + N) = V(s, j) + 1 not decrease in
// j. Then
//     min over states s and marks j of  E[V(next state, T(j))] - V(s, j)  <=  rho.
// With the maps rounded up, the maximum is the upper bound.
#include <algorithm>
#include <bit>

#include "additive.hpp"
#include "goal.hpp"
#include "lift_bounds.hpp"
#include "noise.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

__extension__ using Wide = __int128;

constexpr long sum_bits = 128;
constexpr long map_bits = 62;
constexpr int exact_level = 4;
constexpr int finest_level = 8;
constexpr std::int64_t marks_in_task = 64;
// With these limits, a sum of values over the noise marks is under 2^125.
constexpr std::int64_t most_marks = std::int64_t{1} << 32U;
constexpr std::int64_t most_noise_marks = std::int64_t{1} << 39U;
constexpr std::int64_t most_scale_bits = 61;

constexpr long bits_at(int level) { return map_bits + 16 * level; }

Interval exactly(Wide value) {
  Rational whole;
  fmpz_set_signed_uiui(fmpq_numref(whole.raw()), static_cast<ulong>(value >> 64), static_cast<ulong>(value));
  Float point;
  arf_set_fmpz(point.raw(), whole.numerator());
  return {point, point};
}

// V, in units of 1 / turn.
struct Values {
  std::vector<std::vector<Wide>> rows{};
  Wide turn = 1;

  [[nodiscard]] Wide at(std::size_t state, std::int64_t mark) const {
    const std::vector<Wide>& row = rows[state];
    return row[static_cast<std::size_t>(mark) % row.size()] + (mark >> std::countr_zero(row.size())) * turn;
  }
};

Values read_values(const Field& field, std::size_t states, std::int64_t marks, std::int64_t scale_bits) {
  Values values{{}, Wide{1} << scale_bits};
  for (const Field& rises : field.items(states)) {
    if (std::ssize(rises) != marks) rises.fail("a value for each mark");
    std::vector<Wide>& row = values.rows.emplace_back(1, rises.item(0).integer(-largest_count, largest_count));
    while (row.size() < rises.size())
      row.push_back(row.back() + rises.item(row.size()).integer(0, largest_count));
    if (row.back() - row.front() > values.turn) rises.fail("values that rise by at most one turn");
  }
  return values;
}

// The mean of V(0, j + i) over `size` values of i from `first`, rounded towards that side.
Values means_over_noise(const Values& values, std::int64_t first, std::int64_t size, Side side) {
  Values means{{{}}, values.turn};
  Wide total = 0;
  for (std::int64_t i = first; i < first + size; ++i, spend(1)) total += values.at(0, i);
  for (std::int64_t j = first; j < first + std::ssize(values.rows[0]); ++j) {
    means.rows[0].push_back(total / size - (total % size * inward(side) < 0 ? inward(side) : 0));
    total += values.at(0, j + size) - values.at(0, j);
  }
  return means;
}

// Noise marks stand for an amount that is drawn afresh at each step, and is uniform.
Uniform uniform_law_of(const Noise& noise, const Field& noise_marks) {
  const std::string demand = "null, as the noise is not uniform";
  return noise.match([&](const FiniteNoise&) -> Uniform { noise_marks.fail(demand); },
                     [](const ContinuousNoise& continuous) { return continuous.law; },
                     [&](const Markov&) -> Uniform { noise_marks.fail(demand); },
                     [&](const Expanding&) -> Uniform { noise_marks.fail(demand); });
}

class ChainProof {
 public:
  ChainProof(const Field& witness, const System& system, const Goal& goal)
      : goal_(goal), maps_(system.maps), marks_(witness["marks"].integer(1, most_marks)) {
    const Noise noise = noise_of(system.base);
    if (!std::has_single_bit(static_cast<std::uint64_t>(marks_))) witness["marks"].fail("a power of two");
    chain_ = finite_chain(noise, witness, sum_bits);
    const std::int64_t scale_bits = witness["scale_bits"].integer(0, most_scale_bits);
    for (const Side side : both_sides) {
      after_[side] = before_[side] = read_values(witness[name_of(side)], chain_.states, marks_, scale_bits);
      if (goal.needs(side))
        target_[side] = enclose(goal.enough(side) * Rational(2).power(scale_bits), map_bits);
    }
    if (const Field noise_marks = witness["window"]; !noise_marks.is_null())
      take_out_noise(uniform_law_of(noise, noise_marks), noise_marks);
    for (const Expr& map : maps_) lift_bounds_.push_back(lift_bounds_of(map, system));
    if (chain_.cells) {
      const auto& [whole, count] = *chain_.cells;
      start_ = enclose(whole.from, sum_bits);
      cell_length_ = enclose((whole.to - whole.from) / count, sum_bits);
    }
  }

  void run() const {
    const std::int64_t parts = (marks_ + marks_in_task - 1) / marks_in_task;
    const std::size_t images = chain_.cells ? static_cast<std::size_t>(chain_.cells->count) : maps_.size();
    const double work =
        static_cast<double>(marks_) * static_cast<double>(images * Evaluator(maps_[0], map_bits).cost() +
                                                          4 * chain_.states * chain_.edges_from(0).size());
    Stage(chain_.states * static_cast<std::size_t>(parts), work).run_in_parallel([&](std::size_t task) {
      const std::vector<Edge> edges = chain_.edges_from(task % chain_.states);
      std::map<std::size_t, Evaluator> evaluators;
      const std::int64_t first = static_cast<std::int64_t>(task / chain_.states) * marks_in_task;
      for (std::int64_t mark = first; mark < std::min(marks_, first + marks_in_task); ++mark)
        prove_gains(task % chain_.states, mark, edges, evaluators);
    });
  }

 private:
  // Lemma 6.3. Here F_w = G + a uniform amount from [0, rise]. In law, that amount is at least a mark drawn
  // evenly from 0, ..., lower - 1 if lower <= N rise, and at most one from 1, ..., upper if upper >= N rise.
  void take_out_noise(const Uniform& law, const Field& noise_marks) {
    const auto [least, rise] = additive_noise(maps_[0], law);
    maps_[0] = least;
    const Expr spread = rise * marks_;
    const Bounds<std::int64_t> size{noise_marks.items(2)[0].integer(0, most_noise_marks),
                                    noise_marks.item(1).integer(1, most_noise_marks)};
    require(check_order(apply(Op::abs, {size.lower + 1 - spread}), 1), "the lower window fits the noise");
    require(check_order(apply(Op::abs, {size.upper - 1 - spread}), 1), "the upper window fits the noise");
    after_ = {means_over_noise(before_.lower, 0, std::max<std::int64_t>(size.lower, 1), Side::lower),
              means_over_noise(before_.upper, 1, size.upper, Side::upper)};
  }

  // Contains N F_w(mark / N) for almost all w of a map. Its cell, if it has one, is taken in 2^level parts.
  // The finest levels first split it at its jumps, as no part that holds one ever gets a narrow image.
  Interval image(Evaluator& map, std::size_t cell, std::int64_t mark, int level) const {
    const Float x = to_float(mark, -std::countr_zero(static_cast<std::uint64_t>(marks_)));
    // Empty until the first part is included.
    Interval all{interval::whole_line().upper, interval::whole_line().lower};
    const auto include = [&](Evaluator& evaluator, const Interval& start, const Interval& length,
                             std::int64_t parts) {
      evaluator.set(fibre_variable, {x, x});
      for (std::int64_t i = 0; i < parts; ++i) {
        const Interval share{to_float(i, -level), to_float(i + 1, -level)};
        evaluator.set(first_axis, interval::add(start, interval::multiply(length, share, sum_bits), sum_bits));
        all = interval::hull(all, evaluator.value().range);
      }
    };
    const std::int64_t parts = chain_.cells ? std::int64_t{1} << level : 1;
    const auto index = static_cast<std::int64_t>(cell);
    if (!chain_.cells || level < exact_level) {
      include(map, interval::add(start_, interval::multiply(cell_length_, exactly(index), sum_bits), sum_bits),
              cell_length_, parts);
    } else {
      const auto& [span, count] = *chain_.cells;
      const Expr length = (span.to - span.from) / count;
      for (const auto& [part, formula] : split_at_jumps(
               maps_[0], {first_axis, span.from + length * index, span.from + length * (index + 1)})) {
        Evaluator branch(formula, bits_at(level));
        include(branch, enclose(part.from, sum_bits), enclose(part.to - part.from, sum_bits), parts);
      }
    }
    return interval::multiply(interval::within(all, lift_bounds_[chain_.cells ? 0 : cell]), exactly(marks_),
                              sum_bits);
  }

  void prove_gains(std::size_t state, std::int64_t mark, const std::vector<Edge>& edges,
                   std::map<std::size_t, Evaluator>& evaluators) const {
    const auto statement = [&] {
      return "the chain's gain meets the claim at state " + std::to_string(state) + ", mark " +
             std::to_string(mark);
    };
    for (int level = 0; level <= finest_level; ++level) {
      Bounds<Interval> gains;
      Interval range;
      bool is_bounded = true;
      for (const Edge& edge : edges) {
        const std::size_t fibre = chain_.cells ? 0 : edge.map;
        Evaluator& map = evaluators
                             .try_emplace(fibre + maps_.size() * static_cast<std::size_t>(level), maps_[fibre],
                                          bits_at(level))
                             .first->second;
        if (&edge == edges.data() || edge.map != edges[0].map) range = image(map, edge.map, mark, level);
        const long limit = turns_log2 + std::countr_zero(static_cast<std::uint64_t>(marks_));
        is_bounded = is_under(range.lower, limit) && is_under(range.upper, limit);
        if (!is_bounded) break;
        spend(4);
        for (const Side side : both_sides) {
          const auto gain = [&](Side end) {
            return exactly(after_[side].at(edge.next, arf_get_si(range[end].raw(), outward(side))) -
                           before_[side].at(state, mark))[end];
          };
          gains[side] = interval::add(
              gains[side], interval::multiply(edge.chance, {gain(Side::lower), gain(Side::upper)}, sum_bits),
              sum_bits);
        }
      }
      if (!is_bounded) continue;
      const bool needs_lower = goal_.needs(Side::lower);
      const bool needs_upper = goal_.needs(Side::upper);
      if ((!needs_lower || target_.lower.upper <= gains.lower.lower) &&
          (!needs_upper || gains.upper.upper <= target_.upper.lower)) {
        return;
      }
      if ((needs_lower && gains.lower.upper < target_.lower.lower) ||
          (needs_upper && target_.upper.upper < gains.upper.lower)) {
        require(Verdict::refuted, statement());
      }
    }
    require(Verdict::undecided, statement());
  }

  const Goal& goal_;
  std::vector<Expr> maps_;
  std::int64_t marks_;
  FiniteChain chain_;
  std::vector<Interval> lift_bounds_;
  Interval start_;
  Interval cell_length_;
  Bounds<Values> before_;
  /// The same values; with additive noise, their means over the noise marks.
  Bounds<Values> after_;
  Bounds<Interval> target_;
};

}  // namespace

void check_chain(const Field& witness, const System& system, Goal& goal) {
  ChainProof(witness, system, goal).run();
}

}  // namespace rotcert::checker
