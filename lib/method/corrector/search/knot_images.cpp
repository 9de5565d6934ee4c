#include "method/corrector/search/knot_images.hpp"
#include <cmath>
#include "job/parallel_for.hpp"
#include "job/watch.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t knots_in_task = 64 * (most_lanes - 1);
// What a proof adds for cutting the images to units.
constexpr double cutting_units = 12;

}  // namespace

// Each knot goes to the last piece that starts at or before it.
void estimate_images(std::span<const LiftPiece> pieces, const NoiseCell& cell, const Knots& knots,
                     std::size_t first, std::span<double> centres, std::span<double> smears) {
  std::size_t end = first + centres.size();
  for (auto shared = pieces.rbegin(); shared != pieces.rend() && end > first; ++shared) {
    const LinePlace start = knots.place_of(shared->start());
    const std::size_t own_first = std::max(first, start.interval + (start.offset > 0 ? 1 : 0));
    if (own_first >= end) continue;
    LiftPiece piece = *shared;
    for (std::size_t run = own_first; run < end; run += most_lanes) {
      const std::size_t count = std::min(most_lanes, end - run);
      Watch::spend(count / 16);
      piece.estimate(cell, knots, run, centres.subspan(run - first, count), smears.subspan(run - first, count));
    }
    end = own_first;
  }
}

KnotImages::KnotImages(std::span<const LiftPiece> pieces, const NoiseCell& cell, const Knots& knots)
    : points(knots.intervals()), errors(knots.intervals()) {
  const std::size_t size = knots.intervals();
  double at_zero = 0;
  double no_smear = 0;
  estimate_images(pieces, cell, knots, 0, {&at_zero, 1}, {&no_smear, 1});
  turns = std::floor(at_zero);
  const auto units = [&](double image) {
    return static_cast<std::int64_t>(std::clamp(image - turns, -most_line_turns, most_line_turns) * 0x1p52);
  };
  parallel_for((size + knots_in_task - 1) / knots_in_task, [&](std::size_t task) {
    const std::size_t first = task * knots_in_task;
    const std::size_t end = std::min(size, first + knots_in_task);
    std::vector<double> images(std::min(size, end + 1) - first);
    std::vector<double> smears(images.size());
    estimate_images(pieces, cell, knots, first, images, smears);
    images.push_back(at_zero + 1);
    for (std::size_t k = first; k < end; ++k) points[k] = units(images[k - first]);
    std::array<LiftForm, most_lanes - 1> forms;
    for (const LiftPiece& shared : pieces) {
      const auto [own_first, own_end] = shared.intervals_in(knots);
      if (std::max(first, own_first) >= std::min(end, own_end)) continue;
      LiftPiece piece = shared;
      for (std::size_t run = std::max(first, own_first); run < std::min(end, own_end); run += forms.size()) {
        const std::size_t count = std::min(forms.size(), std::min(end, own_end) - run);
        piece.find_forms(cell, knots, run, std::span(forms).first(count));
        for (std::size_t k = run; k < run + count; ++k) {
          const LiftForm& form = forms.at(k - run);
          const auto [low, high] = std::minmax(images[k - first], images[k + 1 - first]);
          const double miss =
              std::max(std::abs(form.start - images[k - first]), std::abs(form.end - images[k + 1 - first]));
          const bool is_chord = form.is_linear && errors[k] == 0 && miss <= 4 * form.error_from_x.value;
          const auto [from, to] =
              form.is_linear
                  ? std::minmax({form.start, form.end})
                  : std::minmax({form.range.centre - form.range.radius, form.range.centre + form.range.radius});
          const double error = form.error_from_x.value + cutting_units * line_unit +
                               (is_chord ? miss : std::fmax(std::fmax(low - from, to - high), 0));
          errors[k] = static_cast<float>(std::clamp(1.001 * error, std::abs(double{errors[k]}), 1.0) *
                                         (is_chord ? 1 : -1));
        }
      }
    }
  });
}

}  // namespace rotcert::core
