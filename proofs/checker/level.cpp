// Section 22. Let Z be the set of parameters at which the rotation number is V. Spans on which it is not V
// reach up to l and down to r, and two pairs of points show that Z meets [u1, v1] and [u2, v2]. Then
//     l <= inf Z <= v1        and        u2 <= sup Z <= r.
#include <algorithm>

#include "family.hpp"
#include "guess.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

// A member of the family, with the bounds that its witness is to show.
struct Point {
  Member member;
  Bounds<Expr> rho;
};

// It steers the effort only.
long accuracy_of(const Point& point) {
  const Expr width = point.rho.upper - point.rho.lower;
  return std::max({point.rho.lower.rational_part().bits(), point.rho.upper.rational_part().bits(),
                   sign_of(width) == 1 ? smallness(width) : 0});
}

struct Level {
  const Family& family;
  Expr value;
  std::vector<Point> points{};

  [[nodiscard]] const Point& point_at(const Field& index) const {
    if (points.empty()) index.fail("no index, as there are no points");
    return points[static_cast<std::size_t>(index.integer(0, std::ssize(points) - 1))];
  }

  // Returns where the spans end, which run inward from this end of the range. Z meets none of them.
  [[nodiscard]] Expr exclude(const Field& spans, const Expr& start, Side end) const {
    Bounds<Expr> span{start, start};
    const std::vector<Field> entries = spans.items(spans.size());
    Stage(entries.size(), 1).run_in_order([&](std::size_t i) {
      const Field& entry = entries[i];
      span[end] = std::exchange(span[opposite(end)], entry["to"].constant(family.parameters()));
      const Point& point = point_at(entry["point"]);
      const Verdict is_above = check_sign(point.rho.lower - value, Relation::positive);
      require(either(is_above, check_sign(value - point.rho.upper, Relation::positive)),
              "the point of a span excludes the value");
      family.prove_comparison(point.member, span, is_above == Verdict::verified ? Side::lower : Side::upper);
    });
    return span[opposite(end)];
  }

  // Returns a closed interval that Z meets, unless the pair is null.
  [[nodiscard]] std::optional<Bounds<Expr>> meet(const Field& pair) const {
    if (pair.is_null()) return std::nullopt;
    const Point& left = point_at(pair.items(2)[0]);
    const Point& right = point_at(pair.item(1));
    const Bounds<Expr> span{left.member.at, right.member.at};
    require(both(check_equal(left.member.shift, 0), check_equal(right.member.shift, 0)),
            "the points of a pair have no shift");
    require(check_order(span.lower, span.upper), "the points of a pair are in order");
    const auto rises = [&](const Point& low, const Point& high) {
      return both(check_order(low.rho.upper, value), check_order(value, high.rho.lower));
    };
    require(either(rises(left, right), rises(right, left)), "the value lies between those of a pair");
    if (sign_of(span.upper - span.lower) != 0) family.prove_continuous(span);
    return span;
  }
};

// `reach` holds all of Z, and `met` is an interval that it meets.
void check_end(const Field& field, Side end, const Bounds<Expr>& reach,
               const std::optional<Bounds<Expr>>& met) {
  const Bounds<Rational> claimed = Enclosure(field).ends;
  Bounds<Expr> proved = met.value_or(reach);
  proved[end] = reach[end];
  require(both(check_order(claimed.lower, proved.lower), check_order(proved.upper, claimed.upper)),
          std::string("the spans and pairs give the bounds claimed for the ") +
              (end == Side::lower ? "left" : "right") + " end");
}

}  // namespace

System check_level(Context& context, const Field& certificate) {
  const Field witness = certificate["witness"];
  const std::vector<Field> entries = witness["points"].items(witness["points"].size());
  std::vector<double> work;
  for (const Field& entry : entries) {
    context.regularity = std::max(context.regularity, regularity_for(entry["witness"]));
    work.push_back(guess_work(entry));
  }
  const Stage stage(work);
  const std::string name = witness["parameter"].text();
  const Scope others = parameters_with_free(context.system, name);
  const Setting range{name, witness["from"].constant(others), witness["to"].constant(others)};
  require(check_sign(range.to - range.from, Relation::positive), "the ends of the range are in order");
  const Family family(context, range);
  if (certificate["exact"].is_null()) certificate["exact"].fail("the value");
  Level level{family, *read_claim(certificate, family.parameters()).lower};
  for (const Field& entry : entries) {
    level.points.push_back(
        {family.read_member(entry),
         {entry["lower"].constant(family.parameters()), entry["upper"].constant(family.parameters())}});
  }

  const Bounds<Expr> reach{level.exclude(witness["before"], range.from, Side::lower),
                           level.exclude(witness["after"], range.to, Side::upper)};
  const auto first = level.meet(witness["first"]);
  const auto last = level.meet(witness["last"]);
  if (witness["left"].is_null() != witness["right"].is_null()) witness["right"].fail("null just if 'left' is");
  if (witness["left"].is_null()) {
    require(check_equal(reach.lower, range.to), "the spans cover the range");
  } else {
    check_end(witness["left"], Side::lower, reach, first);
    check_end(witness["right"], Side::upper, reach, last);
  }
  if (witness["connected"].truth()) family.prove_monotone();

  const long bits = Enclosure(certificate).bits;
  stage.run_in_order([&](std::size_t i) {
    const Point& point = level.points[i];
    family.check_member(point.member, entries[i]["witness"], {point.rho.lower, point.rho.upper},
                        std::max(bits, accuracy_of(point)));
  });
  return family.system();
}

}  // namespace rotcert::checker
