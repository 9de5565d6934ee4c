#include "arithmetic/environment.hpp"

#include <mpfr.h>

#include <cfloat>
#include <limits>

#include "rotcert/error.hpp"

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "rotcert's own sources must not be compiled with fast-math options"
#endif

namespace rotcert::core {

static_assert(std::numeric_limits<double>::is_iec559 && FLT_EVAL_METHOD == 0,
              "the error bounds need IEEE 754 doubles without excess precision");

namespace {

// MPFR keeps constants for each thread, and would leak them whenever one ends.
struct CacheRelease {
  ~CacheRelease() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
};

}  // namespace

FloatEnvironment::FloatEnvironment()
    : saved_min_exponent_(mpfr_get_emin()), saved_max_exponent_(mpfr_get_emax()) {
  // Without it all threads share MPFR's exponent range and its cache of pi. Using one thread would not do, as
  // the caller may have others.
  if (mpfr_buildopt_tls_p() == 0) {
    throw InputError(
        "this MPFR has no thread-local storage, so its results cannot be trusted; use one that was configured "
        "with --enable-thread-safe");
  }
  thread_local const CacheRelease release;
  std::fegetenv(&saved_);
  std::fesetenv(FE_DFL_ENV);
  mpfr_set_emin(MPFR_EMIN_DEFAULT);
  mpfr_set_emax(MPFR_EMAX_DEFAULT);
}

FloatEnvironment::~FloatEnvironment() {
  mpfr_set_emin(saved_min_exponent_);
  mpfr_set_emax(saved_max_exponent_);
  std::fesetenv(&saved_);
}

}  // namespace rotcert::core
