#pragma once

#include "rotcert/sweep.hpp"

namespace rotcert::core {

/// Rows first to last of a sweep of one parameter, with first < last, between which rho is proved constant.
struct Step {
  std::size_t first = 0;
  std::size_t last = 0;
};

std::vector<Step> steps_of(const Swept& swept);

bool has_intervals(const Swept& swept);

}  // namespace rotcert::core
