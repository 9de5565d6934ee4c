// Lemma 20.3. Let S be the union of 0, the rises and the falls, and G+(x) the supremum of F over the points of
// S up to x. If F <= G+ + slack in each gap of S, then
//     G+  <=  F+  <=  G+ + slack.
// The lower envelope is the mirror image.
#include <algorithm>
#include <span>

#include "continuity.hpp"
#include "shape.hpp"

namespace rotcert::checker {
namespace {

// The prover splits a box 256 times at most, so each of its boxes spans no more scales than this.
constexpr long scales_per_box = 64;

// The outermost of some functions of w on a cell. It keeps only those that may matter.
class Record {
 public:
  Record(Side side, const Box& cell) : side_(side), cell_(cell) {}

  void add(const Expr& value) {
    if (std::ranges::any_of(values_, [&](const Expr& old) { return reaches(old, value); })) return;
    std::erase_if(values_, [&](const Expr& old) { return reaches(value, old); });
    values_.push_back(value);
  }

  void move_by(const Expr& amount) {
    for (Expr& value : values_) value += amount;
  }

  [[nodiscard]] Expr value() const {
    Expr result = values_.at(0);
    for (std::size_t i = 1; i < values_.size(); ++i) result = outermost(side_, result, values_[i]);
    return result;
  }

 private:
  [[nodiscard]] bool reaches(const Expr& a, const Expr& b) const {
    const Expr excess = inward(side_) * (b - a);
    return excess.is_constant() ? check_order(0, excess) == Verdict::verified
                                : sign(range_over(excess, cell_).lower) >= 0;
  }

  Side side_;
  const Box& cell_;
  std::vector<Expr> values_;
};

// An open interval between two points of S, with the values of F at those. It lies in S if it has an arc, on
// which F is monotone. Otherwise it is a gap.
struct Stretch {
  Bounds<Expr> ends;
  Bounds<Expr> values;
  std::optional<Arc> arc;
  bool falls = false;

  // The limit that is the supremum of F on the arc, or on the lower side its infimum.
  [[nodiscard]] const Expr& extreme(Side side) const { return arc->limits[falls ? opposite(side) : side]; }
};

// A rise or a fall.
struct Slope {
  Bounds<Expr> ends;
  bool falls;
};

// Each list keeps its order, and the result is in order if any merger of them is.
std::vector<Slope> read_slopes(const Field& plan, const Scope& scope) {
  const auto read = [&](const Field& list, bool falls) {
    std::vector<Slope> slopes;
    for (const Field& item : list.items(list.size())) {
      const std::vector<Expr> ends = item.constants(scope, 2);
      slopes.push_back({{ends[0], ends[1]}, falls});
    }
    return slopes;
  };
  const std::vector<Slope> falls = plan.has("falls") ? read(plan["falls"], true) : std::vector<Slope>();
  std::vector<Slope> merged;
  auto fall = falls.begin();
  for (const Slope& rise : read(plan["rises"], false)) {
    while (fall != falls.end() && check_order(fall->ends.upper, rise.ends.lower) == Verdict::verified)
      merged.push_back(*fall++);
    merged.push_back(rise);
  }
  merged.insert(merged.end(), fall, falls.end());
  return merged;
}

// A rise or a fall is divided at the switches of the map, which leaves S as it is.
std::vector<Stretch> read_stretches(const Field& plan, const Expr& map, const Scope& scope, const Box& cell) {
  std::vector<Stretch> stretches;
  Expr reached = 0;
  const auto lies_ahead = [&](const Expr& place) {
    require(both(check_order(reached, place), check_order(place, 1)),
            "the rises and falls are in order in [0, 1]");
    return sign_of(place - reached) == 1;
  };
  const auto extend = [&](const Expr& place, std::optional<Arc> arc, bool falls = false) {
    stretches.push_back(
        {{reached, place}, {lift_at(map, reached), lift_at(map, place)}, std::move(arc), falls});
    reached = place;
  };
  for (const auto& [ends, falls] : read_slopes(plan, scope)) {
    if (lies_ahead(ends.lower)) extend(ends.lower, std::nullopt);
    if (!lies_ahead(ends.upper)) continue;
    for (const Arc& arc : arcs_of(map, ends.lower, ends.upper, cell)) {
      require(prove({(falls ? -1 : 1) * derivative(arc.formula, fibre_variable)},
                    with_almost_all(joined(cell, arc.span), fibre_variable)),
              falls ? "the map does not rise on a fall" : "the map does not fall on a rise");
      extend(arc.span.to, arc, falls);
    }
  }
  if (lies_ahead(1)) extend(1, std::nullopt);
  return stretches;
}

// The margin may be as small as the slack beside either end, at about the square root of that distance.
void prove_in_gap(const Expr& margin, const Bounds<Expr>& gap, const Expr& slack, const Box& cell) {
  std::vector<Expr> cuts{gap.lower, gap.upper};
  const long scales = sign_of(slack) == 1 ? smallness(slack) / 2 : 0;
  for (long scale = scales_per_box; scale < scales; scale += scales_per_box) {
    const Expr distance = (gap.upper - gap.lower) * Rational(2).power(-scale);
    cuts.insert(cuts.begin() + 1, gap.lower + distance);
    cuts.insert(cuts.end() - 1, gap.upper - distance);
  }
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    const Span span{fibre_variable, cuts[i - 1], cuts[i], Span::Points::all, {i == 1, true}};
    require(prove({margin}, joined(cell, span)), "the map stays within the slack in a gap between rises");
  }
}

// A formula that holds from where `is_before` turns to 0, up to where the next one starts.
struct Clause {
  Expr is_before;
  Expr formula;
};

Expr one_formula(std::span<const Clause> clauses) {
  if (clauses.size() == 1) return clauses[0].formula;
  const std::size_t half = clauses.size() / 2;
  return apply(Op::select,
               {clauses[half].is_before, one_formula(clauses.first(half)), one_formula(clauses.subspan(half))});
}

// G+ or G-, less the drive. It is found by a sweep that starts from the end of the turn where S is behind it.
class Hull {
 public:
  Hull(const std::vector<Stretch>& stretches, const Expr& drive, Side side, const Box& cell)
      : stretches_(stretches), side_(side), inside_(stretches.size()), at_place_(stretches.size() + 1) {
    const Side behind = opposite(side);
    Record record(side, cell);
    for (const Stretch& stretch : stretches) {
      for (const Side end : both_sides) record.add(stretch.values[end] - drive);
      if (stretch.arc) record.add(stretch.extreme(side) - drive);
    }
    record.move_by(inward(side));
    for (std::size_t count = 0; count < stretches.size(); ++count) {
      const std::size_t i = side == Side::upper ? count : stretches.size() - 1 - count;
      const auto& [ends, values, arc, falls] = stretches[i];
      record.add(values[behind] - drive);
      Expr& level = inside_[i] = at_place_[side == Side::upper ? i : i + 1] = record.value();
      if (falls) {
        // The sweep meets the extreme of a fall first, so the hull is level on it.
        record.add(stretches[i].extreme(side) - drive);
        level = record.value();
      } else if (arc) {
        const bool starts_level = level == arc->limits[behind] - drive;
        level = starts_level ? arc->formula - drive : outermost(side, level, arc->formula - drive);
        record.add(arc->limits[side] - drive);
      }
      record.add(values[side] - drive);
      at_place_[side == Side::upper ? i + 1 : i] = record.value();
    }
  }

