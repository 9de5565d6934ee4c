// Follows the angle of a matrix's first column. The box is covered by closed tiles, on each of which the
// column, wherever it is defined, is less than a quarter turn from the direction of q quarter turns. The angle
// over pi then lies in ((q - 1)/2, (q + 1)/2). If tiles that touch have q within 1 of each other, and those
// that differ share a point round which the column is continuous, these pieces make up one angle,
// which gives the continuous lift of Lemma 8.2.
#include <algorithm>

#include "matrix.hpp"
#include "prover.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr std::size_t most_tiles = 1U << 14U;
// Tiles have their ends on a grid. They are split at no simple place, so that a jump falls inside a tile.
constexpr std::int64_t tile_grid = std::int64_t{1} << 62U;
constexpr std::int64_t split_numerator = 503;
constexpr std::int64_t split_denominator = 1009;
constexpr int most_parameter_splits = 12;
constexpr int corner_bits = 256;

using Tile = std::vector<Bounds<std::int64_t>>;

[[noreturn]] void give_up(const std::string& reason) {
  undecided("which lift is the continuous one: " + reason);
}

std::int64_t heading_of(std::int64_t quarters) { return (quarters % 4 + 4) % 4; }

// For tiles that touch.
Tile common_part(Tile a, const Tile& b) {
  for (std::size_t i = 0; i < a.size(); ++i)
    a[i] = {std::max(a[i].lower, b[i].lower), std::min(a[i].upper, b[i].upper)};
  return a;
}

bool touch(const Tile& a, const Tile& b) {
  return std::ranges::equal(
      a, b, [](const auto& s, const auto& t) { return s.lower <= t.upper && t.lower <= s.upper; });
}

class Tiling {
 public:
  Tiling(const Matrix& m, Box box) : along_{m.a, m.c, -m.a, -m.c}, box_(std::move(box)) {
    std::erase_if(box_, [&](const Span& span) {
      return !m.a.depends_on(span.variable) && !m.c.depends_on(span.variable);
    });
    lay_tiles();
    join_tiles();
  }

  [[nodiscard]] Expr angle() {
    fix_turns();
    return by_tile([&](std::int64_t q) {
      return Rational(q + 1, 2) - apply(Op::angle, {along(q), along(q + 1)});
    });
  }

  // The angle is within 1/2 of q/2, and is below that just where the component along q + 1 is negative.
  [[nodiscard]] Expr floor_of_angle() const {
    return by_tile(
        [&](std::int64_t q) { return q % 2 != 0 ? Expr((q - 1) / 2) : q / 2 - less(along(q + 1), 0); });
  }

 private:
  [[nodiscard]] Expr by_tile(const std::function<Expr(std::int64_t)>& on_tile, std::size_t index = 0) const {
    const Node& node = nodes_[index];
    if (node.quarters) return on_tile(*node.quarters);
    const Span& span = box_[node.axis];
    const Expr split = place(span, nodes_[node.first_part].tile[node.axis].upper);
    return apply(Op::select, {less(Expr::variable(span.variable), split), by_tile(on_tile, node.first_part),
                              by_tile(on_tile, node.first_part + 1)});
  }

  // A tile, or a box that is split along `axis` into the nodes `first_part` and the next.
  struct Node {
    Tile tile;
    std::size_t depth = 0;
    std::size_t axis = 0;
    std::size_t first_part = 0;
    /// For a tile, q mod 4; and q, once it is joined to the first.
    std::int64_t heading = 0;
    std::optional<std::int64_t> quarters{};
  };

  // The column's component in the direction of q quarter turns.
  [[nodiscard]] const Expr& along(std::int64_t quarters) const {
    return along_[static_cast<std::size_t>(heading_of(quarters))];
  }

  static Expr place(const Span& span, std::int64_t units) {
    return span.from + (span.to - span.from) * Rational(units, tile_grid);
  }

  [[nodiscard]] Box box_of(const Tile& tile) const {
    Box box;
    for (std::size_t i = 0; i < tile.size(); ++i)
      box.push_back(
          {box_[i].variable, place(box_[i], tile[i].lower), place(box_[i], tile[i].upper), Span::Points::all});
    return box;
  }

  [[nodiscard]] std::optional<std::int64_t> heading_on(const Box& box) const {
    std::vector<std::int64_t> hopeful;
    for (std::int64_t q = 0; q < 4; ++q) {
      if (sign(range_over(along(q), box).lower) > 0) return q;
      if (sign(range_over(along(q), sample_box(box)).lower) > 0) hopeful.push_back(q);
    }
    for (const std::int64_t q : hopeful)
      if (prove({along(q), Relation::positive}, box, Effort::minimal) == Verdict::verified) return q;
    return std::nullopt;
  }

