#include "method/conjugacy/search/newton.hpp"
#include "method/conjugacy/search/proof_grid.hpp"

namespace rotcert::core {
namespace {

// Residuals in doubles are right down to about this level.
constexpr double double_level = -45;
// A correction in doubles gains at most about this many bits.
constexpr double bits_of_correction = 36;
constexpr long scale_guard_bits = 16;
constexpr int most_setbacks = 3;
constexpr int most_retreats = 10;
constexpr int most_blurs = 2;
constexpr double room_growth = 1.24;
// Below this level a candidate is close enough for its coefficients to show how they decay.
constexpr double asymptotic_level = -16;
// In nominal nanoseconds for each point and entry.
constexpr double correction_cost = 200;

double largest_of(std::span<const Field> fields) {
  double largest = 0;
  for (const Field& field : fields) {
    for (const Complex& value : field) {
      if (!(std::abs(value.real()) <= largest)) largest = std::abs(value.real());
      if (std::isnan(largest)) return largest;
    }
  }
  return largest;
}

// The level of the tail of the coefficients from each mode outward. It is continued in a straight line from
// where it is well above their errors.
class Decay {
 public:
  Decay(std::span<const double> tails, long scale_bits, double error_level) {
    const auto level_at = [&](std::size_t j) {
      return std::log2(tails[j] + 1) - static_cast<double>(scale_bits);
    };
    std::size_t far = tails.size() - 1;
    while (far > 2 && level_at(far) < error_level) --far;
    // The nearer point must not have overflowed.
    std::size_t near = far / 2;
    while (near + 1 < far && tails[near] > 0x1p300) ++near;
    mode_ = static_cast<double>(far);
    level_ = level_at(far);
    slope_ = far > near ? std::max((level_at(near) - level_) / static_cast<double>(far - near), 1e-9) : 2;
  }

  [[nodiscard]] double last_sure_mode() const { return mode_; }
  [[nodiscard]] double level_at(double mode) const { return level_ - slope_ * (mode - mode_); }
  [[nodiscard]] double mode_at(double level) const { return mode_ + (level_ - level) / slope_; }

