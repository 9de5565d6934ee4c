#include "study/level/tongues.hpp"

#include <fmt/core.h>

#include "formula/vocabulary.hpp"
#include "method/problem.hpp"
#include "study/family/family.hpp"
#include "study/level/question.hpp"
#include "system/names.hpp"

namespace rotcert::core {

TongueSheet::TongueSheet(System system, TonguesOptions options)
    : system_(std::move(system)), options_(std::move(options)) {
  std::vector<Number>& values = options_.values;
  if (values.empty() || values.size() > limits::pieces)
    throw InputError(fmt::format("value: give from 1 to {} values", limits::pieces));
  Fields question{"solve", options_.parameter, options_.is_ids ? "ids" : "value"};
  const auto first_value = static_cast<std::ptrdiff_t>(question.size());
  for (Number& value : values) {
    value = Number(trimmed(value.text()));
    if (std::count(question.begin() + first_value, question.end(), value.text()) != 0)
      throw InputError(fmt::format("value: {} is given twice", in_quotes(value.text())));
    question.push_back(value.text());
  }
  if (const auto& between = options_.between)
    question.push_back(between->from.text() + ":" + between->to.text());
  std::vector<SweepSettings::Axis> axes;
  if (const auto& along = options_.along) {
    if (along->parameter == options_.parameter)
      throw InputError(fmt::format("the parameter {} is varied twice", in_quotes(along->parameter)));
    at_place({"", 0, "along " + along->parameter}, [&] { along_.emplace(system_, *along, values.size()); });
    axes.push_back(along_->settings());
    system_ = varying(system_, along->parameter);
  }
  const Rational width = read_width(options_.width);
  try_some_rows();
  const Lift& lift = options_.lift;
  const System first = system_at(0);
  digest_ = digest_of({static_cast<const SystemText&>(description_of(first)), std::move(axes), width.str(),
                       name_of(options_.method), static_cast<int>(lift.kind), lift.q.text(), lift.alpha.text(),
                       options_.accelerate, std::move(question)});
}

// An error that is not about a hypothesis, in the first and the last row of a value, is taken to be a fault in
// the input.
void TongueSheet::try_some_rows() {
  Job job({.time_limit = time_for_each_row(options_.control), .interrupted = options_.control.interrupted});
  for (std::size_t first = 0; first < size(); first += points()) {
    for (const std::size_t index : {first + points() / 2, first + points() - 1}) {
      try {
        merge_assumptions(notes_, Question(system_at(index), options_at(index), job).notes);
        break;
      } catch (const Stopped&) {
        return;
      } catch (const HypothesisError&) {
        if (!along_) throw;
      } catch (const InputError&) {
        if (index + 1 == first + points()) throw;
      }
    }
  }
}

System TongueSheet::system_at(std::size_t index) const {
  return along_ ? system_.with(options_.along->parameter, (*along_)[index % points()]) : system_;
}

SolveOptions TongueSheet::options_at(std::size_t index) const {
  return {options_.parameter, options_.values[index / points()],
          options_.is_ids,    options_.between,
          options_.width,     options_.method,
          options_.lift,      options_.accelerate};
}

Fields TongueSheet::columns() const {
  Fields columns{options_.is_ids ? "ids" : "value"};
  if (along_) columns.push_back(options_.along->parameter);
  columns.insert(columns.end(), {"left_lower", "left_upper", "right_lower", "right_upper", "taken", "locked",
                                 "connected", "from", "to"});
  return columns;
}

std::optional<std::size_t> TongueSheet::index_of(std::span<const std::string> fields) const {
  const auto value = std::ranges::find(options_.values, fields[0], &Number::text);
  const auto place = along_ ? along_->place_of(fields[1]) : 0;
  if (value == options_.values.end() || !place) return std::nullopt;
  return static_cast<std::size_t>(value - options_.values.begin()) * points() + *place;
}

TongueRow TongueSheet::blank_row(std::size_t index) const {
  TongueRow row;
  row.value = options_.values[index / points()].text();
  if (along_) row.along = (*along_)[index % points()];
  return row;
}

std::optional<Fields> TongueSheet::compute(std::size_t index, Job& job) const {
  TongueRow row = blank_row(index);
  const RowStatus status = RowStatus::of([&]() -> RowStatus {
    SolveOptions options = options_at(index);
    options.control = job.control_for_part(time_for_each_row(options_.control));
    const Solved result = rotcert::solve(system_at(index), options);
    row.set = result.set;
    return {result.stop, {}, result.assumptions};
  });
  if (status.stop == Stop::interrupted) return std::nullopt;
  std::tie(row.stop, row.error, row.assumptions) = std::tie(status.stop, status.error, status.assumptions);
  return fields_of(row);
}

Fields TongueSheet::fields_of(const TongueRow& row) {
  Fields fields{row.value};
  if (row.along) fields.push_back(*row.along);
  const LevelSet set = row.set.value_or(LevelSet{});
  append_enclosure(fields, set.left);
  append_enclosure(fields, set.right);
  for (const std::string_view word : {name_of(set.taken), yes_or_no(set.locked), yes_or_no(set.connected)})
    fields.emplace_back(row.set ? word : "");
  fields.insert(fields.end(), {set.from, set.to});
  RowStatus{row.stop, row.error, row.assumptions}.append_to(fields);
  return fields;
}

TongueRow TongueSheet::row_of(const PlacedRow& placed) const {
  TongueRow row = blank_row(placed.index);
  const RowStatus status = RowStatus::read(placed.fields);
  std::tie(row.stop, row.error, row.assumptions) = std::tie(status.stop, status.error, status.assumptions);
  const auto fields = std::span(placed.fields).subspan(along_ ? 2 : 1);
  const auto taken = std::ranges::find(taken_names, fields[4]);
  if (taken == taken_names.end()) return row;
  row.set = {static_cast<Taken>(taken - taken_names.begin()),
             read_enclosure(fields),
             read_enclosure(fields.subspan(2)),
             fields[5] == yes_or_no(true),
             fields[6] == yes_or_no(true),
             fields[7],
             fields[8]};
  return row;
}

Tongues solve_along_with(const System& system, const TonguesOptions& options, const Dispatch& dispatch) {
  Job job(without_time_limit(options.control));
  Tongues tongues;
  job.run([&] {
    const TongueSheet sheet(system, options);
    tongues = {system.name(), options.parameter, options.along, options.is_ids, {}, 0, Stop::done, {},
               sheet.notes()};
    std::vector<TongueRow>& rows = tongues.rows;
    for (std::size_t index = 0; index < sheet.size(); ++index) rows.push_back(sheet.blank_row(index));
    Filling filling(sheet, options.output,
                    [&](const PlacedRow& placed) { rows[placed.index] = sheet.row_of(placed); });
    filling.run(dispatch, options.retry, job);
    if (filling.is_complete())
      filling.finish([&](std::size_t index) { return TongueSheet::fields_of(rows[index]); });
    const Filling::Summary summary = filling.summary([&](std::size_t index) {
      return RowStatus{rows[index].stop, rows[index].error, rows[index].assumptions};
    });
    tongues.computed = summary.computed;
    tongues.stop = job.is_interrupted() ? Stop::interrupted : summary.stop;
    tongues.assumptions = summary.assumptions;
    tongues.notes.insert(tongues.notes.end(), summary.notes.begin(), summary.notes.end());
  });
  return tongues;
}

}  // namespace rotcert::core

namespace rotcert {

Tongues solve_along(const System& system, const TonguesOptions& options) {
  return core::solve_along_with(system, options, core::dispatch_locally);
}

}  // namespace rotcert
