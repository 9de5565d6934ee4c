#include "study/orbit/estimate.hpp"

#include <fmt/format.h>

#include <numeric>

#include "arithmetic/decimal.hpp"
#include "method/problem.hpp"
#include "rotcert/algorithms.hpp"
#include "study/orbit/count.hpp"
#include "study/orbit/float_point.hpp"

namespace rotcert::core {
namespace {

constexpr std::uint64_t float_steps_between_polls = 1024;
constexpr std::uint64_t most_shares = 256;

template <Scalar T>
struct Site {
  std::size_t map = 0;
  std::vector<T> w;
};

// A system in floating point. Its base point is the block of sites that one accelerated step crosses.
template <Scalar T>
class FloatSystem {
 public:
  using Block = std::vector<Site<T>>;

  FloatSystem(const OrbitRequest& request, const Lift& lift, long bits)
      : bits_(bits), x0_(nearest(request.x0)), z_(nearest(request.z)), origin_(request.model->base, bits) {
    const Model& model = *request.model;
    for (const FibreMap& map : model.maps) maps_.emplace_back(map.lift, bits);
    if (!is_own_lift(model, lift)) {
      const Anchor anchor = anchor_of(model, lift_in_use(model, lift));
      anchor_ = {nearest(anchor.q), nearest(anchor.alpha)};
    }
  }

  T run(const OrbitRequest& request, Algorithm algorithm, const std::function<void(std::int64_t)>& on_step,
        Job& job) {
    using std::floor;
    BaseOrbit orbit(request, origin_.moved_to(request.w0));
    std::uint64_t steps = 0;
    const auto base = [&](Block block) {
      for (Site<T>& site : block) {
        if (steps++ % float_steps_between_polls == 0) job.poll();
        site.map = orbit.map();
        site.w = orbit.point().coordinates();
        orbit.advance();
      }
      return block;
    };
    const auto lift = [&](const Block& block, const T& x) {
      return across(block, x, algorithm == Algorithm::classical);
    };
    const auto map = [&](const Block& block, const T& x) {
      const T image = lift(block, x);
      return T(image - floor(image));
    };
    const auto observe = [&](std::int64_t added) { on_step ? on_step(added) : void(); };
    Block first = base(Block(request.accelerate));
    if (algorithm == Algorithm::classical)
      return algorithms::classical(lift, base, std::move(first), x0_, request.steps, observe).value;
    if (algorithm == Algorithm::binary)
      return algorithms::binary_coding(map, base, std::move(first), x0_, request.steps, observe).value;
    return algorithms::visit_counting(map, base, std::move(first), x0_, z_, request.steps, observe).value;
  }

 private:
  [[nodiscard]] T nearest(const Real& value) const { return FloatMap<T>::nearest(value, bits_); }

  T lift_at(const Site<T>& site, const T& x) {
    using std::abs, std::floor;
    const T whole = floor(x);
    T image = maps_[site.map](site.w, x - whole) + whole;
    if (!(abs(image) < 0x1p62))
      throw InputError("the floating-point orbit has met a point at which the map is undefined");
    return image;
  }

  T across(const Block& block, T x, bool anchored) {
    using std::floor;
    for (const Site<T>& site : block) {
      x = lift_at(site, x);
      if (anchored && anchor_) x -= floor(lift_at(site, anchor_->first) - anchor_->second);
    }
    return x;
  }

