#include "method/tower/climb.hpp"

#include "arithmetic/directed.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t floors_in_block = 32;
constexpr std::uint64_t blocks_between_polls = 256;

class Ascent {
 public:
  Ascent(const Branches& branches, std::span<Climber> climbers)
      : branches_(branches),
        climbers_(climbers),
        kernel_(branches.whole_kernel()),
        floors_(1, padded_lanes(climbers.size()), floors_in_block) {
    for (std::size_t lane = 0; lane < floors_.lanes; ++lane) {
      const Climber& climber = climbers[std::min(lane, climbers.size() - 1)];
      const bool shares_cursor =
          lane >= climbers.size() ||
          (lane > 0 && climber.word == climbers[lane - 1].word && climber.floor == climbers[lane - 1].floor);
      if (!shares_cursor) ropes_.push_back({Cursor(*climber.word, climber.floor)});
      rope_of_.push_back(ropes_.size() - 1);
      centres_.push_back(climber.cell->ball.centre);
      for (std::size_t step = 0; step < floors_in_block; ++step)
        floors_.radii[floors_.index(0, step, lane)] = climber.cell->ball.radius;
      if (lane < climbers.size()) brackets_.push_back(climber.bracket);
    }
  }

  void cross(std::size_t floors) {
    floors_.steps = floors;
    for (Rope& rope : ropes_) rope.cursor.read(std::span(rope.offsets).first(floors));
    for (std::size_t first = 0; first < floors_.lanes; first += lane_group) place_group(first);
    const bool has_branches =
        branches_.pieces().size() > 1 || branches_.pieces().front().expr != branches_.whole().lift;
    for (std::size_t step = 0; (step = kernel_.advance(floors_, brackets_, {step, has_branches})) < floors;
         ++step) {
      cross_by_branches(step);
    }
    crossed_ += floors;
  }

  void publish() {
    for (std::size_t lane = 0; lane < climbers_.size(); ++lane) {
      climbers_[lane].bracket = brackets_[lane];
      climbers_[lane].floor += crossed_;
    }
    crossed_ = 0;
  }

 private:
  // Lanes that are on the same floor of the same tower.
  struct Rope {
    Cursor cursor;

    std::array<double, floors_in_block> offsets{};
  };

  // A whole group of lanes at a time, so that each store fills a cache line.
  void place_group(std::size_t first) {
    std::array<double, lane_group> centres{};
    std::array<const double*, lane_group> offsets{};
    for (std::size_t i = 0; i < lane_group; ++i) {
      centres[i] = centres_[first + i];
      offsets[i] = ropes_[rope_of_[first + i]].offsets.data();
    }
    double* row = &floors_.centres[first];
    const std::size_t lanes = floors_.lanes;
    for (std::size_t step = 0, steps = floors_.steps; step < steps; ++step, row += lanes) {
      std::array<double, lane_group> group{};
#pragma GCC unroll 8
      for (std::size_t i = 0; i < lane_group; ++i) group[i] = centres[i] + offsets[i][step];
      std::ranges::copy(group, row);
    }
  }

  void cross_by_branches(std::size_t step) {
    std::map<std::optional<std::size_t>, std::vector<std::size_t>> lanes_by_piece;
    for (std::size_t lane = 0; lane < climbers_.size(); ++lane) {
      const Climber& climber = climbers_[lane];
      const double offset = ropes_[rope_of_[lane]].offsets.at(step);
      lanes_by_piece[piece_on_floor(branches_, *climber.word, *climber.cell, climber.floor + crossed_ + step,
                                    offset)]
          .push_back(lane);
    }
    const std::size_t filled = std::exchange(floors_.steps, step + 1);
    for (const auto& [piece, lanes] : lanes_by_piece) {
      std::vector<Bracket<double>> moved = brackets_;
      (piece ? kernels_.try_emplace(*piece, branches_.kernel_on(*piece)).first->second : kernel_)
          .advance(floors_, moved, {step});
      for (const std::size_t lane : lanes) brackets_[lane] = moved[lane];
    }
    floors_.steps = filled;
    if (kernels_.size() > most_lanes) kernels_.clear();
  }

  const Branches& branches_;
  std::span<Climber> climbers_;
  VectorKernel kernel_;
  std::map<std::size_t, VectorKernel> kernels_;
  Floors<double> floors_;
  std::vector<Rope> ropes_;
  std::vector<std::size_t> rope_of_;
  std::vector<double> centres_;
  std::vector<Bracket<double>> brackets_;
  std::uint64_t crossed_ = 0;
};

}  // namespace

Cell::Cell(Real from_end, Real to_end)
    : from(std::move(from_end)),
      to(std::move(to_end)),
      ball(ball_round({from.to_doubles().lower, to.to_doubles().upper})) {
  ball.radius = Directed<double>::add(ball.radius, Cursor::offset_error + 0x1p-53, Round::up);
}

void climb(const Branches& branches, std::span<Climber> climbers, std::uint64_t floors, Job& job,
           std::uint64_t stride, const std::function<void()>& observe) {
  if (floors == 0 || climbers.empty()) return;
  Ascent ascent(branches, climbers);
  std::uint64_t blocks = 0;
  for (std::uint64_t done = 0; done < floors;) {
    const std::uint64_t stop = observe ? std::min(floors, done + stride) : floors;
    for (std::uint64_t block = 0; done < stop; done += block) {
      if (blocks++ % blocks_between_polls == 0) job.poll();
      block = std::min<std::uint64_t>(floors_in_block, stop - done);
      ascent.cross(block);
    }
    ascent.publish();
    if (observe) observe();
  }
  job.record(floors * climbers.size(), static_cast<double>(floors) * floor_cost(branches, climbers.size()));
}

std::optional<std::size_t> piece_on_floor(const Branches& branches, const Word& word, const Cell& cell,
                                          std::uint64_t floor, double offset) {
  return branches.piece_round(cell.on_floor(offset), [&] {
    const Real exact_offset = offset_of(word, floor);
    return Bounds<Real>{{cell.from + exact_offset}, {cell.to + exact_offset}};
  });
}

double floor_cost(const Branches& branches, std::size_t climbers) {
  return branches.whole_kernel().step_cost(climbers);
}

}  // namespace rotcert::core
