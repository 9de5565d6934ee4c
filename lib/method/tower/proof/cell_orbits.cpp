#include "method/tower/proof/cell_orbits.hpp"

#include "arithmetic/directed.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t floors_in_block = 32;
constexpr std::uint64_t blocks_between_polls = 256;

class OrbitBatch {
 public:
  OrbitBatch(const Branches& branches, std::span<CellOrbit> orbits)
      : branches_(branches),
        orbits_(orbits),
        kernel_(branches.whole_kernel()),
        balls_(1, padded_lanes(orbits.size()), floors_in_block) {
    for (std::size_t lane = 0; lane < balls_.lanes; ++lane) {
      const CellOrbit& orbit = orbits[std::min(lane, orbits.size() - 1)];
      const bool shares_cursor = lane >= orbits.size() || (lane > 0 && orbit.word == orbits[lane - 1].word &&
                                                           orbit.floor == orbits[lane - 1].floor);
      if (!shares_cursor) cursors_.push_back({Cursor(*orbit.word, orbit.floor)});
      cursor_of_.push_back(cursors_.size() - 1);
      centres_.push_back(orbit.cell->on_floor(0).centre);
      for (std::size_t step = 0; step < floors_in_block; ++step)
        balls_.radii[balls_.index(0, step, lane)] = orbit.cell->on_floor(0).radius;
      if (lane < orbits.size()) brackets_.push_back(orbit.bracket);
    }
  }

  void cross(std::size_t floors) {
    balls_.steps = floors;
    for (SharedCursor& shared : cursors_) shared.cursor.read(std::span(shared.offsets).first(floors));
    for (std::size_t first = 0; first < balls_.lanes; first += lane_group) place_group(first);
    const bool has_branches =
        branches_.pieces().size() > 1 || branches_.pieces().front().expr != branches_.whole().lift;
    for (std::size_t step = 0; (step = kernel_.advance(balls_, brackets_, {step, has_branches})) < floors;
         ++step) {
      cross_by_branches(step);
    }
    crossed_ += floors;
  }

  void publish() {
    for (std::size_t lane = 0; lane < orbits_.size(); ++lane) {
      orbits_[lane].bracket = brackets_[lane];
      orbits_[lane].floor += crossed_;
    }
    crossed_ = 0;
  }

 private:
  // Lanes that are on the same floor of the same tower.
  struct SharedCursor {
    Cursor cursor;
    std::array<double, floors_in_block> offsets{};
  };

  // A whole group of lanes at a time, so that each store fills a cache line.
  void place_group(std::size_t first) {
    std::array<double, lane_group> centres{};
    std::array<const double*, lane_group> offsets{};
    for (std::size_t i = 0; i < lane_group; ++i) {
      centres[i] = centres_[first + i];
      offsets[i] = cursors_[cursor_of_[first + i]].offsets.data();
    }
    double* row = &balls_.centres[first];
    const std::size_t lanes = balls_.lanes;
    for (std::size_t step = 0, steps = balls_.steps; step < steps; ++step, row += lanes) {
      std::array<double, lane_group> group{};
#pragma GCC unroll 8
      for (std::size_t i = 0; i < lane_group; ++i) group[i] = centres[i] + offsets[i][step];
      std::ranges::copy(group, row);
    }
  }

  void cross_by_branches(std::size_t step) {
    std::map<std::optional<std::size_t>, std::vector<std::size_t>> lanes_by_piece;
    for (std::size_t lane = 0; lane < orbits_.size(); ++lane) {
      const CellOrbit& orbit = orbits_[lane];
      const double offset = cursors_[cursor_of_[lane]].offsets.at(step);
      lanes_by_piece[piece_on_floor(branches_, *orbit.word, *orbit.cell, orbit.floor + crossed_ + step, offset)]
          .push_back(lane);
    }
    const std::size_t filled = std::exchange(balls_.steps, step + 1);
    for (const auto& [piece, lanes] : lanes_by_piece) {
      std::vector<Bracket<double>> moved = brackets_;
      (piece ? kernels_.try_emplace(*piece, branches_.kernel_on(*piece)).first->second : kernel_)
          .advance(balls_, moved, {step});
      for (const std::size_t lane : lanes) brackets_[lane] = moved[lane];
    }
    balls_.steps = filled;
    if (kernels_.size() > most_lanes) kernels_.clear();
  }

  const Branches& branches_;
  std::span<CellOrbit> orbits_;
  VectorKernel kernel_;
  std::map<std::size_t, VectorKernel> kernels_;
  BaseBalls<double> balls_;
  std::vector<SharedCursor> cursors_;
  std::vector<std::size_t> cursor_of_;
  std::vector<double> centres_;
  std::vector<Bracket<double>> brackets_;
  std::uint64_t crossed_ = 0;
};

}  // namespace

Cell::Cell(Real from, Real to)
    : from_(std::move(from)),
      to_(std::move(to)),
      ball_(ball_round({from_.to_doubles().lower, to_.to_doubles().upper})) {
  ball_.radius = Directed<double>::add(ball_.radius, Cursor::offset_error + 0x1p-53, Round::up);
}

void advance_orbits(const Branches& branches, std::span<CellOrbit> orbits, std::uint64_t floors, Job& job,
                    std::uint64_t stride, const std::function<void()>& observe) {
  if (floors == 0 || orbits.empty()) return;
  OrbitBatch batch(branches, orbits);
  std::uint64_t blocks = 0;
  for (std::uint64_t done = 0; done < floors;) {
    const std::uint64_t stop = observe ? std::min(floors, done + stride) : floors;
    for (std::uint64_t block = 0; done < stop; done += block) {
      if (blocks++ % blocks_between_polls == 0) job.poll();
      block = std::min<std::uint64_t>(floors_in_block, stop - done);
      batch.cross(block);
    }
    batch.publish();
    if (observe) observe();
  }
  job.record(floors * orbits.size(), static_cast<double>(floors) * floor_cost(branches, orbits.size()));
}

std::optional<std::size_t> piece_on_floor(const Branches& branches, const Word& word, const Cell& cell,
                                          std::uint64_t floor, double offset) {
  return branches.piece_round(cell.on_floor(offset), [&] {
    const Real exact_offset = offset_of(word, floor);
    return Bounds<Real>{{cell.from() + exact_offset}, {cell.to() + exact_offset}};
  });
}

double floor_cost(const Branches& branches, std::size_t orbits) {
  return branches.whole_kernel().step_cost(orbits);
}

}  // namespace rotcert::core
