#include "study/sweep/grid.hpp"

#include <fmt/core.h>

#include <numeric>

#include "formula/vocabulary.hpp"
#include "io/system_json.hpp"
#include "method/solve.hpp"
#include "study/family.hpp"
#include "system/names.hpp"
#include "system/parameters.hpp"

namespace rotcert::core {
namespace {

constexpr std::chrono::seconds default_time_limit{10};

}  // namespace

Grid::Grid(System system, SweepOptions options)
    : system_(std::move(system)), options_(std::move(options)), width_(read_width(options_.width)) {
  const std::vector<Axis>& axes = options_.axes;
  if (axes.empty() || axes.size() > 2) throw InputError("a sweep varies one or two parameters");
  if (axes.size() == 2 && axes[0].parameter == axes[1].parameter)
    throw InputError(fmt::format("the parameter {} is varied twice", in_quotes(axes[0].parameter)));
  for (const Axis& axis : axes) at_place({"", 0, "vary " + axis.parameter}, [&] { add_axis(axis); });
  for (const Axis& axis : axes) system_ = varying(system_, axis.parameter);
  try_some_points();

  // Stored sweep files hold the texts of their points, so those may never change.
  std::vector<SweepSettings::Axis> ends;
  for (std::size_t axis = 0; axis < axes.size(); ++axis)
    ends.push_back({axes[axis].parameter, texts_[axis].front(), texts_[axis].back(), axes[axis].points});
  const Lift& lift = options_.lift;
  const System first = system_at(0);
  digest_ = digest_of({static_cast<const SystemText&>(description_of(first)), std::move(ends), width_.str(),
                       name_of(options_.method), static_cast<int>(lift.kind), lift.q.text(), lift.alpha.text(),
                       options_.accelerate});
}

void Grid::add_axis(const Axis& axis) {
  const Real from = read_varied(axis.from, description_of(system_));
  const Real to = read_varied(axis.to, description_of(system_));
  if (axis.points < 1 || axis.points > limits::sweep_points / size_)
    throw InputError(fmt::format("a sweep has from 1 to {} points in all", limits::sweep_points));
  if ((axis.points == 1) != (compare(from, to).value_or(0) == 0))
    throw InputError("in FROM:TO:POINTS, one point needs equal ends, and more points need different ones");
  size_ *= axis.points;
  std::vector<std::string>& texts = texts_.emplace_back(axis.points);
  const Real step = axis.points == 1 ? 0 : (to - from) * ratio(1, axis.points - 1);
  parallel_for(texts.size(), [&](std::size_t i) { texts[i] = to_exact_text(from + step * Rational(i)); });
  std::vector<std::size_t>& sorted = sorted_.emplace_back(axis.points);
  std::iota(sorted.begin(), sorted.end(), 0);
  std::ranges::sort(sorted, {}, [&](std::size_t i) -> const std::string& { return texts[i]; });
}

// An error that is not about a hypothesis, at each of several points, is taken to be a fault in the input.
void Grid::try_some_points() {
  const Description& description = description_of(system_);
  const Entry* kind = description.fibre.find("kind");
  has_ids_ = kind != nullptr && lower_case(kind->text) == "schroedinger" &&
             options_.lift.kind != Lift::Kind::anchored && options_.accelerate == 1;
  constexpr std::size_t tries = 17;
  Job job({.time_limit = time_for_each_point(), .interrupted = options_.control.interrupted});
  for (std::size_t i = 0; i < tries; ++i) {
    try {
      const Watch watch = job.watch();
      const Model model = build_model(system_at((size_ - 1) * i / (tries - 1)), Folds::allowed_under_noise);
      const Problem problem(model, options_.lift, options_.accelerate, 1, job);
      check_method(problem.model, options_.method, job);
      notes_ = notes_on_reading(model, options_.lift);
      if (model.fold) std::erase(notes_, note_on_fold(model.fold->status()));
      return;
    } catch (const Stopped&) {
      return;
    } catch (const HypothesisError&) {
      return;
    } catch (const InputError&) {
      if (i + 1 == tries) throw;
    }
  }
}

std::optional<std::size_t> Grid::index_of(std::span<const std::string> texts) const {
  std::size_t index = 0;
  for (std::size_t axis = 0; axis < texts_.size(); ++axis) {
    const auto text_at = [&](std::size_t i) -> const std::string& { return texts_[axis][i]; };
    const auto found = std::ranges::lower_bound(sorted_[axis], texts[axis], {}, text_at);
    if (found == sorted_[axis].end() || text_at(*found) != texts[axis]) return std::nullopt;
    index += *found * stride(axis);
  }
  return index;
}

std::chrono::duration<double> Grid::time_for_each_point() const {
  return options_.control.time_limit.value_or(default_time_limit);
}

System Grid::system_at(std::size_t index) const {
  System system = system_;
  for (std::size_t axis = 0; axis < texts_.size(); ++axis)
    system = system.with(options_.axes[axis].parameter, texts_[axis][place(index, axis)]);
  return system;
}

SweepRow Grid::blank_row(std::size_t index) const {
  SweepRow row;
  for (std::size_t axis = 0; axis < texts_.size(); ++axis)
    row.values.push_back(texts_[axis][place(index, axis)]);
  row.trends.resize(texts_.size());
  return row;
}

SweepRow Grid::compute(std::size_t index, Job& job) const {
  SweepRow row = blank_row(index);
  try {
    Certified result = certify(system_at(index), {.width = options_.width,
                                                  .method = options_.method,
                                                  .lift = options_.lift,
                                                  .accelerate = options_.accelerate,
                                                  .control = job.control_for_part(time_for_each_point())});
    row.enclosure = std::move(result.enclosure);
    row.exact = std::move(result.exact);
    row.stop = result.stop;
    row.assumptions = std::move(result.assumptions);
  } catch (const StoppedError& stopped) {
    row.stop = stopped.reason();
  } catch (const InputError& error) {
    row.stop = Stop::out_of_reach;
    row.error = error.what();
  }
  return row;
}

}  // namespace rotcert::core
