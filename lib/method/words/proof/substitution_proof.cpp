#include "method/words/proof/substitution_proof.hpp"
#include "formula/transform.hpp"
#include "kernel/precise_kernel.hpp"
#include "method/proof/witness.hpp"
#include "system/word_walk.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t most_levels = 100'000;
constexpr std::uint64_t letters_between_polls = 4096;
// In nominal nanoseconds.
constexpr double letter_overhead = 30;

bool is_row(std::span<const Rational> row, std::size_t size) {
  return row.size() == size && size > 0 && std::ranges::is_sorted(row) && row.back() <= row.front() + 1 &&
         abs(row.front()) <= 2;
}

// The greatest i with row[i] <= x, or the least with row[i] >= x, where the row goes on with period 1.
Integer place_in(std::span<const Rational> row, const Rational& x, Round side) {
  std::vector<Integer> places;
  for (const Rational& mark : row) places.push_back(rounded(x - mark, side) * row.size() + places.size());
  return side == Round::down ? std::ranges::max(places) : std::ranges::min(places);
}

}  // namespace

std::unique_ptr<SubstitutionProof> SubstitutionProof::of(const Model& model, long bits) {
  if (substitution_of(model.base) == nullptr || (bits > precision_of<double> && model.matrices.empty()))
    return nullptr;
  return std::unique_ptr<SubstitutionProof>(
      new SubstitutionProof(model, std::max<long>(bits, precision_of<double>)));
}

SubstitutionProof::SubstitutionProof(const Model& model, long bits)
    : model_(&model), substitution_(substitution_of(model.base)), bits_(bits), heights_(model.maps.size(), 1) {
  if (bits == precision_of<double>) {
    for (const FibreMap& map : model.maps) kernels_.emplace_back(map);
    return;
  }
  std::vector<LiftedMatrix> lifted;
  for (const FibreMap& map : model.maps)
    lifted.push_back({model.matrices.at(lifted.size()), substitute(map.lift, Variable::x, 0)});
  products_ = WordMaps::of(lifted, bits);
}

bool SubstitutionProof::move() {
  std::vector<Integer> taller(letters());
  for (std::size_t letter = 0; letter < letters(); ++letter) {
    for (const std::size_t part : substitution_->rules()[letter]) taller[letter] += heights_[part];
  }
  if (level_ == most_levels || (!products_ && std::ranges::max(taller) > limits::orbit_steps)) return false;
  if (products_) products_->substitute(substitution_->rules());
  heights_ = std::move(taller);
  ++level_;
  return true;
}

double SubstitutionProof::step_cost(std::size_t points) const {
  return letter_overhead + kernels_.at(0).step_cost(points);
}

// Lemma 5.6, or else Lemma 2.2.
std::optional<std::vector<Range>> SubstitutionProof::images(std::size_t letter,
                                                            std::span<const Rational> points, Job& job) const {
  std::vector<Range> ranges;
  while (products_ && ranges.size() < points.size()) {
    const auto image = products_->image(letter, points[ranges.size()]);
    if (!image) return std::nullopt;
    ranges.push_back(*image);
  }
  std::vector<VectorKernel> kernels = kernels_;
  while (ranges.size() < points.size()) {
    std::vector<Bracket<double>> brackets;
    for (const Rational& point :
         points.subspan(ranges.size(), std::min(most_lanes, points.size() - ranges.size())))
      brackets.push_back({{to_position<double>(point, Round::down)}, {to_position<double>(point, Round::up)}});
    const BaseBalls<double> no_base(0, padded_lanes(brackets.size()), 1);
    WordWalk walk(substitution_->rules(), letter, level_);
    std::uint64_t steps = 0;
    do {
      if (steps++ % letters_between_polls == 0) job.poll();
      kernels[walk.letter()].advance(no_base, brackets);
    } while (walk.advance());
    job.record(steps * brackets.size(), static_cast<double>(steps) * step_cost(brackets.size()));
    for (const Bracket<double>& bracket : brackets) ranges.push_back(range_of(bracket));
  }
  return ranges;
}

bool SubstitutionProof::find_counts(std::size_t letter, std::span<const MarkRows> marks,
                                    Bounds<std::vector<Integer>>& counts, Job& job) const {
  const std::vector<Substitution::Pair>& pairs = substitution_->pairs();
  std::vector<Rational> points;
  for (const Substitution::Pair& pair : pairs) {
    if (pair.after != letter) continue;
    std::ranges::copy(marks[pair.before].lower.value, std::back_inserter(points));
    std::ranges::copy(marks[pair.before].upper.value, std::back_inserter(points));
  }
  std::ranges::sort(points);
  points.erase(std::unique(points.begin(), points.end()), points.end());
  const auto found = images(letter, points, job);
  if (!found) return false;
  const auto image_of = [&](const Rational& mark) {
    return (*found)[static_cast<std::size_t>(std::ranges::lower_bound(points, mark) - points.begin())];
  };
  for (std::size_t pair = 0; pair < pairs.size(); ++pair) {
    if (pairs[pair].after != letter) continue;
    const auto& [lower, upper] = marks[pairs[pair].before];
    std::vector<Integer> at_least;
    std::vector<Integer> at_most;
    for (std::size_t j = 0; j < lower.value.size(); ++j) {
      at_least.push_back(
          place_in(marks[letter].lower.value, image_of(lower.value[j]).lower.value, Round::down) - j);
      at_most.push_back(place_in(marks[letter].upper.value, image_of(upper.value[j]).upper.value, Round::up) -
                        j);
    }
    counts.lower.value[pair] = std::ranges::min(at_least);
    counts.upper.value[pair] = std::ranges::max(at_most);
  }
  return true;
}

std::optional<ProvedEnclosure> SubstitutionProof::enclosure(std::vector<MarkRows> marks, long bits,
                                                            Job& job) const {
  insist(marks.size() == letters(), "each letter needs its marks");
  const std::size_t row_size = marks.front().lower.value.size();
  for (const auto& [lower, upper] : marks)
    insist(is_row(lower.value, row_size) && is_row(upper.value, row_size),
           "the marks are not rows of one length");
  std::vector<Integer> steps;
  for (const Substitution::Pair& pair : substitution_->pairs())
    steps.push_back(heights_[pair.before] * row_size);
  Bounds<std::vector<Integer>> counts{{std::vector<Integer>(steps.size())},
                                      {std::vector<Integer>(steps.size())}};
  std::atomic<bool> is_bounded = true;
  parallel_for(letters(), [&](std::size_t letter) {
    if (!find_counts(letter, marks, counts, job)) is_bounded = false;
  });
  if (!is_bounded) return std::nullopt;
  const Value lower = substitution_->ratio_of_means(counts.lower.value, steps, bits);
  const Value upper = substitution_->ratio_of_means(counts.upper.value, steps, bits);
  const Value rho =
      lower.exact && lower.exact == upper.exact ? lower : Value{{lower.range.lower, upper.range.upper}};
  insist(width_of(rho.range) >= 0, "the lower and the upper sums cross");
  return ProvedEnclosure(*model_, Method::tower, rho, {rho.exact ? 0 : width_of(rho.range), 0},
                         witness_of(SubstitutionWitness{level_, bits_, std::move(marks)}));
}

}  // namespace rotcert::core
