// A grid is a union of translates of a coarser one, its blocks. Each is transformed by itself, so the memory
// is that of one block for each thread, however large the grid.
#include "grid.hpp"

#if __has_include(<flint/acb_dft.h>)
#include <flint/acb_dft.h>
#else
#include <acb_dft.h>
#endif

#include <algorithm>
#include <bit>
#include <deque>
#include <mutex>
#include <unordered_map>

#include "work.hpp"

namespace rotcert::checker {
namespace {

// The points of a block, times the precision.
constexpr double most_block_bits = 1 << 23;
constexpr std::uint64_t butterfly_work = 4;
constexpr std::uint64_t harmonic_work = 16;

// Arb's transforms take arrays of its own type.
class ComplexArray {
 public:
  explicit ComplexArray(std::int64_t size) : size_(size), data_(_acb_vec_init(size)) {}
  ComplexArray(const ComplexArray&) = delete;
  ComplexArray& operator=(const ComplexArray&) = delete;
  ~ComplexArray() { _acb_vec_clear(data_, size_); }

  [[nodiscard]] acb_ptr at(std::int64_t index) const { return data_ + index; }

 private:
  std::int64_t size_;
  acb_ptr data_;
};

class Transform {
 public:
  Transform(std::int64_t size, long bits) : size_(size), bits_(bits) {
    acb_dft_precomp_init(plan_, size, bits);
  }
  Transform(const Transform&) = delete;
  Transform& operator=(const Transform&) = delete;
  ~Transform() { acb_dft_precomp_clear(plan_); }

  // Replaces each line v of entries `stride` apart by the sums over j of v[j] e(-j n / size).
  void apply_to(const ComplexArray& array, std::int64_t points, std::int64_t stride) const {
    const ComplexArray line(size_);
    const ComplexArray sums(size_);
    for (std::int64_t i = 0; i < points / size_; ++i) {
      const std::int64_t first = i / stride * stride * size_ + i % stride;
      spend(work_at(bits_) * butterfly_work * static_cast<std::uint64_t>(size_) * levels());
      for (std::int64_t j = 0; j < size_; ++j) acb_swap(line.at(j), array.at(first + j * stride));
      const bool is_empty = _acb_vec_is_zero(line.at(0), size_) != 0;
      if (!is_empty) acb_dft_precomp(sums.at(0), line.at(0), plan_, bits_);
      for (std::int64_t j = 0; j < size_; ++j)
        acb_swap((is_empty ? line : sums).at(j), array.at(first + j * stride));
    }
  }

  [[nodiscard]] std::uint64_t levels() const { return std::bit_width(static_cast<std::uint64_t>(size_ - 1)); }

 private:
  std::int64_t size_;
  long bits_;
  acb_dft_pre_t plan_{};
};

// e(j shift), for each j that is asked for.
class Phases {
 public:
  Phases(Ball shift, long bits) : shift_(std::move(shift)), bits_(bits) {}

  void turn(Complex& value, std::int64_t frequency) {
    if (frequency == 0 || arb_is_zero(shift_.raw()) != 0) return;
    const auto [entry, is_new] = known_.try_emplace(frequency);
    acb_ptr phase = entry->second.raw();
    if (is_new) {
      spend(harmonic_work * work_at(bits_));
      Ball angle;
      arb_mul_si(angle.raw(), shift_.raw(), 2 * frequency, bits_);
      arb_sin_cos_pi(acb_imagref(phase), acb_realref(phase), angle.raw(), bits_);
    }
    acb_mul(value.raw(), value.raw(), phase, bits_);
  }

 private:
  Ball shift_;
  long bits_;
  std::unordered_map<std::int64_t, Complex> known_;
};

// The block with the offsets o has the indices o[i] + n[i] * spacing[i], for n[i] below sizes[i].
class Blocks {
 public:
  Blocks(const Grid& grid, long bits) : grid_(grid), sizes_(grid), spacing_(grid.size(), 1), bits_(bits) {
    while (points_of(sizes_) * static_cast<double>(bits) > most_block_bits) {
      const auto longest =
          std::ranges::max_element(sizes_, {}, [](std::int64_t n) { return n % 2 == 0 ? n : 0; });
      if (*longest % 2 != 0) break;
      *longest /= 2;
      spacing_[static_cast<std::size_t>(longest - sizes_.begin())] *= 2;
    }
    for (const std::int64_t size : sizes_) {
      points_ *= size;
      if (size > 1) transforms_.try_emplace(size, size, bits);
    }
  }

  [[nodiscard]] std::size_t count() const { return static_cast<std::size_t>(points_of(spacing_)); }

  [[nodiscard]] double work_of(const Survey& survey) const {
    const std::size_t pairs = (survey.functions.size() + 1) / 2;
    std::uint64_t at_point = survey.cost + point_work(survey.functions);
    for (const std::int64_t size : sizes_)
      at_point += size > 1 ? pairs * work_at(bits_) * butterfly_work * transforms_.at(size).levels() : 0;
    std::uint64_t work = at_point * static_cast<std::uint64_t>(points_);
    for (const Sampled& function : survey.functions)
      work += harmonic_work * work_at(bits_) * function.polynomial->size();
    return static_cast<double>(work) * static_cast<double>(count());
  }

