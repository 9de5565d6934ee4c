#include "formula/pieces.hpp"

#include <set>

#include "arithmetic/elementary.hpp"
#include "formula/evaluate.hpp"
#include "formula/transform.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t most_pieces = 4096;
constexpr std::size_t most_open_cells = 2048;

// An open interval on which a switch has one level, or on which that is not known.
struct Stretch {
  Real from;
  Real to;
  std::optional<Integer> level;
};

void append(std::vector<Stretch>& stretches, Stretch next) {
  if (!stretches.empty() && stretches.back().level == next.level) {
    stretches.back().to = next.to;
  } else {
    stretches.push_back(std::move(next));
  }
}

// The levels of the switch on the open interval, in which its argument rises from `low` to `high`.
std::optional<Bounds<Integer>> levels_between(Op op, const Real& low, const Real& high) {
  if (op == Op::step) {
    const auto low_sign = low.sign();
    const auto high_sign = high.sign();
    if (!low_sign || !high_sign) return std::nullopt;
    return Bounds<Integer>{{*low_sign >= 0 ? 1 : 0}, {*high_sign > 0 ? 1 : 0}};
  }
  const auto first = low.floor();
  const auto above = (-high).floor();
  if (!first || !above) return std::nullopt;
  return Bounds<Integer>{{*first}, {-*above - 1}};
}

std::optional<std::vector<Stretch>> affine_stretches(const Atom& target, Variable variable,
                                                     const Piece& piece) {
  const Expr& argument = target.arguments.front();
  const Real slope(affine_slope(argument, variable).value_or(0));
  const int direction = slope.sign().value_or(0);
  if (direction == 0) return std::nullopt;
  const Real offset(substitute(argument, variable, 0));
  const Real start = offset + slope * piece.from;
  const Real finish = offset + slope * piece.to;
  const auto levels =
      direction > 0 ? levels_between(target.op, start, finish) : levels_between(target.op, finish, start);
  if (!levels || levels->upper.value - levels->lower.value >= most_pieces) return std::nullopt;
  const Integer last = direction > 0 ? levels->upper.value : levels->lower.value;
  std::vector<Stretch> stretches;
  Real from = piece.from;
  for (Integer level = direction > 0 ? levels->lower.value : levels->upper.value; level != last;
       level += direction) {
    const Integer crossed = target.op == Op::step ? Integer(0) : level + (direction > 0 ? 1 : 0);
    const Real to = (Rational(crossed) - offset) / slope;
    stretches.push_back({from, to, level});
    from = to;
  }
  stretches.push_back({from, piece.to, last});
  return stretches;
}

// Finds the levels of a switch by bisection.
class Bisector {
 public:
  Bisector(const Atom& target, Variable variable, long bits)
      : op_(target.op),
        argument_(target.arguments.front()),
        variable_(variable),
        bits_(bits),
        null_ties_(has_null_level_sets(argument_)) {}

  [[nodiscard]] std::vector<Stretch> stretches(const Piece& piece, const std::function<void()>& poll) const {
    std::vector<Stretch> all{{piece.from, piece.to, level_on(piece.from, piece.to, 0)}};
    const Rational length = (piece.to - piece.from).enclose(bits_).upper.value;
    const long first_depth = bits_for(length) - bits_for(1 / length) - 1;
    // Open cells are kept apart, so that each is halved at each depth.
    std::size_t open = all.front().level ? 0 : 1;
    for (long depth = first_depth; depth < bits_ && open > 0 && open <= most_open_cells; ++depth) {
      if (poll) poll();
      open = halve(all, depth);
    }
    std::vector<Stretch> joined;
    for (Stretch& stretch : all) append(joined, std::move(stretch));
    return with_simple_roots(joined);
  }

 private:
  std::size_t halve(std::vector<Stretch>& all, long depth) const {
    std::vector<Stretch> finer;
    std::size_t open = 0;
    const auto keep = [&](Stretch stretch) {
      if (stretch.level) return append(finer, std::move(stretch));
      ++open;
      finer.push_back(std::move(stretch));
    };
    for (Stretch& stretch : all) {
      if (stretch.level) {
        keep(std::move(stretch));
        continue;
      }
      const Real middle = (stretch.from + stretch.to) / 2;
      keep({stretch.from, middle, level_on(stretch.from, middle, depth)});
      keep({middle, stretch.to, level_on(middle, stretch.to, depth)});
    }
    all = std::move(finer);
    return open;
  }

  [[nodiscard]] std::optional<Range> range_on(const Expr& expr, const Real& from, const Real& to,
                                              long depth) const {
    const auto evaluate = [&]<Scalar T>(Precision<T>) {
      std::vector<Interval<T>> variables(index_of(variable_) + 1);
      variables.back() = hull(Evaluate<T>::constant(from.expr()), Evaluate<T>::constant(to.expr()));
      return to_range(Evaluate<T>::over(expr, variables).range);
    };
    return with_precision(depth + 32, evaluate);
  }

  // An enclosure may touch the level above if the argument equals it only on a null set.
  [[nodiscard]] std::optional<Integer> level_on(const Real& from, const Real& to, long depth) const {
    const auto range = range_on(argument_, from, to, depth);
    if (!range) return std::nullopt;
    if (op_ == Op::step && range->lower.value >= 0) return 1;
    const Integer level = op_ == Op::step ? Integer(0) : floor_of(range->lower.value);
    const Rational ceiling = op_ == Op::step ? Rational(0) : Rational(level + 1);
    if (range->upper.value < ceiling || (null_ties_ && range->upper.value == ceiling)) return level;
    return std::nullopt;
  }

