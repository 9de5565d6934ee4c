#include <fmt/core.h>

#include "arithmetic/environment.hpp"
#include "formula/meaning.hpp"
#include "report/gnuplot.hpp"
#include "rotcert/solve.hpp"

namespace rotcert::core {
namespace {

// At a tongue's top, with its width there.
struct TongueLabel {
  std::string text;
  double x = 0;
  double y = 0;
  double width = -1;
};

// A tongue that reaches an end of the range may have no edge there, and would squeeze the others out of sight.
Bounds<double> extent_of(const Tongues& tongues) {
  std::vector<double> edges;
  std::vector<double> range_ends;
  for (const TongueRow& row : tongues.rows) {
    if (!row.set || !row.set->left) continue;
    for (const auto& [edge, end] : {std::pair(row.set->left->lower.to_double(), row.set->from),
                                    std::pair(row.set->right->upper.to_double(), row.set->to)})
      (std::abs(edge - constant_of(end).approximate()) <= 1e-9 * std::abs(edge) ? range_ends : edges)
          .push_back(edge);
  }
  if (edges.empty() && range_ends.empty()) throw InputError("there is no tongue to draw");
  const auto [least, most] = std::ranges::minmax(edges.empty() ? range_ends : edges);
  const double margin = most > least ? (most - least) / 40 : 0.5;
  return {{least - margin}, {most + margin}};
}

// The widest first, each where no earlier label is.
std::string tongue_labels(std::vector<TongueLabel> labels, const Bounds<double>& extent, double height,
                          const std::filesystem::path& file) {
  constexpr double shares_for_a_character = 1.0 / 95;
  std::ranges::stable_sort(labels, std::greater(), &TongueLabel::width);
  std::vector<TongueLabel> placed;
  std::string script;
  for (const TongueLabel& label : labels) {
    const auto is_near = [&](const TongueLabel& other) {
      const double room =
          (static_cast<double>(label.text.size() + other.text.size()) / 2 + 0.5) * shares_for_a_character;
      return std::abs(other.x - label.x) < room * (extent.upper.value - extent.lower.value) &&
             std::abs(other.y - label.y) < height / 20;
    };
    if (label.width < 0 || std::ranges::any_of(placed, is_near)) continue;
    placed.push_back(label);
    script += fmt::format("set label {} at {},{} center offset 0,0.6 front\n",
                          gnuplot_text(typeset(label.text), file), label.x, label.y);
  }
  return script;
}

// Each is a polygon through the outer bounds of its edges, with an outline so that a thin one shows as a line.
std::string regions(const Tongues& tongues, const std::filesystem::path& file) {
  const Bounds<double> extent = extent_of(tongues);
  const std::size_t points = tongues.along->points;
  std::vector<double> ys;
  for (std::size_t i = 0; i < points; ++i)
    ys.push_back(constant_of(tongues.rows[i].along.value()).approximate());
  const auto [bottom, top] = std::ranges::minmax(ys);
  std::string script =
      gnuplot_frame(tongues.name, tongues.assumptions, tongues.parameter, tongues.along->parameter, file);
  std::vector<TongueLabel> labels;
  std::string layers;
  for (std::size_t first = 0; first < tongues.rows.size(); first += points) {
    TongueLabel& label = labels.emplace_back(TongueLabel{tongues.rows[first].value});
    std::string out;
    std::string back;
    for (std::size_t i = 0; i <= points; ++i) {
      const auto& set = i < points ? tongues.rows[first + i].set : std::nullopt;
      if (set && set->left && set->right) {
        const double left = std::clamp(set->left->lower.to_double(), extent.lower.value, extent.upper.value);
        const double right = std::clamp(set->right->upper.to_double(), extent.lower.value, extent.upper.value);
        out += fmt::format("{} {}\n", left, ys[i]);
        back.insert(0, fmt::format("{} {}\n", right, ys[i]));
        if (label.width < 0 || ys[i] > label.y) label = {label.text, (left + right) / 2, ys[i], right - left};
      } else if (!out.empty()) {
        script += fmt::format("$tongue{} << END\n{}{}END\n", first + i, std::exchange(out, ""),
                              std::exchange(back, ""));
        layers += fmt::format(
            "{}$tongue{} with filledcurves closed linecolor palette fraction {}",
            layers.empty() ? "" : ", \\\n", first + i,
            std::clamp((label.x - extent.lower.value) / (extent.upper.value - extent.lower.value), 0.0, 1.0));
      }
    }
  }
  const double height = top > bottom ? top - bottom : 1;
  return script + tongue_labels(std::move(labels), extent, height, file) +
         fmt::format(R"(set xrange [{}:{}]
set yrange [{}:{}]
set palette defined (0 '#30123b', 1 '#4662d7', 2 '#1ba5b0', 3 '#3fae4c', 4 '#d9a514', 5 '#f36315', 6 '#7a0403')
set cbrange [0:1]
set style fill solid 0.75 border
unset colorbox
unset key
plot {}
)",
                     extent.lower.value, extent.upper.value, bottom, bottom + 1.06 * height, layers);
}

}  // namespace
}  // namespace rotcert::core

namespace rotcert {

void plot(const Tongues& tongues, const std::filesystem::path& file) {
  const core::FloatEnvironment environment;
  core::check_plot_file(file);
  if (!tongues.along || tongues.along->points == 0 || tongues.rows.size() % tongues.along->points != 0)
    throw InputError("tongues are drawn along a second parameter");
  core::run_gnuplot(core::regions(tongues, file), file);
}

}  // namespace rotcert