  // The functions are real, so one transform serves two: as its real and its imaginary part.
  void visit(std::size_t block, const std::vector<Sampled>& functions, const Probe& probe) const {
    const Indices offsets = digits_of(static_cast<std::int64_t>(block), spacing_);
    std::deque<ComplexArray> pairs;
    for (std::size_t i = 0; i < functions.size(); ++i) {
      if (i % 2 == 0) pairs.emplace_back(points_);
      fold(functions[i], offsets, i % 2 != 0, pairs.back());
    }
    for (const ComplexArray& pair : pairs) {
      std::int64_t stride = points_;
      for (const std::int64_t size : sizes_) {
        stride /= size;
        if (size > 1) transforms_.at(size).apply_to(pair, points_, stride);
      }
    }
    std::vector<Ball> values(functions.size());
    for (std::int64_t point = 0; point < points_; ++point) {
      spend(point_work(functions));
      Indices indices = digits_of(point, sizes_);
      for (std::size_t i = 0; i < grid_.size(); ++i) indices[i] = offsets[i] + indices[i] * spacing_[i];
      for (std::size_t i = 0; i < values.size(); ++i) {
        acb_ptr pair = pairs[i / 2].at(point);
        arb_swap(values[i].raw(), i % 2 == 0 ? acb_realref(pair) : acb_imagref(pair));
      }
      probe(indices, values);
    }
  }

 private:
  [[nodiscard]] std::uint64_t point_work(const std::vector<Sampled>& functions) const {
    return butterfly_work * work_at(bits_) * functions.size();
  }

  // The last digit runs fastest.
  static Indices digits_of(std::int64_t number, const Grid& radices) {
    Indices digits{};
    for (std::size_t i = radices.size(); i-- > 0; number /= radices[i]) digits[i] = number % radices[i];
    return digits;
  }

  [[nodiscard]] std::int64_t place_of(const Indices& frequencies, int direction) const {
    std::int64_t place = 0;
    for (std::size_t i = 0; i < sizes_.size(); ++i)
      place = place * sizes_[i] + (direction * frequencies[i] % sizes_[i] + sizes_[i]) % sizes_[i];
    return place;
  }

  // Re(c e(j.y)) = (c e(j.y) + conj(c) e(-j.y)) / 2, and on a block only j modulo its sizes matters.
  void fold(const Sampled& function, const Indices& offsets, bool is_imaginary,
            const ComplexArray& array) const {
    std::vector<Phases> phases;
    for (std::size_t i = 0; i < grid_.size(); ++i) {
      Ball shift;
      arb_set_fmpq(shift.raw(), Rational(offsets[i], static_cast<std::uint64_t>(grid_[i])).raw(), bits_);
      if (!function.shift.empty()) arb_add(shift.raw(), shift.raw(), function.shift[i].raw(), bits_);
      phases.emplace_back(std::move(shift), bits_);
    }
    Complex half;
    Complex share;
    for (const auto& [frequencies, coefficient] : *function.polynomial) {
      spend(harmonic_work * work_at(bits_));
      acb_mul_2exp_si(half.raw(), coefficient.raw(), -1);
      for (std::size_t i = 0; i < phases.size(); ++i) phases[i].turn(half, frequencies[i]);
      for (const int direction : {-1, 1}) {
        is_imaginary ? acb_mul_onei(share.raw(), half.raw()) : acb_set(share.raw(), half.raw());
        acb_ptr entry = array.at(place_of(frequencies, direction));
        acb_add(entry, entry, share.raw(), bits_);
        acb_conj(half.raw(), half.raw());
      }
    }
  }

  Grid grid_;
  Grid sizes_;
  Grid spacing_;
  long bits_;
  std::int64_t points_ = 1;
  std::map<std::int64_t, Transform> transforms_;
};

void include_in(std::map<std::size_t, Interval>& ranges, std::size_t quantity, const Interval& range) {
  const auto [entry, is_new] = ranges.try_emplace(quantity, range);
  if (entry->second.upper < range.upper) entry->second.upper = range.upper;
  if (range.lower < entry->second.lower) entry->second.lower = range.lower;
}

}  // namespace

void visit_grid(const Grid& grid, const std::vector<Sampled>& functions, long bits, const Probe& probe) {
  const Blocks blocks(grid, bits);
  for (std::size_t block = 0; block < blocks.count(); ++block) blocks.visit(block, functions, probe);
}

std::vector<std::vector<Interval>> ranges_on_grid(const Grid& grid, const std::vector<Survey>& surveys,
                                                  long bits) {
  const Blocks blocks(grid, bits);
  double work = 0;
  for (const Survey& survey : surveys) work += blocks.work_of(survey);
  std::vector<std::map<std::size_t, Interval>> found(surveys.size());
  std::mutex mutex;
  Stage(surveys.size() * blocks.count(), work).run_in_parallel([&](std::size_t task) {
    const std::size_t index = task / blocks.count();
    std::map<std::size_t, Interval> own;
    const Note note = [&](std::size_t quantity, const Ball& value) {
      include_in(own, quantity, interval_of(value, crude_bits));
    };
    blocks.visit(task % blocks.count(), surveys[index].functions, surveys[index].make_probe(note));
    const std::scoped_lock lock(mutex);
    for (const auto& [quantity, range] : own) include_in(found[index], quantity, range);
  });
  std::vector<std::vector<Interval>> ranges(surveys.size());
  for (std::size_t i = 0; i < surveys.size(); ++i) {
    for (std::size_t quantity = 0; quantity < found[i].size(); ++quantity)
      ranges[i].push_back(found[i].at(quantity));
  }
  return ranges;
}

}  // namespace rotcert::checker
