#include "method/words/proof/words_proof.hpp"
#include "formula/pieces.hpp"
#include "formula/transform.hpp"
#include "method/proof/witness.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t most_letters = 64;
constexpr std::uint64_t most_moves = 1'000'000;

struct Letter {
  Real to;
  LiftedMatrix lifted;
};

// Divides (from, to) until the entries and the start are constant. Returns false if they never are.
bool add_letters(const Real& from, const Real& to, std::array<Expr, 5> parts, std::vector<Letter>& letters) {
  for (Expr& part : parts) {
    const std::vector<Piece> pieces = split_at_affine_jumps(part, Variable::w, from, to);
    if (pieces.size() > 1) {
      return pieces.size() <= most_letters && std::ranges::all_of(pieces, [&](const Piece& piece) {
               return add_letters(piece.from, piece.to, parts, letters);
             });
    }
    part = pieces.front().expr;
    if (!part.is_constant() || part.is_undefined()) return false;
  }
  letters.push_back({to, {{parts[0], parts[1], parts[2], parts[3]}, parts[4]}});
  return letters.size() <= most_letters;
}

}  // namespace

std::unique_ptr<WordsProof> WordsProof::of(const Model& model, long bits) {
  const std::span<const Exchange> axes = lebesgue_exchanges_of(model.base);
  if (axes.size() != 1 || model.matrices.empty()) return nullptr;
  const Exchange& base = axes.front();
  const auto& [a, b, c, d] = model.matrices.front();
  const Expr start = substitute(model.maps.front().lift, Variable::x, 0);
  std::vector<Letter> letters;
  std::vector<std::size_t> firsts{0};
  for (std::size_t piece = 0; piece < base.size(); ++piece) {
    if (!add_letters(base.ends[piece], base.ends[piece + 1], {a, b, c, d, start}, letters)) return nullptr;
    firsts.push_back(letters.size());
  }
  std::vector<std::size_t> order;
  for (const std::size_t piece : base.order) {
    for (std::size_t letter = firsts[piece]; letter < firsts[piece + 1]; ++letter) order.push_back(letter);
  }
  std::vector<Real> ends{0};
  std::vector<LiftedMatrix> lifted;
  for (const Letter& letter : letters) {
    ends.push_back(letter.to);
    lifted.push_back(letter.lifted);
  }
  return std::unique_ptr<WordsProof>(new WordsProof(model, {std::move(ends), std::move(order)}, lifted, bits));
}

bool WordsProof::move() {
  // On a copy, so that a stop leaves the towers and their words in step.
  ReturnMap next = return_map_;
  const auto moved = moves_ < most_moves ? next.move() : std::nullopt;
  if (!moved) return false;
  maps_->join(moved->changed, moved->first, moved->second);
  return_map_ = std::move(next);
  ++moves_;
  return true;
}

std::optional<ProvedEnclosure> WordsProof::enclosure(std::vector<Bounds<Rational>> marks) const {
  insist(marks.size() == letters(), "each letter needs its marks");
  const auto junctions = return_map_.junctions();
  if (!junctions) return std::nullopt;
  Real lower = 0;
  Real upper = 0;
  for (const auto& [before, after, length] : *junctions) {
    const auto low = maps_->image(after, marks[before].lower.value);
    const auto high = maps_->image(after, marks[before].upper.value);
    if (!low || !high) return std::nullopt;
    lower = lower + length * Rational(floor_of(low->lower.value - marks[after].lower.value));
    upper = upper + length * Rational(ceil_of(high->upper.value - marks[after].upper.value));
  }
  const Value rho =
      lower == upper ? exactly(lower, bits_) : Value{{lower.enclose(bits_).lower, upper.enclose(bits_).upper}};
  insist(width_of(rho.range) >= 0, "the lower and the upper sums cross");
  return ProvedEnclosure(*model_, Method::tower, rho, {rho.exact ? 0 : width_of(rho.range), 0},
                         witness_of(WordsWitness{exchange_.ends, moves_, bits_, std::move(marks)}));
}

}  // namespace rotcert::core
