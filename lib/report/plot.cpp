#include <fmt/core.h>

#include <cmath>

#include "arithmetic/environment.hpp"
#include "formula/meaning.hpp"
#include "formula/print.hpp"
#include "report/facts.hpp"
#include "report/gnuplot.hpp"
#include "report/printable.hpp"
#include "report/sweeps.hpp"

namespace rotcert::core {
namespace {

constexpr std::size_t most_labels = 14;
constexpr std::size_t longest_label = 28;
// In shares of the picture's height.
constexpr double label_spacing = 0.045;

double number_of(const std::string& text) { return constant_of(text).approximate(); }

// What is drawn: the density of states where there is one.
Bounds<double> shown(const Swept& swept, const SweepRow& row) {
  const double lower = row.enclosure->lower.to_double();
  const double upper = row.enclosure->upper.to_double();
  return swept.has_ids ? Bounds<double>{{1 - upper}, {1 - lower}} : Bounds<double>{{lower}, {upper}};
}

std::string_view quantity_of(const Swept& swept) {
  return swept.has_ids ? "integrated density of states" : "rotation number";
}

// 1 - formula, simplified with each name standing for an unknown of its own.
std::string complement_of(const std::string& formula) {
  const Syntax syntax = parse_formula(formula);
  Scope scope;
  std::vector<NamedConstant> names;
  for (const std::string& name : names_in(syntax)) {
    const Expr unknown = Expr::atom(Op::group, {Expr::atom(Op::pi, {}) + static_cast<int>(names.size())});
    if (name != "pi" && scope.emplace(name, unknown).second) names.push_back({name, Real(unknown)});
  }
  return to_formula(Real(1 - meaning_of(syntax, formula, scope).value), names);
}

std::string label_of(const Swept& swept, const SweepRow& row) {
  return typeset(swept.has_ids ? complement_of(*row.exact) : *row.exact);
}

std::string frame(const Swept& swept, std::string_view y_label, const std::filesystem::path& file) {
  return gnuplot_frame(swept.name, swept.assumptions, swept.axes[0].parameter, y_label, file);
}

// The longest plateaus first, each where no earlier label is. A label goes on the empty side of the staircase.
std::string plateau_labels(const Swept& swept, std::vector<Step> steps, std::span<const double> xs,
                           const Bounds<double>& heights, bool rising, const std::filesystem::path& file) {
  std::ranges::stable_sort(steps, std::greater(), [](const Step& step) { return step.last - step.first; });
  const auto [left, right] = std::ranges::minmax(xs);
  std::vector<double> taken;
  std::string script;
  for (const auto& [first, last] : steps) {
    const double y = shown(swept, swept.rows[first]).lower.value;
    const std::string label = label_of(swept, swept.rows[first]);
    const auto is_near = [&](double other) {
      return std::abs(other - y) < label_spacing * (heights.upper.value - heights.lower.value);
    };
    if (taken.size() == most_labels || label.size() > longest_label || std::ranges::any_of(taken, is_near))
      continue;
    taken.push_back(y);
    const bool on_right = xs[first] + xs[last] < left + right;
    const double x = on_right ? std::max(xs[first], xs[last]) : std::min(xs[first], xs[last]);
    script += fmt::format("set label {} at {},{} {} offset {},{} textcolor rgb '#b2182b' front\n",
                          gnuplot_text(label, file), x, y, on_right ? "left" : "right", on_right ? 0.8 : -0.8,
                          on_right == rising ? -0.35 : 0.35);
  }
  return script;
}

std::string staircase(const Swept& swept, const std::filesystem::path& file) {
  std::vector<double> xs;
  for (const SweepRow& row : swept.rows) xs.push_back(number_of(row.values[0]));
  std::string band;
  std::string points;
  std::vector<double> middles;
  for (std::size_t i = 0; i < xs.size(); ++i) {
    if (!swept.rows[i].enclosure) continue;
    const auto [lower, upper] = shown(swept, swept.rows[i]);
    middles.push_back((lower.value + upper.value) / 2);
    const bool in_band = swept.rows[i].trends[0] != Trend::unknown;
    if (in_band) {
      const Bounds<double> next = shown(swept, swept.rows[i + 1]);
      band += fmt::format("0 0 {} {} {} {}\n", xs[i], xs[i + 1], std::min(lower.value, next.lower.value),
                          std::max(upper.value, next.upper.value));
    } else if (i == 0 || swept.rows[i - 1].trends[0] == Trend::unknown) {
      points += fmt::format("{} {} {} {}\n", xs[i], middles.back(), lower.value, upper.value);
    }
  }
  const std::vector<Step> steps = steps_of(swept);
  std::string plateaus;
  for (const auto& [first, last] : steps) {
    plateaus +=
        fmt::format("{0} {2}\n{1} {2}\n\n", xs[first], xs[last], shown(swept, swept.rows[first]).lower.value);
  }

  const auto [least, most] = std::ranges::minmax(middles);
  const bool rising = (middles.back() >= middles.front()) == (xs.back() >= xs.front());
  std::string script = frame(swept, quantity_of(swept), file) +
                       plateau_labels(swept, steps, xs, {{least}, {most}}, rising, file);
  const double margin = most > least ? (most - least) / 20 : 0.05;
  script += fmt::format("set key {0} top Left reverse\nset autoscale yfix\nset offsets 0, 0, {1}, {1}\n",
                        rising ? "left" : "right", margin);
  std::vector<std::string> layers;
  const auto add = [&](std::string_view name, const std::string& data, std::string_view style) {
    if (data.empty()) return;
    script += fmt::format("${} << END\n{}END\n", name, data);
    layers.push_back(fmt::format("${} {}", name, style));
  };
  add("band", band,
      "using (($3+$4)/2):(($5+$6)/2):3:4:5:6 with boxxyerror linecolor rgb '#2166ac' fill solid 0.6 border "
      "title 'certified band'");
  add("points", points,
      "with yerrorbars pointtype 7 pointsize 0.4 linecolor rgb '#2166ac' title 'certified points'");
  add("plateaus", plateaus, "with lines linewidth 3 linecolor rgb '#b2182b' title 'proved plateaus'");
  return fmt::format("{}set bars 0\nplot {}\n", script, joined(layers, ", "));
}

// Exact points have colours, and the others greys. The widest tongues are labelled where they are widest.
std::string tongues(const Swept& swept, const std::filesystem::path& file) {
  struct Tongue {
    std::size_t points = 0;
    double x = 0;
    double y = 0;
    const SweepRow* row = nullptr;
  };
  const std::size_t columns = swept.axes[1].points;
  std::vector<double> xs;
  std::vector<double> ys;
  for (std::size_t i = 0; i < swept.rows.size(); i += columns) xs.push_back(number_of(swept.rows[i].values[0]));
  for (std::size_t i = 0; i < columns; ++i) ys.push_back(number_of(swept.rows[i].values[1]));
  const auto half_step = [](std::span<const double> values) {
    return values.size() > 1 ? std::abs(values[1] - values[0]) / 2 : 0.5;
  };
  std::string data;
  std::map<std::string, Tongue> by_value;
  for (std::size_t i = 0; i < swept.rows.size(); ++i) {
    const SweepRow& row = swept.rows[i];
    if (!row.enclosure) continue;
    const auto [lower, upper] = shown(swept, row);
    data += fmt::format("{} {} {} {}\n", xs[i / columns], ys[i % columns], (lower.value + upper.value) / 2,
                        row.exact ? 1 : 0);
    if (!row.exact) continue;
    Tongue& tongue = by_value[*row.exact];
    tongue = {tongue.points + 1, tongue.x + xs[i / columns], tongue.y + ys[i % columns], &row};
  }
  std::string script = frame(swept, swept.axes[1].parameter, file);
  constexpr std::size_t least_share = 150;
  constexpr double label_room = 0.07;
  std::vector<Tongue> largest;
  for (const auto& [value, tongue] : by_value) {
    const auto points = static_cast<double>(tongue.points);
    if (tongue.points * least_share >= swept.rows.size() && value.size() <= longest_label)
      largest.push_back({tongue.points, tongue.x / points, tongue.y / points, tongue.row});
  }
  std::ranges::stable_sort(largest, std::greater(), &Tongue::points);
  std::vector<Tongue> labelled;
  for (const Tongue& tongue : largest) {
    const auto is_near = [&](const Tongue& other) {
      return std::abs(other.x - tongue.x) < 1.5 * label_room * std::abs(xs.back() - xs.front()) &&
             std::abs(other.y - tongue.y) < label_room / 2 * std::abs(ys.back() - ys.front());
    };
    if (std::ranges::any_of(labelled, is_near)) continue;
    labelled.push_back(tongue);
    script += fmt::format("set label {} at {},{} center front boxed\n",
                          gnuplot_text(label_of(swept, *tongue.row), file), tongue.x, tongue.y);
  }
  return script +
         fmt::format(
             R"($grid << END
{0}END
stats $grid using 3 nooutput
low = STATS_min
span = STATS_max > low ? STATS_max - low : 1
grey(value) = 0x010101 * int(245 - 50 * (value - low) / span)
set style textbox opaque noborder margins 0.4, 0.4
set cbrange [low:low + span]
set cblabel {1}
set palette defined (0 '#30123b', 1 '#4662d7', 2 '#1bcfd4', 3 '#61fc6c', 4 '#f3c63a', 5 '#f36315', 6 '#7a0403')
set autoscale yfix
set style fill solid 1 border
unset key
plot $grid using 1:2:({2}):({3}):(grey($3)) with boxxyerror linecolor rgb variable linewidth 0.3, \
     $grid using 1:($4 > 0 ? $2 : NaN):({2}):({3}):3 with boxxyerror linecolor palette linewidth 0.3
)",
             data,
             gnuplot_text(fmt::format("{}, where proved exact (grey elsewhere)", quantity_of(swept)), file),
             half_step(xs), half_step(ys));
}

// Both ends, with the interval between them shaded.
std::string interval_curves(const Swept& swept, const std::filesystem::path& file) {
  std::string data;
  for (const SweepRow& row : swept.rows) {
    data +=
        row.least
            ? fmt::format("{} {} {} {} {}\n", number_of(row.values[0]), row.least->enclosure.lower.to_double(),
                          row.least->enclosure.upper.to_double(), row.greatest->enclosure.lower.to_double(),
                          row.greatest->enclosure.upper.to_double())
            : "\n";
  }
  return frame(swept, "average displacement", file) + fmt::format(R"($ends << END
{}END
set key outside top center horizontal
set bars 0
plot $ends using 1:2:5 with filledcurves linecolor rgb '#dddddd' title 'rotation interval', \
     $ends using 1:(($4+$5)/2):4:5 with yerrorbars pointtype 7 pointsize 0.4 linecolor rgb '#b2182b' title 'greatest', \
     $ends using 1:(($2+$3)/2):2:3 with yerrorbars pointtype 7 pointsize 0.4 linecolor rgb '#2166ac' title 'least'
)",
                                                                  data);
}

