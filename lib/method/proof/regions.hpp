#pragma once

#include "job/job.hpp"
#include "system/box.hpp"

namespace rotcert::core {

/// A formula on part of a box, which has this share of its volume.
struct Region {
  Expr formula;
  Box box;
  Real share;
};

/// Splits the box at the jumps and kinks that lie across one of its spans. Each region's formula equals the
/// whole one almost everywhere on it. A jump that is not known exactly gets a region with a share of about
/// 2^-bits.
std::vector<Region> regions_between_jumps(const Expr& formula, const Box& box, long bits, Job& job);

}  // namespace rotcert::core
