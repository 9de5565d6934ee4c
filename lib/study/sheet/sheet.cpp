#include "study/sheet/sheet.hpp"
#include <fmt/format.h>
#include "io/csv.hpp"
#include "system/names.hpp"

namespace rotcert::core {
namespace {

constexpr std::string_view failed = "failed";
constexpr std::string_view assumes = "assumes ";

}  // namespace

RowStatus RowStatus::of(const std::function<RowStatus()>& work) {
  try {
    return work();
  } catch (const StoppedError& stopped) {
    return {stopped.reason()};
  } catch (const InputError& error) {
    return {Stop::out_of_reach, error.what()};
  }
}

RowStatus RowStatus::read(std::span<const std::string> row) {
  const std::string& word = row[row.size() - 2];
  const std::string& note = row.back();
  RowStatus status{Stop::out_of_reach};
  for (const Stop stop : {Stop::done, Stop::time_limit})
    status.stop = word == name_of(stop) ? stop : status.stop;
  if (word == failed) {
    status.error = note;
  } else if (note.starts_with(assumes)) {
    status.assumptions = split_fields(note.substr(assumes.size()), ' ');
  }
  return status;
}

void RowStatus::append_to(Fields& row) const {
  row.emplace_back(error ? failed : name_of(stop));
  row.push_back(assumptions.empty() ? error.value_or("")
                                    : fmt::format("{}{}", assumes, fmt::join(assumptions, " ")));
}

std::chrono::duration<double> time_for_each_row(const Control& control) {
  constexpr std::chrono::seconds default_time_limit{10};
  return control.time_limit.value_or(default_time_limit);
}

void append_enclosure(Fields& row, const std::optional<Enclosure>& enclosure) {
  row.push_back(enclosure ? enclosure->lower.decimal() : "");
  row.push_back(enclosure ? enclosure->upper.decimal() : "");
}

std::optional<Enclosure> read_enclosure(std::span<const std::string> fields) {
  if (fields[0].empty()) return std::nullopt;
  return Enclosure{LowerBound(fields[0]), UpperBound(fields[1])};
}

}  // namespace rotcert::core
