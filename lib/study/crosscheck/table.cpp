#include <fmt/core.h>

#include <span>

#include "arithmetic/decimal.hpp"
#include "formula/syntax.hpp"
#include "io/limits.hpp"
#include "io/text_file.hpp"
#include "job/job.hpp"
#include "rotcert/crosscheck.hpp"
#include "study/crosscheck/columns.hpp"
#include "study/crosscheck/doubts.hpp"
#include "system/reading.hpp"

namespace rotcert::core {
namespace {

// A double such as 0, 0.25 or 0.2 claims a lock, and is not a rounding to so few places. It keeps all 19.
std::string with_typed_places(const std::string& shortest, const std::string& typed) {
  const Decimal value = *parse_decimal(shortest);
  if (value.value == parse_decimal(typed)->value) return typed;
  return value.last_place == ratio(1, 10) ? shortest + std::string(18, '0') : shortest;
}

constexpr std::string_view no_numbers =
    "the row holds no numbers; if it gives units or a remark, start it with #";

bool has_digits(const CsvRow& row) {
  return std::ranges::any_of(row.fields, [](const std::string& field) {
    return field.find_first_of("0123456789") != std::string::npos;
  });
}

class TableCheck {
 public:
  TableCheck(const System& system, const Csv& csv, Columns columns, const CrosscheckOptions& options, Job& job)
      : system_(system), csv_(csv), columns_(std::move(columns)), options_(options), job_(job) {}

  void check(const CsvRow& source, CheckedRow& row) {
    const auto surplus =
        std::span(source.fields).subspan(std::min(source.fields.size(), csv_.header.fields.size()));
    if (!std::ranges::all_of(surplus, &std::string::empty)) {
      throw InputError(
          fmt::format("the row has more fields than the header; {}R's write.table needs row.names=FALSE",
                      csv_.delimiter == ',' ? "a decimal comma needs quotes or semicolons, and " : ""));
    }
    System system = system_;
    for (const auto& [column, name] : columns_.parameters) {
      const std::string value = number_in(source, column).formula;
      row.settings.push_back(fmt::format("{}={}", name, value));
      system = system.with(name, value);
    }
    CrosscheckOptions options = options_;
    options.control = job_.control_for_part(options_.control.time_limit);
    if (columns_.tolerance && *columns_.tolerance < source.fields.size() &&
        !source.fields[*columns_.tolerance].empty()) {
      options.tolerance = number_in(source, *columns_.tolerance).formula;
    }
    const auto [value, was_shortened] = number_in(source, columns_.value);
    row.result = crosscheck(
        system, was_shortened ? with_typed_places(value, source.fields[columns_.value]) : value, options);
    // Witnesses can be large, and rows many.
    row.result->certified.proof.reset();
  }

  [[nodiscard]] bool has_shortened() const { return shortened_; }

 private:
  PlainNumber number_in(const CsvRow& source, std::size_t column) {
    if (column >= source.fields.size() || source.fields[column].empty())
      throw InputError(fmt::format("the field {} is empty", in_quotes(csv_.header.fields[column])));
    PlainNumber number = plain_number(csv_, source.fields[column]);
    if (number.was_shortened) shortened_ = true;
    return number;
  }

  const System& system_;
  const Csv& csv_;
  Columns columns_;
  const CrosscheckOptions& options_;
  Job& job_;
  std::atomic<bool> shortened_ = false;
};

}  // namespace
}  // namespace rotcert::core

namespace rotcert {

CheckedTable crosscheck_table(const System& system, const std::filesystem::path& table,
                              const CrosscheckOptions& options, const std::vector<std::string>& ignored) {
  using namespace core;
  Job job(without_time_limit(options.control));
  CheckedTable result;
  job.run([&] {
    const std::string file = table.string();
    Csv csv = read_csv(decode_text(read_bytes(table, limits::table_bytes), file), "value", file);
    result.notes = settle_doubts(csv);
    const Place header{file, csv.header.line, ""};
    if (csv.rows.empty()) header.fail("the table has no rows under its header");
    const Columns columns = columns_of(csv, system, ignored, header);
    result.notes.insert(result.notes.end(), columns.notes.begin(), columns.notes.end());
    TableCheck checker(system, csv, columns, options, job);
    result.rows.reserve(csv.rows.size());
    for (const CsvRow& source : csv.rows) result.rows.push_back({source.line, {}, {}, {}});
    std::atomic<std::size_t> done = 0;
    std::atomic<std::size_t> stopped = 0;
    parallel_for(csv.rows.size(), [&](std::size_t i) {
      if (job.is_interrupted()) return;
      try {
        checker.check(csv.rows[i], result.rows[i]);
      } catch (const StoppedError&) {
        ++stopped;
      } catch (const InputError& error) {
        result.rows[i].error =
            Place{file, csv.rows[i].line, ""}.tell(has_digits(csv.rows[i]) ? error.what() : no_numbers);
      }
      job.set_activity(fmt::format("{} of {} rows", ++done, csv.rows.size()));
    });
    if (std::ranges::any_of(result.rows, [](const CheckedRow& row) { return row.result.has_value(); })) {
      // Only the names of the parameters matter here.
      System named = system;
      for (const auto& [column, name] : columns.parameters) named = named.with(name, 0);
      std::ranges::move(notes_on_text(description_of(named)), std::back_inserter(result.notes));
    }
    if (checker.has_shortened()) {
      result.notes.emplace_back(
          "Numbers in numpy's 19-digit layout are read as the shortest decimals that give the same doubles, "
          "whose last digits then set the default tolerance.");
    }
    if (stopped > 0)
      result.notes.push_back(
          fmt::format("{} of the rows were stopped before anything was proved.", stopped.load()));
    if (done < csv.rows.size()) result.notes.emplace_back("Stopped short by an interrupt.");
  });
  return result;
}

}  // namespace rotcert