  [[nodiscard]] const Expr& on_stretch(std::size_t i) const { return inside_[i]; }

  [[nodiscard]] Expr formula() const {
    const Expr x = Expr::variable(fibre_variable);
    std::vector<Clause> clauses;
    for (std::size_t i = 0; i < stretches_.size(); ++i) {
      const Expr& place = stretches_[i].ends.lower;
      if (holds_at_end(i, Side::lower)) {
        clauses.push_back({less(x, place), inside_[i]});
        continue;
      }
      if (i == 0 || !holds_at_end(i - 1, Side::upper)) clauses.push_back({less(x, place), at_place_[i]});
      clauses.push_back({1 - less(place, x), inside_[i]});
    }
    return one_formula(clauses);
  }

 private:
  // Whether the formula on a stretch is right at one of its ends too.
  [[nodiscard]] bool holds_at_end(std::size_t i, Side end) const {
    const Stretch& stretch = stretches_[i];
    return stretch.arc ? is_zero(stretch.arc->limits[end] - stretch.values[end]) : end != side_;
  }

  const std::vector<Stretch>& stretches_;
  Side side_;
  std::vector<Expr> inside_;
  /// At the start of each stretch, and at 1.
  std::vector<Expr> at_place_;
};

// The terms that only move the graph as w varies. Kept outside every maximum, they cancel in each comparison.
Expr drive_of(const Expr& map) {
  Expr drive;
  const Expr first = split_at_jumps(map, whole_fibre())[0].expr;
  for (const auto& [monomial, coefficient] : first.terms()) {
    const Expr term(coefficient, monomial);
    if (!term.is_constant() && !term.depends_on(fibre_variable)) drive += term;
  }
  return drive;
}

}  // namespace

Envelopes envelopes_of_rises(const Field& plan, const Expr& map, const Scope& scope, const Box& cell) {
  const Expr slack = plan["slack"].constant(scope);
  require(check_order(0, slack), "the slack is not negative");
  const std::vector<Stretch> stretches = read_stretches(plan, map, scope, cell);
  const Expr drive = drive_of(map);
  Envelopes envelopes{{}, {}, sign_of(slack) != 0};
  for (const Side side : both_sides) {
    const Hull hull(stretches, drive, side, cell);
    for (std::size_t i = 0; i < stretches.size(); ++i) {
      if (!stretches[i].arc)
        prove_in_gap(inward(side) * (map - drive - hull.on_stretch(i)) + slack, stretches[i].ends, slack, cell);
    }
    envelopes.inner[side] = drive + hull.formula();
    envelopes.outer[side] = envelopes.inner[side] - inward(side) * slack;
  }
  return envelopes;
}

}  // namespace rotcert::checker
