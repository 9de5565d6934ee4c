#include "method/tower/proof/word.hpp"

#include "rotcert/error.hpp"

namespace rotcert::core {
namespace {

constexpr int wide_bits = 120;
constexpr int half_bits = wide_bits / 2;
constexpr std::uint64_t tallest_block = 1024;

// Within two units of the value.
Wide to_wide(const Real& value) {
  const Range range = value.enclose(wide_bits) * power_of_two(wide_bits);
  if (width_of(range) > 1) throw InputError("a cut of the base cannot be computed to 37 digits");
  const Integer units = floor_of(range.lower.value);
  const Integer high = floor_of(Rational(units) * power_of_two(-half_bits));
  return Wide{to_int64(high)} * (Wide{1} << half_bits) + to_int64(units - high * (Integer(1) << half_bits));
}

// For a value under 1 in size: within 2^-54 + 2^-60.
double to_double(Wide value) {
  return static_cast<double>(static_cast<std::int64_t>(value >> half_bits)) * 0x1p-60;
}

}  // namespace

void Word::fill(Wide offset, Table& filled) const {
  if (below == nullptr) {
    filled.offsets.push_back(to_double(offset));
    filled.pieces.push_back(static_cast<std::uint16_t>(piece));
  } else {
    below->fill(offset, filled);
    above->fill(offset + below->wide_shift, filled);
  }
}

Words::Words(const Exchange& exchange) {
  for (std::size_t piece = 0; piece < exchange.size(); ++piece) {
    Word& word = words_.emplace_back();
    word.shift = exchange.shifts[piece];
    word.wide_shift = to_wide(word.shift);
    word.piece = piece;
  }
}

const Word& Words::joined(const Word& below, const Word& above) {
  if (below.height + above.height > limits::orbit_steps) throw std::logic_error("a tower is too tall");
  Word& word = words_.emplace_back();
  word.height = below.height + above.height;
  word.shift = below.shift + above.shift;
  word.wide_shift = below.wide_shift + above.wide_shift;
  word.below = &below;
  word.above = &above;
  return word;
}

const Word& Words::repeated(const Word& word, std::uint64_t times) {
  if (times <= 1) return word;
  const Word& half = repeated(word, times / 2);
  const Word& even = joined(half, half);
  return times % 2 == 0 ? even : joined(even, word);
}

Real offset_of(const Word& word, std::uint64_t floor) {
  std::vector<Real> shifts;
  for (const Word* part = &word; floor > 0;) {
    if (part->below == nullptr) throw std::logic_error("a floor is above the top");
    if (floor < part->below->height) {
      part = part->below;
    } else {
      shifts.push_back(part->below->shift);
      floor -= part->below->height;
      part = part->above;
    }
  }
  return sum(shifts);
}

Cursor::Cursor(const Word& word, std::uint64_t floor) {
  if (floor >= word.height) throw std::logic_error("a floor is above the top");
  descend(&word, floor);
}

void Cursor::descend(const Word* word, std::uint64_t floor) {
  while (word->height > tallest_block) {
    if (floor < word->below->height) {
      pending_.push_back(word->above);
      word = word->below;
    } else {
      block_offset_ += word->below->wide_shift;
      floor -= word->below->height;
      word = word->above;
    }
  }
  std::call_once(word->table_filled, [&] { word->fill(0, word->table); });
  block_ = word;
  next_ = floor;
}

void Cursor::read(std::span<double> offsets, std::span<std::uint16_t> pieces) {
  for (std::size_t done = 0; done < offsets.size();) {
    if (next_ == block_->height) {
      if (pending_.empty()) throw std::logic_error("a floor is above the top");
      block_offset_ += block_->wide_shift;
      const Word* next = pending_.back();
      pending_.pop_back();
      descend(next, 0);
    }
    const std::size_t count = std::min(offsets.size() - done, block_->height - next_);
    const double start = to_double(block_offset_);
    const std::span<const double> table = std::span(block_->table.offsets).subspan(next_, count);
    for (std::size_t i = 0; i < count; ++i) offsets[done + i] = start + table[i];
    if (!pieces.empty())
      std::ranges::copy(std::span(block_->table.pieces).subspan(next_, count), pieces.subspan(done).begin());
    done += count;
    next_ += count;
  }
}

}  // namespace rotcert::core