// One panel for each end.
std::string interval_panels(const Swept& swept, const std::filesystem::path& file) {
  std::string script = "set multiplot layout 1,2\n";
  for (const auto end : {&SweepRow::least, &SweepRow::greatest}) {
    Swept panel = swept;
    panel.name = (end == &SweepRow::least ? "least: " : "greatest: ") + shortened(swept.name, longest_label);
    for (SweepRow& row : panel.rows) {
      if (!(row.*end)) continue;
      row.enclosure = (row.*end)->enclosure;
      row.exact = (row.*end)->exact;
    }
    script += "reset\n" + tongues(panel, file);
  }
  return script + "unset multiplot\n";
}

std::string script_for(const Swept& swept, const std::filesystem::path& file) {
  if (has_intervals(swept))
    return swept.axes.size() == 1 ? interval_curves(swept, file) : interval_panels(swept, file);
  return swept.axes.size() == 1 ? staircase(swept, file) : tongues(swept, file);
}

}  // namespace
}  // namespace rotcert::core

namespace rotcert {

void plot(const Swept& swept, const std::filesystem::path& file) {
  const core::FloatEnvironment environment;
  core::check_plot_file(file);
  if (std::ranges::none_of(swept.rows, [](const SweepRow& row) { return row.enclosure.has_value(); }))
    throw InputError("there is no certified point to draw");
  core::run_gnuplot(core::script_for(swept, file), file);
}

}  // namespace rotcert
