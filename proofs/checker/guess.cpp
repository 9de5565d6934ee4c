#include "guess.hpp"

#include <cmath>

namespace rotcert::checker {
namespace {

constexpr double guessed_setup_work = 1e5;
// One step of one orbit of a typical map.
constexpr double guessed_step_work = 20;
// A cell beside a cut is halved towards it.
constexpr double guessed_passes_at_cut = 8;

double amount(const Field& field) { return static_cast<double>(field.integer(0, largest_count)); }
double length(const Field& list) { return static_cast<double>(list.size()); }

template <typename Term>
double sum_over(const Field& list, const Term& term) {
  double sum = 0;
  for (std::size_t i = 0; i < list.size(); ++i) sum += term(list.item(i));
  return sum;
}

double steps_of_strip(const Field& strip) {
  double bottom = 0;
  return sum_over(strip["segments"], [&](const Field& segment) {
    const double height = amount(segment["top"]) - bottom;
    bottom += height;
    return std::abs(height) * (1 + guessed_passes_at_cut * length(segment["cuts"]));
  });
}

double steps_of_tower(const Field& witness) {
  return sum_over(witness["families"], [](const Field& family) {
    return 2 * length(family["marks"]["lower"]) * sum_over(family["towers"], [](const Field& tower) {
             return sum_over(tower["strips"], steps_of_strip);
           });
  });
}

double points_of_series(const Field& series) {
  double points = length(series["sheets"]);
  for (std::size_t i = 0; i < series["grid"].size() && i < most_axes; ++i)
    points *= amount(series["grid"].item(i));
  return points;
}

double steps_of_witness(const Field& witness) {
  const std::string kind = witness["kind"].text();
  if (kind == "tower") return steps_of_tower(witness);
  if (kind == "direct") return 2 * amount(witness["steps"]) * length(witness["counts"]);
  if (kind == "orbit") return amount(witness["lower"]["periods"]) + amount(witness["upper"]["periods"]);
  if (kind == "passage") return amount(witness["periods"]) + amount(witness["other"]["periods"]);
  if (kind == "chain") return amount(witness["marks"]) * (length(witness["lower"]) + amount(witness["cells"]));
  if (kind == "conjugacy" || kind == "reduction") return 4 * points_of_series(witness["series"]);
  if (kind == "graphs") return 4 * (points_of_series(witness["lower"]) + points_of_series(witness["upper"]));
  if (kind == "line") return 2 * sum_over(witness["depths"], length);
  if (kind == "fourier") return amount(witness["grid"]) * length(witness["coefficients"]);
  if (kind == "skew") {
    return amount(witness["rows"]) *
           sum_over(witness["columns"], [](const Field& column) { return amount(column["steps"]); });
  }
  return 0;
}

}  // namespace

// What is malformed is left for the check itself to name.
double guess_work(const Field& holder, const std::string& key) {
  try {
    return guessed_setup_work + guessed_step_work * steps_of_witness(holder[key]);
  } catch (const Rejection& rejection) {
    if (rejection.verdict != Verdict::malformed) throw;
    return guessed_setup_work;
  }
}

}  // namespace rotcert::checker