  // The point inside a sliver at which a strictly monotone argument is exactly on the level between its
  // neighbours, if that is the simplest fraction there.
  [[nodiscard]] std::optional<Real> simple_root(const Stretch& before, const Stretch& sliver,
                                                const Stretch& after) const {
    if (!before.level || !after.level || abs(*before.level - *after.level) != 1 || !is_entire(argument_))
      return std::nullopt;
    const Real root =
        simplest_between(sliver.from.enclose(bits_ + 8).lower.value, sliver.to.enclose(bits_ + 8).upper.value);
    if (!is_surely_at_most(sliver.from, root) || !is_surely_at_most(root, sliver.to)) return std::nullopt;
    const Rational level = op_ == Op::step ? Rational(0) : Rational(std::max(*before.level, *after.level));
    if (substitute(argument_, variable_, root.expr()) != level) return std::nullopt;
    const auto slope = range_on(derivative(argument_, variable_), sliver.from, sliver.to, bits_);
    if (!slope || (slope->lower.value <= 0 && slope->upper.value >= 0)) return std::nullopt;
    return root;
  }

  [[nodiscard]] std::vector<Stretch> with_simple_roots(std::vector<Stretch> all) const {
    for (std::size_t i = 1; i + 1 < all.size(); ++i) {
      const auto root = all[i].level ? std::nullopt : simple_root(all[i - 1], all[i], all[i + 1]);
      if (!root) continue;
      all[i - 1].to = all[i + 1].from = *root;
      all.erase(all.begin() + static_cast<std::ptrdiff_t>(i));
    }
    return all;
  }

  Op op_;
  Expr argument_;
  Variable variable_;
  long bits_;
  bool null_ties_;
};

class Splitter {
 public:
  Splitter(Variable variable, std::optional<long> bits, std::function<void()> poll = {})
      : variable_(variable), bits_(bits), poll_(std::move(poll)) {}

  std::vector<Piece> split(const Piece& whole) {
    split(whole, {}, 0);
    return std::move(pieces_);
  }

 private:
  using Arguments = std::set<Expr, FormOrder>;

  // `tried` holds the arguments of switches that could not be resolved on this piece.
  void split(const Piece& piece, Arguments tried, int depth) {
    const Atom* target = nullptr;
    any_atom(piece.expr, [&](const Atom& atom) {
      const bool fresh = is_switch(atom.op) && atom.summary.variables == 1U << index_of(variable_) &&
                         !tried.contains(atom.arguments.front());
      if (fresh) target = &atom;
      return fresh;
    });
    if (target == nullptr || planned_ > most_pieces || depth > limits::expression_depth)
      return pieces_.push_back(piece);
    auto stretches = affine_stretches(*target, variable_, piece);
    if (!stretches && bits_) stretches = Bisector(*target, variable_, *bits_).stretches(piece, poll_);
    if (!stretches) stretches = {{piece.from, piece.to, std::nullopt}};
    planned_ += stretches->size() - 1;
    for (const Stretch& stretch : *stretches) {
      if (stretch.level) {
        split({stretch.from, stretch.to, resolve_switch(piece.expr, *target, *stretch.level)}, tried,
              depth + 1);
      } else {
        Arguments more = tried;
        more.insert(target->arguments.front());
        split({stretch.from, stretch.to, piece.expr}, std::move(more), depth + 1);
      }
    }
  }

  Variable variable_;
  std::optional<long> bits_;
  std::function<void()> poll_;
  std::size_t planned_ = 1;
  std::vector<Piece> pieces_;
};

}  // namespace

std::vector<Piece> split_at_jumps(const Expr& expr, Variable variable, const Real& from, const Real& to,
                                  long bits, const std::function<void()>& poll) {
  return Splitter(variable, bits, poll).split({from, to, expr});
}

std::vector<Piece> split_at_affine_jumps(const Expr& expr, Variable variable, const Real& from,
                                         const Real& to) {
  return Splitter(variable, std::nullopt).split({from, to, expr});
}

bool has_switch_in(const Expr& expr, Variable variable) {
  return any_atom(expr, [&](const Atom& atom) { return is_switch(atom.op) && atom.depends_on(variable); });
}

bool is_entire(const Expr& expr) {
  for (const Term& term : expr.terms()) {
    for (const Factor& factor : term.monomial) {
      const Atom& atom = *factor.atom;
      if (atom.is_constant()) continue;
      const bool entire_function =
          atom.op == Op::variable || atom.op == Op::group || atom.op == Op::sine || atom.op == Op::exp;
      if (factor.power < 0 || !entire_function || !std::ranges::all_of(atom.arguments, is_entire)) return false;
    }
  }
  return true;
}

bool has_null_level_sets(const Expr& expr) {
  if (expr.is_constant() || !is_entire(expr)) return false;
  const auto sample = [&](int seed) {
    std::vector<Interval<Float128>> point;
    for (std::size_t i = 0; i < variable_count; ++i)
      point.push_back(to_interval<Float128>(ratio(seed * (i + 3) % 101, 101)));
    return Evaluate<Float128>::over(expr, point).range;
  };
  return !overlap(sample(7), sample(18)) || !overlap(sample(7), sample(29));
}

}  // namespace rotcert::core