 private:
  double mode_;
  double level_;
  double slope_;
};

}  // namespace

Newton::Newton(ConjugacyProof& proof, const FloatCyclicSystem& floats, Candidate first)
    : proof_(proof), floats_(floats), candidate_(std::move(first)) {}

double Newton::points() const {
  auto count = static_cast<double>(candidate_.series.sheets.size());
  for (const std::size_t size : candidate_.series.grid) count *= static_cast<double>(size);
  return count;
}

bool Newton::is_precise() const { return proves_next_ || expected_ < double_level + 9; }

double Newton::cost() const {
  const double residual =
      is_precise() ? grid_point_cost(proof_.system(), candidate_.series.scale_bits) : floats_.cost();
  return 5e4 + points() * (residual + correction_cost * (candidate_.constant ? 3 : 1));
}

double Newton::bytes() const {
  const double precise = static_cast<double>(candidate_.series.scale_bits) / 64;
  return points() * (candidate_.constant ? 4 : 1) *
         (110 + (candidate_.series.grid.size() > 1 ? 40 : 150) * precise);
}

bool Newton::is_converging() const { return best_ && best_->level < asymptotic_level && setbacks_ == 0; }

bool Newton::is_due_for_proof(double aim) const {
  return best_ && best_->level < std::min(2 * proved_level_, 1.5 * asymptotic_level) &&
         aim < std::min(2 * best_->level, double_level - 12);
}

double Newton::level_of(const Samples& residual) const {
  const long bits = candidate_.series.scale_bits;
  const double lead = std::ldexp(candidate_.lead, static_cast<int>(bits));
  double largest = 1;
  for (const std::vector<double>& entry : residual) {
    for (const double value : entry) {
      if (!std::isfinite(value)) return 0;
      largest = std::max(largest, std::abs(value - lead));
    }
  }
  return std::log2(largest) - static_cast<double>(bits);
}

// Goes back to the best candidate, on a larger lattice and with more damping.
Newton::State Newton::retreat() {
  if (!best_ || ++retreats_ > most_retreats ||
      ++setbacks_ > (best_->level < asymptotic_level ? most_setbacks : 1))
    return State::failed;
  candidate_ = best_->candidate;
  for (std::size_t& size : candidate_.series.grid)
    size = fast_size(static_cast<double>(size) * std::pow(room_growth, setbacks_));
  expected_ = best_->level;
  proves_next_ = false;
  caution_ *= 8;
  room_ *= room_growth;
  best_->level += 1;
  return State::running;
}

Newton::State Newton::step(double aim, const Prove& prove, Job& job) {
  const CyclicSystem& system = proof_.system();
  job.record(0, cost() - (is_precise() ? points() * grid_point_cost(system, candidate_.series.scale_bits) : 0));
  Samples residual;
  const bool precise = is_precise();
  const bool proves = std::exchange(proves_next_, false);
  if (proves) {
    if (prove(candidate_, residual)) return State::done;
    proved_level_ = expected_;
  }
  const Linearisation linearisation(system, floats_, candidate_, job);
  if (residual.empty() && precise) {
    if (!values_on_grid(system, candidate_.frame, candidate_.series, candidate_.constant, &residual, job))
      return State::failed;
  } else if (residual.empty()) {
    residual = linearisation.residual();
  }
  const double level = level_of(residual);
  const double regularity = linearisation.regularity();
  ++steps_;
  if (!best_ && !(regularity > 0)) {
    // If a first guess still folds when it is blurred, a longer orbit is the cheaper cure.
    blur(candidate_.series, 0.3 / steps_);
    return steps_ <= most_blurs ? State::running : State::failed;
  }
  if (proves && least_grid_.empty() && best_ && level > best_->level + 1 && level < 0) {
    // The proof's finer grid has shown a harmonic that the lattices hid.
    least_grid_ = candidate_.series.grid;
    best_.reset();
    proved_level_ = level;
  }
  if (!(level < 0) || (best_ && level > best_->level + 1)) return retreat();
  if (best_ && level > best_->level - 0.5) {
    if (++setbacks_ > most_setbacks) return State::failed;
    room_ *= room_growth;
  } else if (best_ && level < best_->level - 3) {
    setbacks_ = 0;
    caution_ = std::max(1.0, caution_ / 8);
  }
  best_ = {candidate_, level, regularity};
  const double goal =
      aim + std::log2(std::max(regularity, 1e-4) / lebesgue_product(candidate_.series.grid)) - 1;
  if (!correct(linearisation, residual, level, goal - setbacks_, precise ? goal - 9 : double_level))
    return retreat();
  const double next_level = std::max({goal - 2, 2 * expected_ + 4, expected_ - bits_of_correction});
  refine_units(candidate_.series, std::min(most_scale_bits, static_cast<long>(-next_level) + scale_guard_bits));
  if (expected_ <= goal + (proved_level_ > expected_ ? 2 : 0) && regularity > 0) {
    proves_next_ = choose_proof_grid(proof_, candidate_, goal, regularity, job);
    if (!proves_next_) return State::failed;
    if (proved_level_ <= goal) {
      // The residual was small enough before, so the grid was too coarse for the regularity.
      for (std::size_t& size : candidate_.series.grid) size = fast_size(static_cast<double>(size << setbacks_));
    }
  } else {
    choose_lattice(next_level);
  }
  return State::running;
}

void Newton::measure_spills(const Lattice& lattice, const Samples& residual, double level) {
  const double lead = std::ldexp(candidate_.lead, static_cast<int>(candidate_.series.scale_bits));
  Field values(lattice.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = candidate_.constant ? Complex(residual[0][i] + residual[3][i], residual[1][i] + residual[2][i])
                                    : residual[0][i] - lead;
  spills_ = lattice.spill_of(std::move(values));
  for (double& spill : spills_) spill = level + std::log2(spill + 0x1p-60);
}

bool Newton::correct(const Linearisation& linearisation, const Samples& residual, double level, double goal,
                     double floor) {
  Series& series = candidate_.series;
  const auto bits = static_cast<double>(series.scale_bits);
  Linearisation::Correction correction;
  parallel_for(2, [&](std::size_t task) {
    if (task == 0) correction = linearisation.correction(residual, caution_ * 4 * std::exp2(level));
    if (task == 1) measure_spills(linearisation.lattice(), residual, level);
  });
  const double change = std::log2(largest_of(correction.changes) + 1) - bits;
  if (!(change < 1)) return false;
  expected_ = std::max({goal - 1, floor, std::min(2 * change + 4, level - 1), level - bits_of_correction});
  const double dropped = std::exp2(bits + std::max(goal - 3, expected_ - (expected_ > floor ? 4 : 0)));
  parallel_for(correction.changes.size(), [&](std::size_t entry) {
    add_values(series, entry, std::move(correction.changes[entry]), linearisation.lattice(), dropped);
  });
  candidate_.frame = std::move(correction.frame);
  candidate_.constant = std::move(correction.constant);
  for (const double spilt : spills_) expected_ = std::max(expected_, spilt);
  return true;
}

void Newton::choose_lattice(double wanted) {
  Series& series = candidate_.series;
  const bool is_sheared = candidate_.frame.step && !is_precise() && shear(candidate_, proof_.system());
  const Spectrum spectrum = spectrum_of(series);
  for (std::size_t axis = 0; axis < series.grid.size(); ++axis) {
    const Decay decay(spectrum.tails[axis], series.scale_bits, std::min(expected_ + 6, -9.0));
    const double sure = decay.last_sure_mode();
    double modes =
        std::clamp(decay.mode_at(wanted), sure + 2, (expected_ < asymptotic_level ? 2.5 : 1.8) * sure + 8);
    // Where the lattice is what limits the residual, that shows the decay more surely than the coefficients do.
    if (!is_sheared && spills_[axis] > std::max(expected_ - 1, wanted)) {
      const double growth = std::clamp((wanted + 2) / std::min(spills_[axis] + 2, -1.0), 1.1, 1.5);
      modes = std::max(modes, growth * Lattice::band * static_cast<double>(series.grid[axis]) / room_);
    }
    series.grid[axis] = fast_size(std::min(room_ * modes / Lattice::band, static_cast<double>(most_mode)));
    if (!least_grid_.empty()) series.grid[axis] = std::max(series.grid[axis], least_grid_[axis]);
  }
  truncate(series, candidate_.lattice(proof_.system()));
}

void Newton::prove_so_far(double level, const Prove& prove, Job& job) {
  if (!best_ || !(best_->regularity > 0) || best_->level > proved_level_ - 4) return;
  if (best_->level + std::log2(lebesgue_product(best_->candidate.series.grid) / best_->regularity) > level)
    return;
  Candidate candidate = best_->candidate;
  proved_level_ = best_->level;
  if (!choose_proof_grid(proof_, candidate, best_->level, best_->regularity, job)) return;
  double growth = 1;
  for (std::size_t axis = 0; axis < candidate.series.grid.size(); ++axis)
    growth *=
        static_cast<double>(candidate.series.grid[axis]) / static_cast<double>(candidate_.series.grid[axis]);
  Samples unused;
  if (growth < 4 || growth * points() < 1e5) prove(candidate, unused);
}

}  // namespace rotcert::core
