#include "moving_interval.hpp"

#include <algorithm>

#include "work.hpp"

namespace rotcert::checker {

MovingInterval::MovingInterval(const Exchange& exchange, const Span& start, long bits)
    : start_(start),
      bits_(bits),
      visits_(exchange.shifts.size()),
      from_(enclose(start.from, bits)),
      to_(enclose(start.to, bits)) {
  for (const Expr& end : exchange.ends) ends_.emplace_back(end, bits);
  for (const Expr& shift : exchange.shifts) shifts_.emplace_back(shift, bits);
}

bool MovingInterval::advance() {
  spend(2);
  // The search returns the first end, which is 0, or the one after an end that has passed the test.
  const auto next = std::partition_point(ends_.begin() + 1, ends_.end() - 1,
                                         [&](const EnclosedConstant& end) { return lies_right_of(end); });
  if (!lies_left_of(*next)) return false;
  const auto piece = static_cast<std::size_t>(next - ends_.begin() - 1);
  ++visits_[piece];
  from_ = interval::add(from_, shifts_[piece].rough, bits_);
  to_ = interval::add(to_, shifts_[piece].rough, bits_);
  return true;
}

bool MovingInterval::lies_right_of(const EnclosedConstant& point) const {
  if (point.rough.upper <= from_.lower) return true;
  return point.rough.lower <= from_.upper && check_order(point.exact, span().from) == Verdict::verified;
}

bool MovingInterval::lies_left_of(const EnclosedConstant& point) const {
  if (to_.upper <= point.rough.lower) return true;
  return to_.lower <= point.rough.upper && check_order(span().to, point.exact) == Verdict::verified;
}

Expr MovingInterval::offset() const {
  Expr sum;
  for (std::size_t piece = 0; piece < visits_.size(); ++piece) sum += visits_[piece] * shifts_[piece].exact;
  return sum;
}

Span MovingInterval::span() const {
  const Expr moved = offset();
  return {start_.variable, start_.from + moved, start_.to + moved};
}

}  // namespace rotcert::checker
