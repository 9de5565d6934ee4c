#include "system/prover.hpp"

#include "formula/pieces.hpp"
#include "formula/transform.hpp"
#include "system/branch_and_bound.hpp"

namespace rotcert::core {
namespace {

using Status = Finding::Status;

// Effort is counted in atoms evaluated, so that a finding does not depend on the machine.
constexpr long quick_effort = 2'000;
constexpr long full_effort = 600'000;
constexpr long sliver_bits = 80;

// Splits the spans from `axis` on at the subject's jumps, and searches each piece.
Finding prove_by_pieces(BranchAndBound& search, const Expr& subject, const Box& box, std::size_t axis,
                        const std::vector<Coordinate>& fixed) {
  if (axis == box.size()) return search.run(subject, box, fixed);
  const Span& span = box[axis];
  const bool spares_points = search.spares_points_of(span.variable);
  Finding worst;
  const auto include = [&](const Finding& finding) {
    if (finding.status == Status::refuted || worst.status == Status::proved) worst = finding;
    return worst.status != Status::refuted;
  };
  const auto include_point = [&](const Real& at) {
    Box face = box;
    face.erase(face.begin() + static_cast<std::ptrdiff_t>(axis));
    std::vector<Coordinate> more = fixed;
    more.push_back({span.variable, at});
    return include(prove_by_pieces(search, substitute(subject, span.variable, at.expr()), face, axis, more));
  };
  const bool needs_points = !spares_points && has_switch_in(subject, span.variable);
  for (const Piece& piece : spares_points
                                ? split_at_jumps(subject, span.variable, span.from, span.to, sliver_bits)
                                : split_at_affine_jumps(subject, span.variable, span.from, span.to)) {
    Box part = box;
    part[axis] = {span.variable, piece.from, piece.to};
    if (!include(prove_by_pieces(search, piece.expr, part, axis + 1, fixed))) return worst;
    if (needs_points && !include_point(piece.from)) return worst;
  }
  if (needs_points && span.variable != Variable::x) include_point(span.to);
  return worst;
}

Finding prove_with(const Claim& claim, const Box& box, BasePoints points, long effort) {
  Finding quick = BranchAndBound(claim, points, quick_effort).run(claim.subject, box, {});
  if (quick.status != Status::undecided) return quick;
  BranchAndBound search(claim, points, effort);
  return prove_by_pieces(search, claim.subject, box, 0, {});
}

}  // namespace

Finding prove(const Claim& claim, const Box& box) {
  return prove_with(claim, box, BasePoints::almost_all, full_effort);
}

bool holds_quickly(const Claim& claim, const Box& box) {
  return prove_with(claim, box, BasePoints::almost_all, quick_effort).status == Status::proved;
}

bool holds_at_every_point(const Claim& claim, const Box& box) {
  return prove_with(claim, box, BasePoints::all, quick_effort).status == Status::proved;
}

}  // namespace rotcert::core
