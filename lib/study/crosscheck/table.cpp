#include <fmt/core.h>

#include "formula/syntax.hpp"
#include "formula/vocabulary.hpp"
#include "kernel/job.hpp"
#include "rotcert/crosscheck.hpp"
#include "study/csv.hpp"
#include "system/parameters.hpp"
#include "system/text_file.hpp"

namespace rotcert::core {
namespace {

struct Columns {
  std::size_t value = 0;
  std::optional<std::size_t> tolerance;
  std::vector<std::pair<std::size_t, std::string>> parameters;
};

bool holds_numbers(const Csv& csv, std::size_t column) {
  return std::ranges::any_of(csv.rows, [&](const CsvRow& row) {
    if (column >= row.fields.size()) return false;
    const std::string& field = row.fields[column];
    return field.find_first_of("0123456789") != std::string::npos &&
           field.find_first_not_of("0123456789+-.,/eEdD") == std::string::npos;
  });
}

// The parameter of this name, or else the only one that differs from it in letter case alone.
std::optional<std::string> parameter_named(const std::string& name, const std::vector<std::string>& known) {
  if (std::ranges::count(known, name) != 0) return name;
  if (std::ranges::count(known, lower_case(name), lower_case) != 1) return std::nullopt;
  return *std::ranges::find(known, lower_case(name), lower_case);
}

// A column of numbers is never passed over in silence: it may be a misspelt parameter.
Columns columns_of(const Csv& csv, const System& system, const std::vector<std::string>& ignored,
                   const Place& place, std::vector<std::string>& notes) {
  std::vector<std::string> known = parameter_names(description_of(system));
  known.insert(known.end(), {"value", "tolerance"});
  Columns columns;
  std::vector<std::string> seen;
  for (std::size_t column = 0; column < csv.header.fields.size(); ++column) {
    const std::string& name = csv.header.fields[column];
    if (name.empty() || std::ranges::count(ignored, name) != 0) continue;
    const auto meant = parameter_named(name, known);
    if (!meant && holds_numbers(csv, column)) {
      place.fail(fmt::format(
          "the column {} is not a parameter of the system{} To leave it out, give --ignore {}", in_quotes(name),
          suggestion(name, known).empty() ? "." : suggestion(name, known), in_quotes(name)));
    }
    if (!meant) {
      notes.push_back(fmt::format("The column {} holds no numbers, and is left out.", in_quotes(name)));
      continue;
    }
    if (std::ranges::count(seen, *meant) != 0)
      place.fail(fmt::format("the column {} is given twice", in_quotes(name)));
    seen.push_back(*meant);
    if (*meant == "value") {
      columns.value = column;
    } else if (*meant == "tolerance") {
      columns.tolerance = column;
    } else {
      columns.parameters.emplace_back(column, *meant);
    }
  }
  if (std::ranges::count(seen, "value") == 0) place.fail("the column 'value' is needed");
  return columns;
}

class TableCheck {
 public:
  TableCheck(const System& system, const Csv& csv, Columns columns, const CrosscheckOptions& options, Job& job)
      : system_(system), csv_(csv), columns_(std::move(columns)), options_(options), job_(job) {}

  void check(const CsvRow& source, CheckedRow& row) {
    if (std::any_of(source.fields.begin() +
                        static_cast<std::ptrdiff_t>(std::min(source.fields.size(), csv_.header.fields.size())),
                    source.fields.end(), [](const std::string& field) { return !field.empty(); })) {
      throw InputError(fmt::format(
          "the row has more fields than the header{}",
          csv_.delimiter == ',' ? "; a decimal comma needs quotes, or semicolons between fields" : ""));
    }
    System system = system_;
    for (const auto& [column, name] : columns_.parameters) {
      const std::string value = number_in(source, column);
      row.settings.push_back(fmt::format("{}={}", name, value));
      system = system.with(name, value);
    }
    CrosscheckOptions options = options_;
    options.control = job_.control_for_part(options_.control.time_limit);
    if (columns_.tolerance && *columns_.tolerance < source.fields.size() &&
        !source.fields[*columns_.tolerance].empty()) {
      options.tolerance = number_in(source, *columns_.tolerance);
    }
    row.result = crosscheck(system, number_in(source, columns_.value), options);
    // Witnesses can be large, and rows many.
    row.result->certified.proof.reset();
  }

  [[nodiscard]] bool has_shortened() const { return shortened_; }

 private:
  std::string number_in(const CsvRow& source, std::size_t column) {
    if (column >= source.fields.size() || source.fields[column].empty())
      throw InputError(fmt::format("the field {} is empty", in_quotes(csv_.header.fields[column])));
    bool shortened = false;
    std::string number = plain_number(csv_, source.fields[column], shortened);
    if (shortened) shortened_ = true;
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
    const Csv csv = read_csv(decode_text(read_bytes(table, limits::table_bytes), file), "value", file);
    const Place header{file, csv.header.line, ""};
    if (csv.rows.empty()) header.fail("the table has no rows under its header");
    TableCheck checker(system, csv, columns_of(csv, system, ignored, header, result.notes), options, job);
    for (const CsvRow& source : csv.rows) result.rows.push_back({source.line, {}, {}, {}});
    std::atomic<std::size_t> done = 0;
    parallel_for(csv.rows.size(), [&](std::size_t i) {
      if (job.is_interrupted()) return;
      try {
        checker.check(csv.rows[i], result.rows[i]);
      } catch (const InputError& error) {
        result.rows[i].error = Place{file, csv.rows[i].line, ""}.tell(error.what());
      }
      job.set_activity(fmt::format("{} of {} rows", ++done, csv.rows.size()));
    });
    if (checker.has_shortened()) {
      result.notes.emplace_back(
          "Numbers in numpy's 19-digit layout are read as the shortest decimals that give the same doubles; a "
          "tolerance column sets their tolerance.");
    }
    if (done < csv.rows.size()) result.notes.emplace_back("Stopped short by an interrupt.");
  });
  return result;
}

}  // namespace rotcert
