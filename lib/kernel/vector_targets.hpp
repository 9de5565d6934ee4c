#pragma once

// Include this before Highway. The sizeless vectors of SVE and RVV cannot be members, as a Ball's are, and have
// no operators.
#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#endif