  long bits_;
  T x0_;
  T z_;
  FloatPoint<T> origin_;
  std::vector<FloatMap<T>> maps_;
  std::optional<std::pair<T, T>> anchor_;
};

// The orbit of sample j, from 1. On a torus, j runs through a grid with `side` points along each axis.
void start_sample(OrbitRequest& request, std::uint64_t j, std::uint64_t side, std::uint64_t first_seed) {
  request.seed = first_seed + j - 1;
  if (starts_by(request.model->base.dynamics).state) request.first_state = j % request.model->maps.size();
  // Each sample takes the next stretch of a substitution's sequence.
  request.position =
      static_cast<std::uint64_t>(Wide{j - 1} * request.steps * request.accelerate % limits::orbit_steps);
  for (Real& coordinate : request.w0) {
    coordinate = ratio(j % side, side);
    j /= side;
  }
}

std::uint64_t grid_side(std::uint64_t samples, std::size_t axes) {
  if (axes <= 1) return samples;
  const auto side = static_cast<std::uint64_t>(
      std::llround(std::pow(static_cast<double>(samples), 1 / static_cast<double>(axes))));
  if (pow(Integer(side), static_cast<unsigned>(axes)) != samples) {
    throw InputError(fmt::format(
        "samples: on this torus they form a grid, so their number must be m^{} for a whole m", axes));
  }
  return side;
}

template <Scalar T>
std::string value_at(const OrbitRequest& request, const EstimateOptions& options, long bits,
                     const std::function<void(std::int64_t)>& on_step, Job& job) {
  const FloatSystem<T> system(request, options.orbit.lift, bits);
  const std::uint64_t samples = options.samples.value_or(1);
  const std::uint64_t side = grid_side(samples, request.w0.size());
  // The shares do not depend on the threads, so neither does the rounding of the sum.
  std::vector<T> shares(std::min(samples, most_shares));
  parallel_for(shares.size(), [&](std::size_t share) {
    FloatSystem<T> own = system;
    OrbitRequest orbit = request;
    for (std::uint64_t j = share + 1; j <= samples; j += shares.size()) {
      if (options.samples) start_sample(orbit, j, side, request.seed);
      shares[share] += own.run(orbit, options.algorithm, on_step, job);
    }
  });
  const T mean = std::accumulate(shares.begin(), shares.end(), T(0)) / static_cast<T>(samples);
  if constexpr (std::same_as<T, double>) {
    return fmt::format("{}", mean);
  } else {
    const long places = bits * 30103 / 100000 + 1;
    return to_decimal(Directed<T>::to_rational(mean, Round::down) + power_of(10, -places) / 2, places,
                      Round::down);
  }
}

}  // namespace

Estimate estimate_with_code(const System& system, const EstimateOptions& options,
                            const std::function<void(std::int64_t)>& on_step, Job& job) {
  const long bits = options.bits.value_or(precision_of<double>);
  if (bits < 2 || bits > most_bits)
    throw InputError(fmt::format("bits: expected a whole number from 2 to {}", most_bits));
  if (options.samples == 0U || options.samples > limits::orbit_steps)
    throw InputError("samples: expected from 1 to 2^41 of them");
  if (options.samples && (!options.orbit.w0.empty() || !options.orbit.symbols.empty()))
    throw InputError("give either samples, or one orbit by w0 or symbols");
  Estimate result{std::nullopt, options.algorithm, static_cast<unsigned>(bits), {}, Stop::done, {}};
  try {
    const Watch watch = job.watch();
    const Model typed = prove_model(system, job, Folds::allowed);
    const Model model = ready_for(typed, options.orbit.lift);
    const OrbitRequest request(model, options.orbit);
    result.assumptions = model.assumptions;
    result.notes = notes_on_orbit(typed, request, options.orbit.lift, options.algorithm == Algorithm::visit);
    if (model.fold) {
      result.notes.emplace_back(options.algorithm == Algorithm::classical
                                    ? "The maps are not proved monotone, so the value may depend on the start; "
                                      "'rotcert interval' encloses every such value."
                                    : "The maps are not proved monotone, and only for monotone maps does this "
                                      "algorithm give the average displacement.");
    }
    if (starts_by(model.base.dynamics).is_unstable && !request.w0.empty()) {
      result.notes.emplace_back(
          "In floating point an expanding base soon forgets w0, and may fall onto 0; a seed avoids that.");
    }
    job.allow_stop();
    job.set_activity("estimating");
    const auto run = [&]<Scalar T>(Precision<T>) { return value_at<T>(request, options, bits, on_step, job); };
    result.value = bits == precision_of<double> ? run(Precision<double>{}) : with_precision(bits, run);
  } catch (const Stopped& stopped) {
    result.stop = stopped.reason;
    result.notes.push_back(note_on_stop(result.stop));
  }
  return result;
}

}  // namespace rotcert::core

namespace rotcert {

Estimate estimate(const System& system, const EstimateOptions& options) {
  core::Job job(options.control);
  Estimate result;
  job.run([&] { result = core::estimate_with_code(system, options, {}, job); });
  return result;
}

}  // namespace rotcert
