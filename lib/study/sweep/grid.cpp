#include "study/sweep/grid.hpp"

#include <fmt/core.h>

#include "arithmetic/decimal.hpp"
#include "formula/vocabulary.hpp"
#include "io/system_json.hpp"
#include "method/solve.hpp"
#include "study/family/family.hpp"
#include "system/names.hpp"
#include "system/parameters.hpp"

namespace rotcert::core {

Grid::Grid(System system, SweepOptions options)
    : system_(std::move(system)), options_(std::move(options)), width_(read_width(options_.width)) {
  const std::vector<Axis>& axes = options_.axes;
  if (axes.empty() || axes.size() > 2) throw InputError("a sweep varies one or two parameters");
  if (axes.size() == 2 && axes[0].parameter == axes[1].parameter)
    throw InputError(fmt::format("the parameter {} is varied twice", in_quotes(axes[0].parameter)));
  for (const Axis& axis : axes) {
    at_place({"", 0, "vary " + axis.parameter}, [&] { texts_.emplace_back(system_, axis, size_); });
    size_ *= axis.points;
  }
  for (const Axis& axis : axes) system_ = varying(system_, axis.parameter);
  try_some_points();

  std::vector<SweepSettings::Axis> ends;
  for (const AxisPoints& points : texts_) ends.push_back(points.settings());
  const Lift& lift = options_.lift;
  const System first = system_at(0);
  digest_ = digest_of({static_cast<const SystemText&>(description_of(first)), std::move(ends), width_.str(),
                       name_of(options_.method), static_cast<int>(lift.kind), lift.q.text(), lift.alpha.text(),
                       options_.accelerate, options_.interval ? Fields{"interval"} : Fields{}});
}

// An error that is not about a hypothesis, at each of several points, is taken to be a fault in the input.
void Grid::try_some_points() {
  const Description& description = description_of(system_);
  const Entry* kind = description.fibre.find("kind");
  has_ids_ = !options_.interval && kind != nullptr && lower_case(kind->text) == "schroedinger" &&
             options_.lift.kind != Lift::Kind::anchored && options_.accelerate == 1;
  constexpr std::size_t tries = 17;
  Job job({.time_limit = time_for_each_point(), .interrupted = options_.control.interrupted});
  for (std::size_t i = 0; i < tries; ++i) {
    try {
      const Watch watch = job.watch();
      const Model model = build_model(system_at((size_ - 1) * i / (tries - 1)),
                                      options_.interval ? Folds::allowed : Folds::allowed_under_noise);
      const Problem problem(model, options_.lift, options_.accelerate, 1, job);
      if (!options_.interval || !model.fold) check_method(problem.model, options_.method, job);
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
    const auto found = texts_[axis].place_of(texts[axis]);
    if (!found) return std::nullopt;
    index += *found * stride(axis);
  }
  return index;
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

std::optional<Fields> Grid::compute(std::size_t index, Job& job) const {
  SweepRow row = blank_row(index);
  const Control control = job.control_for_part(time_for_each_point());
  const RowStatus status = RowStatus::of([&]() -> RowStatus {
    if (options_.interval) {
      const RotationInterval result = rotation_interval(
          system_at(index), {options_.width, options_.method, options_.lift, options_.accelerate, control});
      row.least = result.least;
      row.greatest = result.greatest;
      return {result.stop, {}, result.assumptions};
    }
    const Certified result = certify(system_at(index), {.width = options_.width,
                                                        .method = options_.method,
                                                        .lift = options_.lift,
                                                        .accelerate = options_.accelerate,
                                                        .control = control});
    row.enclosure = result.enclosure;
    row.exact = result.exact;
    return {result.stop, {}, result.assumptions};
  });
  if (status.stop == Stop::interrupted) return std::nullopt;
  std::tie(row.stop, row.error, row.assumptions) = std::tie(status.stop, status.error, status.assumptions);
  return fields_of(row);
}

Fields Grid::columns() const {
  Fields columns;
  for (const Axis& axis : options_.axes) columns.push_back(axis.parameter);
  if (options_.interval) {
    columns.insert(columns.end(), {"least_lower", "least_upper", "least_exact", "greatest_lower",
                                   "greatest_upper", "greatest_exact"});
    return columns;
  }
  columns.insert(columns.end(), {"lower", "upper", "exact"});
  if (has_ids_) columns.insert(columns.end(), {"ids_lower", "ids_upper"});
  return columns;
}

Fields Grid::fields_of(const SweepRow& row) const {
  Fields fields = row.values;
  if (options_.interval) {
    for (const auto& end : {row.least, row.greatest}) {
      append_enclosure(fields, end ? std::optional(end->enclosure) : std::nullopt);
      fields.push_back(end ? end->exact.value_or("") : "");
    }
  } else {
    append_enclosure(fields, row.enclosure);
    fields.push_back(row.exact.value_or(""));
  }
  if (has_ids_ && row.enclosure) {
    const Range ids = point_range(1) - to_range(*row.enclosure);
    fields.insert(fields.end(), {to_exact_text(ids.lower.value), to_exact_text(ids.upper.value)});
  } else if (has_ids_) {
    fields.resize(fields.size() + 2);
  }
  RowStatus{row.stop, row.error, row.assumptions}.append_to(fields);
  return fields;
}

SweepRow Grid::row_of(const PlacedRow& placed) const {
  SweepRow row = blank_row(placed.index);
  const RowStatus status = RowStatus::read(placed.fields);
  std::tie(row.stop, row.error, row.assumptions) = std::tie(status.stop, status.error, status.assumptions);
  const auto end_at = [&](std::size_t first) -> std::optional<IntervalEnd> {
    const auto fields = std::span(placed.fields).subspan(first);
    const auto enclosure = read_enclosure(fields);
    if (!enclosure) return std::nullopt;
    return IntervalEnd{*enclosure, fields[2].empty() ? std::nullopt : std::optional(fields[2])};
  };
  const auto least = end_at(texts_.size());
  const auto greatest = options_.interval ? end_at(texts_.size() + 3) : least;
  if (!least || !greatest) return row;
  row.enclosure = {least->enclosure.lower, greatest->enclosure.upper};
  if (least->exact == greatest->exact) row.exact = least->exact;
  if (options_.interval) std::tie(row.least, row.greatest) = std::tie(least, greatest);
  return row;
}

}  // namespace rotcert::core
