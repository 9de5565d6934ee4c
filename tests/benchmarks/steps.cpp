// One step of Example 9, base and coefficients included: certified, in Arb, and in plain vectors.

#include "benchmarks/benchmarks.hpp"
#include "support/arb.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "benchmarks/steps.cpp"
#include <hwy/foreach_target.h>

#include "kernel/ball_functions-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rotcert::core::HWY_NAMESPACE {

// One orbit in each lane, written out by hand, with the kernel's polynomial and no error bounds.
void plain_steps(std::span<double> ws, std::span<double> xs, std::size_t steps) {
  const double u = std::sqrt(3.0) / 3;
  const double v = std::sqrt(2.0) / 2;
  for (std::size_t step = 0; step < steps; ++step) {
    for (std::size_t lane = 0; lane < ws.size(); lane += Lanes(Tag())) {
      const Vec w = LoadU(Tag(), &ws[lane]);
      const Vec x = LoadU(Tag(), &xs[lane]);
      const Vec wave = sine({w, all(0)}).mid;
      const Vec square = w * w;
      const Vec alpha = (wave + all(5) * square - Floor(all(5) * square)) * all(0.07957747154594767);
      const Vec beta = (all(1) - all(3) * square + wave + wave - Floor(wave + wave)) * all(0.5);
      const Vec image = MulAdd(alpha, sine({x, all(0)}).mid, x + beta);
      StoreU(image - Floor(image), Tag(), &xs[lane]);
      StoreU(w + IfThenElse(w < all(u), all(1 - u), IfThenElse(w < all(v), all(1 - u - v), all(-v))), Tag(),
             &ws[lane]);
    }
  }
}

}  // namespace rotcert::core::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rotcert::core {
HWY_EXPORT(plain_steps);
void run_plain_steps(std::span<double> ws, std::span<double> xs, std::size_t steps) {
  HWY_DYNAMIC_DISPATCH(plain_steps)(ws, xs, steps);
}
}  // namespace rotcert::core

namespace rotcert::test {
namespace {

constexpr slong bits = 53;

double seconds_of(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

// The coefficients once over a thin cell, and then the map at the lower and at the upper point.
void arb_steps(std::size_t steps) {
  const double u = std::sqrt(3.0) / 3;
  const double v = std::sqrt(2.0) / 2;
  std::array<Arb, 9> numbers;
  auto& [w, wave, square, alpha, beta, spare, scale, lower, upper] = numbers;
  arb_const_pi(scale, bits);
  arb_mul_ui(scale, scale, 4, bits);
  arb_inv(scale, scale, bits);
  const auto take_frac = [&whole = numbers[5]](arb_ptr value) {
    arb_floor(whole, value, bits);
    arb_sub(value, value, whole, bits);
  };
  double centre = 0.1234;
  for (std::size_t step = 0; step < steps; ++step) {
    arb_set_d(w, centre);
    arb_add_error_2exp_si(w, -40);
    centre += centre < u ? 1 - u : centre < v ? 1 - u - v : -v;
    arb_mul_2exp_si(wave, w, 1);
    arb_sin_pi(wave, wave, bits);
    arb_sqr(square, w, bits);
    arb_mul_ui(alpha, square, 5, bits);
    take_frac(alpha);
    arb_add(alpha, alpha, wave, bits);
    arb_mul(alpha, alpha, scale, bits);
    arb_mul_2exp_si(beta, wave, 1);
    take_frac(beta);
    arb_submul_ui(beta, square, 3, bits);
    arb_add_ui(beta, beta, 1, bits);
    arb_mul_2exp_si(beta, beta, -1);
    for (const arb_ptr x : {arb_ptr{lower}, arb_ptr{upper}}) {
      arb_mul_2exp_si(spare, x, 1);
      arb_sin_pi(spare, spare, bits);
      arb_addmul(x, alpha, spare, bits);
      arb_add(x, x, beta, bits);
      (x == lower ? arb_get_lbound_arf : arb_get_ubound_arf)(arb_midref(x), x, bits);
      mag_zero(arb_radref(x));
      take_frac(x);
    }
  }
}

double plain_step_seconds() {
  constexpr std::size_t lanes = 64;
  constexpr std::size_t steps = 4'000'000;
  std::vector<double> ws(lanes);
  std::vector<double> xs(lanes);
  for (std::size_t lane = 0; lane < lanes; ++lane) ws[lane] = (static_cast<double>(lane) + 0.3) / lanes;
  return seconds_of([&] { core::run_plain_steps(ws, xs, steps); }) / (lanes * steps);
}

double certified_step_seconds(unsigned threads) {
  const Certified result =
      certify(example("interval-exchange"), {.steps = 4000, .cells = 60000, .control = {.threads = threads}});
  return result.seconds / static_cast<double>(result.steps);
}

void compare_steps(benchmark::State& state) {
  while (state.KeepRunning()) {
    const double plain = plain_step_seconds();
    const double one = certified_step_seconds(1);
    const double two = certified_step_seconds(2);
    state.counters = {{"arb_ns", arb_step_seconds() * 1e9}, {"plain_ns", plain * 1e9},
                      {"certified_ns", one * 1e9},          {"arb/certified", arb_step_seconds() / one},
                      {"certified/plain", one / plain},     {"two_threads", one / two}};
  }
}

}  // namespace

double arb_step_seconds() {
  constexpr std::size_t steps = 1'000'000;
  static const double seconds = seconds_of([] { arb_steps(steps); }) / steps;
  return seconds;
}

void register_steps() {
  benchmark::RegisterBenchmark("step", compare_steps)->Iterations(1)->Unit(benchmark::kSecond);
}

}  // namespace rotcert::test
#endif
