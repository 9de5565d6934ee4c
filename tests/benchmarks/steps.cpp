// One step of four systems, base and coefficients included: certified, in Arb, and in plain vectors.

#include <numbers>

#include "benchmarks/benchmarks.hpp"
#include "support/arb.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "benchmarks/steps.cpp"
#include <hwy/foreach_target.h>

#include "kernel/ball_functions-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rotcert::core::HWY_NAMESPACE {

// One orbit in each lane, written out by hand, with the kernel's polynomial and no error bounds.
void plain_example_steps(std::span<double> ws, std::span<double> xs, std::size_t steps) {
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

// The same over the golden rotation. The Schroedinger step is in the square angle, as the kernel's is.
template <test::Stepped system>
void plain_rotation_steps(std::span<double> ws, std::span<double> xs, std::size_t steps) {
  for (std::size_t step = 0; step < steps; ++step) {
    for (std::size_t lane = 0; lane < ws.size(); lane += Lanes(Tag())) {
      const Vec w = LoadU(Tag(), &ws[lane]);
      const Vec x = LoadU(Tag(), &xs[lane]);
      Vec image = x;
      if constexpr (system == test::Stepped::schroedinger) {
        const Vec across = NegMulAdd(x, all(2), all(1));
        const Vec trace = NegMulAdd(sine({w + all(0.25), all(0)}).mid, all(2), all(1));
        const Vec next = MulSub(trace, across, all(1) - Abs(across));
        image = CopySign(NegMulAdd(next / (Abs(next) + Abs(across)), all(0.5), all(0.5)), across);
      } else {
        image =
            MulAdd(sine({w, all(0)}).mid, all(0.1), MulAdd(sine({x, all(0)}).mid, all(0.0955), x + all(0.43)));
        if constexpr (system == test::Stepped::two_harmonics)
          image = MulAdd(sine({x + x, all(0)}).mid, all(0.0159), image);
      }
      StoreU(image - Floor(image), Tag(), &xs[lane]);
      const Vec turned = w + all(std::numbers::phi - 1);
      StoreU(turned - Floor(turned), Tag(), &ws[lane]);
    }
  }
}

void plain_steps(test::Stepped system, std::span<double> ws, std::span<double> xs, std::size_t steps) {
  using test::Stepped;
  switch (system) {
    case Stepped::example_9: return plain_example_steps(ws, xs, steps);
    case Stepped::forced_arnold: return plain_rotation_steps<Stepped::forced_arnold>(ws, xs, steps);
    case Stepped::two_harmonics: return plain_rotation_steps<Stepped::two_harmonics>(ws, xs, steps);
    case Stepped::schroedinger: return plain_rotation_steps<Stepped::schroedinger>(ws, xs, steps);
  }
}

}  // namespace rotcert::core::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rotcert::core {
HWY_EXPORT(plain_steps);
void run_plain_steps(test::Stepped system, std::span<double> ws, std::span<double> xs, std::size_t steps) {
  HWY_DYNAMIC_DISPATCH(plain_steps)(system, ws, xs, steps);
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

// The others over the golden rotation. The Schroedinger step takes a sine and a cosine, and then an angle.
void arb_rotation_steps(Stepped system, std::size_t steps) {
  std::array<Arb, 9> numbers;
  auto& [drive, first, second, spare, other, pi, lower, upper, size] = numbers;
  arb_const_pi(pi, bits);
  arb_set_d(first, 0.0955);
  arb_set_d(second, 0.0159);
  double centre = 0.1234;
  for (std::size_t step = 0; step < steps; ++step) {
    arb_set_d(drive, 2 * centre);
    arb_add_error_2exp_si(drive, -40);
    centre += centre < 2 - std::numbers::phi ? std::numbers::phi - 1 : std::numbers::phi - 2;
    arb_sin_pi(drive, drive, bits);
    arb_set_d(size, system == Stepped::schroedinger ? 2 : 0.1);
    arb_set_d(spare, system == Stepped::schroedinger ? 1 : 0.43);
    arb_fma(drive, drive, size, spare, bits);
    for (const arb_ptr x : {arb_ptr{lower}, arb_ptr{upper}}) {
      if (system == Stepped::schroedinger) {
        arb_sin_cos_pi(spare, other, x, bits);
        arb_submul(spare, drive, other, bits);
        arb_neg(spare, spare);
        arb_atan2(x, other, spare, bits);
        arb_div(x, x, pi, bits);
      } else {
        arb_mul_2exp_si(spare, x, 1);
        if (system == Stepped::two_harmonics) {
          arb_mul_2exp_si(other, x, 2);
          arb_sin_pi(other, other, bits);
          arb_addmul(x, second, other, bits);
        }
        arb_sin_pi(spare, spare, bits);
        arb_addmul(x, first, spare, bits);
        arb_add(x, x, drive, bits);
      }
      (x == lower ? arb_get_lbound_arf : arb_get_ubound_arf)(arb_midref(x), x, bits);
      mag_zero(arb_radref(x));
      arb_floor(spare, x, bits);
      arb_sub(x, x, spare, bits);
    }
  }
}

double arb_seconds(Stepped system) {
  constexpr std::size_t steps = 300'000;
  return system == Stepped::example_9 ? arb_step_seconds()
                                      : seconds_of([&] { arb_rotation_steps(system, steps); }) / steps;
}

double plain_step_seconds(Stepped system) {
  constexpr std::size_t lanes = 64;
  constexpr std::size_t steps = 4'000'000;
  std::vector<double> ws(lanes);
  std::vector<double> xs(lanes);
  for (std::size_t lane = 0; lane < lanes; ++lane) ws[lane] = (static_cast<double>(lane) + 0.3) / lanes;
  return seconds_of([&] { core::run_plain_steps(system, ws, xs, steps); }) / (lanes * steps);
}

double certified_step_seconds(const System& system, unsigned threads) {
  const Certified result = certify(system, {.steps = 4000, .cells = 60000, .control = {.threads = threads}});
  return result.seconds / static_cast<double>(result.steps);
}

void add_step(const std::string& name, Stepped kind, const System& system) {
  const auto compare = [kind, system](benchmark::State& state) {
    while (state.KeepRunning()) {
      const double arb = arb_seconds(kind);
      const double plain = plain_step_seconds(kind);
      const double one = certified_step_seconds(system, 1);
      const double two = certified_step_seconds(system, 2);
      state.counters = {
          {"arb_ns", arb * 1e9},        {"plain_ns", plain * 1e9},        {"certified_ns", one * 1e9},
          {"arb/certified", arb / one}, {"certified/plain", one / plain}, {"two_threads", one / two}};
    }
  };
  benchmark::RegisterBenchmark(("step/" + name).c_str(), compare)->Iterations(1)->Unit(benchmark::kSecond);
}

}  // namespace

double arb_step_seconds() {
  constexpr std::size_t steps = 1'000'000;
  static const double seconds = seconds_of([] { arb_steps(steps); }) / steps;
  return seconds;
}

void register_steps() {
  add_step("example-9", Stepped::example_9, example("interval-exchange"));
  add_step("forced-arnold", Stepped::forced_arnold, example("smooth-forcing"));
  add_step("two-harmonics", Stepped::two_harmonics,
           System::from_file(EXAMPLES "/../tests/benchmarks/two-harmonics.toml"));
  add_step("schroedinger", Stepped::schroedinger, example("almost-mathieu"));
}

}  // namespace rotcert::test
#endif
