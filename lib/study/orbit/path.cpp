#include "study/orbit/path.hpp"

#include <fmt/core.h>

#include <bit>

namespace rotcert::core {
namespace {

constexpr long rough_bits = 120;
constexpr long digit_bits = 80;

Interval<Float128> rough_of(const Real& value) { return to_interval<Float128>(value.enclose(rough_bits)); }

}  // namespace

Path::Path(const Itinerary& itinerary)
    : itinerary_(&itinerary), state_(itinerary.first_state), point_(itinerary.w0) {
  if (const auto* translation = std::get_if<Translation>(&itinerary.model->base.dynamics)) {
    std::vector<RoughExchange> exchanges;
    for (const Exchange& exchange : translation->axes) {
      RoughExchange& rough = exchanges.emplace_back();
      std::ranges::transform(exchange.ends, std::back_inserter(rough.ends), rough_of);
      std::ranges::transform(exchange.shifts, std::back_inserter(rough.shifts), rough_of);
      visits_.emplace_back(exchange.size());
    }
    exchanges_ = std::make_shared<const std::vector<RoughExchange>>(std::move(exchanges));
    std::ranges::transform(point_, std::back_inserter(rough_), rough_of);
  }
  settle();
}

// SplitMix64, which can start at any index. Its seed is mixed first, so that near seeds give unrelated orbits.
std::uint64_t Path::random_word(std::uint64_t index) const {
  const auto mixed = [](std::uint64_t bits) {
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31U);
  };
  return mixed(mixed(itinerary_->seed) + (index + 1) * 0x9E3779B97F4A7C15U);
}

Range Path::digits_from_here(long bits) const {
  const auto factor = static_cast<std::uint64_t>(std::get<Expanding>(itinerary_->model->base.dynamics).factor);
  const std::vector<Real>& symbols = itinerary_->symbols;
  const std::uint64_t wanted = static_cast<std::uint64_t>(bits) / (std::bit_width(factor) - 1) + 1;
  Integer digits = 0;
  Integer scale = 1;
  for (std::uint64_t at = index_; at < index_ + wanted; ++at) {
    if (!symbols.empty() && at >= symbols.size()) return point_range(ratio(digits, scale));
    digits *= factor;
    digits += symbols.empty() ? random_word(at) % factor : whole_symbol(symbols[at]);
    scale *= factor;
  }
  return {{ratio(digits, scale)}, {ratio(digits + 1, scale)}};
}

// Draws the state or the point of the present index, on the bases that are random.
void Path::settle() {
  const Base& base = itinerary_->model->base;
  const std::vector<Real>& symbols = itinerary_->symbols;
  const std::uint64_t draw = random_word(index_) >> 11U;
  const Real* symbol = symbols.empty() ? nullptr : &symbols[std::min<std::size_t>(index_, symbols.size() - 1)];
  if (const auto* chain = std::get_if<Chain>(&base.dynamics)) {
    const std::vector<double>& sums =
        index_ == 0 || chain->is_independent() ? itinerary_->thresholds.back() : itinerary_->thresholds[state_];
    const auto drawn =
        std::upper_bound(sums.begin(), sums.end() - 1, static_cast<double>(draw) * 0x1p-53 * sums.back());
    state_ = symbol != nullptr ? whole_symbol(*symbol) - 1 : static_cast<std::size_t>(drawn - sums.begin());
  } else if (std::holds_alternative<UniformNoise>(base.dynamics)) {
    const Span& span = base.box.front();
    point_ = {symbol != nullptr
                  ? *symbol
                  : span.from + (span.to - span.from) * (Rational(2 * draw + 1) * power_of_two(-54))};
    rough_ = {rough_of(point_.front())};
  } else if (std::holds_alternative<Expanding>(base.dynamics)) {
    rough_ = {point_.empty() ? to_interval<Float128>(digits_from_here(digit_bits)) : rough_of(point_.front())};
  }
}

void Path::translate(const Translation& translation) {
  std::vector<std::size_t> pieces;
  for (std::size_t axis = 0; axis < rough_.size(); ++axis) {
    const std::vector<Interval<Float128>>& ends = (*exchanges_)[axis].ends;
    const auto is_passed = [&](const Interval<Float128>& end) {
      if (end.upper() <= rough_[axis].lower() || end.lower() > rough_[axis].upper())
        return end.upper() <= rough_[axis].lower();
      const auto order =
          compare(translation.axes[axis].ends[static_cast<std::size_t>(&end - ends.data())], (*exact())[axis]);
      if (!order) {
        throw InputError(fmt::format(
            "at step {} the base point cannot be told apart from a cut; write them more simply", index_ + 1));
      }
      return *order <= 0;
    };
    pieces.push_back(static_cast<std::size_t>(
                         std::partition_point(ends.begin() + 1, ends.end() - 1, is_passed) - ends.begin()) -
                     1);
  }
  for (std::size_t axis = 0; axis < rough_.size(); ++axis) {
    ++visits_[axis][pieces[axis]];
    rough_[axis] += (*exchanges_)[axis].shifts[pieces[axis]];
  }
}

void Path::advance() {
  const Base& base = itinerary_->model->base;
  if (const auto* translation = std::get_if<Translation>(&base.dynamics)) translate(*translation);
  if (std::holds_alternative<Cycle>(base.dynamics)) state_ = (state_ + 1) % base.states.size();
  if (const auto* expanding = std::get_if<Expanding>(&base.dynamics); expanding != nullptr && !point_.empty()) {
    const Real stretched = point_.front() * Rational(expanding->factor);
    if (!stretched.floor()) {
      throw InputError(fmt::format(
          "w0: at step {} its digits are past the highest precision; give a fraction, a seed or symbols",
          index_ + 1));
    }
    point_ = {fractional_part(stretched)};
  }
  ++index_;
  settle();
}

std::optional<std::vector<Real>> Path::exact() const {
  const Base& base = itinerary_->model->base;
  if (std::holds_alternative<Expanding>(base.dynamics) && point_.empty()) {
    const Range digits = digits_from_here(most_bits);
    if (width_of(digits) > 0) return std::nullopt;
    return std::vector<Real>{digits.lower.value};
  }
  std::vector<Real> point = point_;
  for (std::size_t axis = 0; axis < visits_.size(); ++axis) {
    std::vector<Real> parts{point[axis]};
    for (std::size_t piece = 0; piece < visits_[axis].size(); ++piece) {
      parts.push_back(std::get<Translation>(base.dynamics).axes[axis].shifts[piece] *
                      Rational(visits_[axis][piece]));
    }
    point[axis] = sum(parts);
  }
  return point;
}

std::vector<Range> Path::enclose(long bits) const {
  if (rough_.size() > point_.size()) return {digits_from_here(bits)};
  std::vector<Range> ranges;
  const std::vector<Real> point = *exact();
  ranges.reserve(point.size());
  for (const Real& coordinate : point) ranges.push_back(coordinate.enclose(bits));
  return ranges;
}

}  // namespace rotcert::core