  // Depth first, so that a point round which no tile can be laid ends the search soon.
  void lay_tiles() {
    nodes_.push_back({Tile(box_.size(), {0, tile_grid})});
    for (std::vector<std::size_t> open{0}; !open.empty();) {
      const std::size_t index = open.back();
      open.pop_back();
      Node node = nodes_[index];
      if (const auto heading = heading_on(box_of(node.tile))) {
        nodes_[index].heading = *heading;
        tiles_.push_back(index);
        continue;
      }
      if (box_.empty()) give_up("the first column may be 0");
      const std::size_t axis = nodes_[index].axis = node.depth++ % box_.size();
      const auto [from, to] = node.tile[axis];
      if (to - from < split_denominator || tiles_.size() > most_tiles)
        give_up("the first column is not shown to stay in half planes");
      const std::size_t first = nodes_[index].first_part = nodes_.size();
      const std::int64_t split = from + (to - from) / split_denominator * split_numerator;
      nodes_.emplace_back(node).tile[axis].upper = split;
      nodes_.emplace_back(node).tile[axis].lower = split;
      open.insert(open.end(), {first + 1, first});
    }
  }

  // Whether the column is regular round the box, which is split along the parameter as needed.
  [[nodiscard]] bool is_regular_on(const Box& box, int splits) const {
    const auto is_regular_part = [&](const Expr& part) {
      return is_regular(enclose_on(part, box), Known::almost_everywhere);
    };
    if (is_regular_part(along(0)) && is_regular_part(along(1))) return true;
    const auto parameter = std::ranges::find(box, parameter_variable, &Span::variable);
    return splits > 0 && parameter != box.end() &&
           std::ranges::all_of(halves(box, static_cast<std::size_t>(parameter - box.begin())),
                               [&](const Box& half) { return is_regular_on(half, splits - 1); });
  }

  // Whether, for each parameter of the common part, the column is regular round one of its points.
  [[nodiscard]] bool is_bridged(const Tile& common) const {
    return std::ranges::any_of(
        std::array<std::int64_t, 3>{split_numerator, split_numerator / 3, 2 * split_numerator},
        [&](std::int64_t share) {
          Tile near = common;
          for (std::size_t i = 0; i < near.size(); ++i) {
            auto& [from, to] = near[i];
            if (box_[i].variable != parameter_variable) to = from += (to - from) / split_denominator * share;
            near[i] = {std::max<std::int64_t>(from - 1, 0), std::min(to + 1, tile_grid)};
          }
          return is_regular_on(box_of(near), most_parameter_splits);
        });
  }

  void join_tiles() {
    std::vector<std::pair<std::size_t, std::int64_t>> visited{{tiles_[0], nodes_[tiles_[0]].heading}};
    nodes_[tiles_[0]].quarters = visited[0].second;
    for (std::size_t i = 0; i < visited.size(); ++i) {
      const auto [index, quarters] = visited[i];
      spend(tiles_.size() / 16);
      for (const std::size_t next : tiles_) {
        Node& other = nodes_[next];
        if (!touch(nodes_[index].tile, other.tile)) continue;
        const std::int64_t turn = heading_of(other.heading - quarters + 1) - 1;
        if (!other.quarters) visited.emplace_back(next, other.quarters.emplace(quarters + turn));
        if (turn == 2 || other.quarters != quarters + turn)
          give_up("the first column's angle cannot be followed");
        if (turn == 1 && !is_bridged(common_part(nodes_[index].tile, other.tile)))
          give_up("the first column's angle cannot be followed across a jump");
      }
    }
  }

  // The q of a tile at the lowest corner for which the angle is in [-1/2, 3/2) at almost all w near that
  // corner. Only below the axis is there a choice: the angle is under 3/2 just where a < 0.
  [[nodiscard]] std::int64_t quarters_at_corner(const Node& node) const {
    if (node.heading != 3) return node.heading;
    for (int bits = 0; bits <= corner_bits; bits = 2 * bits + 1) {
      Box near = box_of(node.tile);
      for (Span& span : near) {
        if (span.variable != parameter_variable)
          span = {span.variable, span.from, span.from + (span.to - span.from) * Rational(2).power(-bits)};
      }
      if (prove({along(0)}, near, Effort::minimal) == Verdict::verified) return -1;
      if (prove({along(2), Relation::positive}, near, Effort::minimal) == Verdict::verified) return 3;
    }
    give_up("the first column's angle at the lowest corner is not known");
  }

  void fix_turns() {
    std::set<std::int64_t> shifts;
    for (const std::size_t index : tiles_) {
      const Node& node = nodes_[index];
      const bool is_at_corner = std::ranges::equal(node.tile, box_, [](const auto& ends, const Span& span) {
        return ends.lower == 0 || span.variable == parameter_variable;
      });
      if (is_at_corner && node.quarters) shifts.insert(quarters_at_corner(node) - *node.quarters);
    }
    if (shifts.size() != 1) give_up("it jumps as the parameter varies");
    for (Node& node : nodes_)
      if (node.quarters) *node.quarters += *shifts.begin();
  }

  std::array<Expr, 4> along_;
  Box box_;
  std::vector<Node> nodes_;
  std::vector<std::size_t> tiles_;
};

}  // namespace

Expr followed_start(const Matrix& m, const Box& box) { return Tiling(m, box).angle(); }
Expr followed_turns(const Matrix& m, const Box& box) { return Tiling(m, box).floor_of_angle(); }

}  // namespace rotcert::checker
