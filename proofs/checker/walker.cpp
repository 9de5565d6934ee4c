#include "walker.hpp"

#include <algorithm>

#include "work.hpp"

namespace rotcert::checker {

Walker::Walker(const Exchange& exchange, const Span& start, long bits)
    : start_(start),
      bits_(bits),
      visits_(exchange.shifts.size()),
      from_(enclose(start.from, bits)),
      to_(enclose(start.to, bits)) {
  for (const Expr& end : exchange.ends) ends_.emplace_back(end, bits);
  for (const Expr& shift : exchange.shifts) shifts_.emplace_back(shift, bits);
}

bool Walker::advance() {
  spend(2);
  // The search returns the first end, which is 0, or the one after an end that has passed the test.
  const auto next = std::partition_point(ends_.begin() + 1, ends_.end() - 1,
                                         [&](const Place& end) { return lies_right_of(end); });
  if (!lies_left_of(*next)) return false;
  const auto piece = static_cast<std::size_t>(next - ends_.begin() - 1);
  ++visits_[piece];
  from_ = interval::add(from_, shifts_[piece].rough, bits_);
  to_ = interval::add(to_, shifts_[piece].rough, bits_);
  return true;
}

bool Walker::lies_right_of(const Place& place) const {
  if (place.rough.upper <= from_.lower) return true;
  return place.rough.lower <= from_.upper && check_order(place.exact, span().from) == Verdict::verified;
}

bool Walker::lies_left_of(const Place& place) const {
  if (to_.upper <= place.rough.lower) return true;
  return to_.lower <= place.rough.upper && check_order(span().to, place.exact) == Verdict::verified;
}

Expr Walker::offset() const {
  Expr sum;
  for (std::size_t piece = 0; piece < visits_.size(); ++piece) sum += visits_[piece] * shifts_[piece].exact;
  return sum;
}

Span Walker::span() const {
  const Expr moved = offset();
  return {start_.variable, start_.from + moved, start_.to + moved};
}

}  // namespace rotcert::checker
