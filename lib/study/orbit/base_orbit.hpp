#pragma once

#include "study/orbit/draws.hpp"

namespace rotcert::core {

/// A point of a continuous base in some arithmetic, with the operations that dynamics are made of. `step`
/// counts from 1, for messages.
template <class Point>
concept BasePoint = std::copyable<Point> &&
    requires(Point point, std::size_t axis, std::size_t piece, std::uint64_t step, const Real& value,
             const DrawnDigits& digits) {
  /// Whether it is at or past the lower end of that piece of the axis's exchange.
  { point.has_reached(axis, piece, step) } -> std::same_as<bool>;
  point.shift(axis, piece);
  /// One step of the skew shift.
  point.skew(step);
  point.multiply_modulo_one(std::int64_t{2}, step);
  point.place(axis, value);
  point.place(digits);
};

/// The ends and the shifts of an exchange, in some arithmetic.
template <std::copyable T>
struct ConvertedExchange {
  std::vector<T> ends;
  std::vector<T> shifts;
};

template <std::copyable T>
using ConvertedExchanges = std::shared_ptr<const std::vector<ConvertedExchange<T>>>;

template <std::copyable T, std::invocable<const Real&> Convert>
ConvertedExchanges<T> converted_exchanges(const Base& base, const Convert& convert) {
  auto all = std::make_shared<std::vector<ConvertedExchange<T>>>();
  for (const Exchange& exchange : exchanges_of(base)) {
    auto& [ends, shifts] = all->emplace_back();
    std::ranges::transform(exchange.ends, std::back_inserter(ends), convert);
    std::ranges::transform(exchange.shifts, std::back_inserter(shifts), convert);
  }
  return all;
}

/// The orbit of the base that a request asks for. A copy goes on from the same point.
template <BasePoint Point>
class BaseOrbit {
 public:
  /// `start` stands at the request's w0, if that has one.
  BaseOrbit(const OrbitRequest& request, Point start)
      : request_(&request), state_(request.first_state), point_(std::move(start)) {
    arrive();
  }

  void advance() {
    ++step_;
    arrive();
  }

  /// Which of the model's maps acts now.
  [[nodiscard]] std::size_t map() const { return state_; }
  [[nodiscard]] const Point& point() const { return point_; }

 private:
  // Makes the state and the point those of the present step. At step 0 only what is drawn is still missing.
  void arrive() {
    const OrbitRequest& request = *request_;
    const Base& base = request.model->base;
    const bool moves = step_ > 0;
    base.dynamics.match(
        [&](Cycle) {
          if (moves) state_ = (state_ + 1) % base.states().size();
        },
        [&](const Translation& translation) {
          for (std::size_t axis = 0; moves && axis < translation.axes.size(); ++axis)
            exchange(axis, translation.axes[axis].size());
        },
        [&](Independent) {
          if (base.is_finite()) state_ = drawn_state(request, step_, request.thresholds.back());
          for (std::size_t axis = 0; axis < variables_of(base.law).size(); ++axis)
            point_.place(axis, drawn_value(request, step_, axis));
        },
        [&](const Markov&) {
          state_ = drawn_state(request, step_, moves ? request.thresholds[state_] : request.thresholds.back());
        },
        [&](const Substituting& shift) {
          if (!walk_) walk_ = walk_of_sequence(*shift.substitution, request.position);
          if (moves) walk_->advance();
          state_ = walk_->letter();
        },
        [&](const SkewShift&) {
          if (moves) point_.skew(step_);
        },
        [&](Expanding expanding) {
          if (request.w0.empty()) {
            point_.place(DrawnDigits{request_, static_cast<std::uint64_t>(expanding.factor), step_});
          } else if (moves) {
            point_.multiply_modulo_one(expanding.factor, step_);
          }
        });
  }

  void exchange(std::size_t axis, std::size_t pieces) {
    std::size_t reached = 0;
    for (std::size_t beyond = pieces; beyond - reached > 1;) {
      const std::size_t middle = (reached + beyond) / 2;
      (point_.has_reached(axis, middle, step_) ? reached : beyond) = middle;
    }
    point_.shift(axis, reached);
  }

  const OrbitRequest* request_;
  std::uint64_t step_ = 0;
  std::size_t state_;
  Point point_;
  std::optional<WordWalk> walk_;
};

}  // namespace rotcert::core
