#include "report/witness.hpp"

#include <numeric>

#include "kernel/grid_exchange.hpp"
#include "kernel/precise_kernel.hpp"
#include "method/proof/witness.hpp"

namespace rotcert::core {
namespace {

Json written(const Marks& marks) {
  Json json{{"lower", Json::array()}, {"upper", Json::array()}};
  for (const auto& [lower, upper] : marks.pairs()) {
    json["lower"].push_back(to_formula(to_rational(lower.value, Round::down)));
    json["upper"].push_back(to_formula(to_rational(upper.value, Round::up)));
  }
  return json;
}

Json written(const Strip& strip) {
  Json segments = Json::array();
  for (const Segment& segment : strip.segments) {
    Json& json = segments.emplace_back(Json{{"top", segment.top}});
    if (&segment != &strip.segments.back()) json["marks"] = written(segment.marks);
    Json& cuts = json["cuts"] = Json::array();
    for (const CountedCell& cell : std::span(segment.cells).first(segment.cells.size() - 1))
      cuts.push_back(to_formula(cell.to()));
    Json& counts = json["counts"] = Json::array();
    for (const CountedCell& cell : segment.cells)
      counts.push_back({cell.count().lower.value, cell.count().upper.value});
  }
  return {{"to", to_formula(strip.to)}, {"segments", segments}};
}

Json written(const TowerWitness& witness) {
  Json all = Json::array();
  for (const CoveredFamily& family : witness.families) {
    Json towers = Json::array();
    for (const CoveredTower& covered : family.towers) {
      Json strips = Json::array();
      for (const Strip& strip : covered.strips) strips.push_back(written(strip));
      towers.push_back(
          {{"height", covered.tower.height() / covered.laps}, {"laps", covered.laps}, {"strips", strips}});
    }
    all.push_back({{"from", to_formula(family.towers.front().tower.from)},
                   {"marks", written(family.marks)},
                   {"towers", towers}});
  }
  return {{"kind", "tower"}, {"families", all}};
}

Json written(const DirectWitness& witness) {
  Json json{{"kind", "direct"},
            {"steps", witness.steps},
            {"grid_bits", grid_bits},
            {"reach", {witness.lift_bounds.lower.value, witness.lift_bounds.upper.value}}};
  Json& axes = json["axes"] = Json::array();
  for (const std::vector<GridCell>& cells : witness.axes) {
    Json& ends = axes.emplace_back(Json::array());
    for (const GridCell& cell : cells) ends.push_back({std::to_string(cell.from), std::to_string(cell.to)});
  }
  Json& counts = json["counts"] = Json::array();
  for (const auto& [lower, upper] : witness.counts) counts.push_back({lower.value, upper.value});
  return json;
}

Json written(const ChainWitness& witness) {
  const auto rises = [&](std::span<const std::int64_t> side) {
    Json states = Json::array();
    for (; !side.empty(); side = side.subspan(witness.marks)) {
      std::vector<std::int64_t> row(witness.marks);
      std::adjacent_difference(side.begin(), side.begin() + std::ssize(row), row.begin());
      states.push_back(row);
    }
    return states;
  };
  const auto& noise = witness.noise_marks;
  return {{"kind", "chain"},
          {"marks", witness.marks},
          {"cells", witness.cells},
          {"window", noise ? Json{noise->lower.value, noise->upper.value} : Json(nullptr)},
          {"scale_bits", witness.values.scale_bits},
          {"lower", rises(witness.values.sides.lower.value)},
          {"upper", rises(witness.values.sides.upper.value)}};
}

// Null if there are none.
Json law_json(std::span<const Real> weights) {
  Json law;
  for (const Real& weight : weights) law.push_back(to_formula(weight));
  return law;
}

Json written(const CommonMarksWitness& witness) {
  const auto row = [&](const std::vector<std::int64_t>& indices) {
    Json json = Json::array();
    for (const std::int64_t index : indices) json.push_back(to_formula(ratio(index, witness.grid)));
    return json;
  };
  const auto& [lower, upper] = witness.marks.rows;
  return {{"kind", "marks"},
          {"marks", {{"lower", row(lower.value)}, {"upper", row(upper.value)}}},
          {"counts", witness.marks.counts},
          {"law", law_json(witness.weights)}};
}

Json written(const Return& found) {
  return {{"start", to_formula(found.start)},
          {"turns", found.turns},
          {"periods", found.periods},
          {"bits", found.bits}};
}

Json written(const OrbitWitness& witness) {
  const auto& [lower, upper] = witness.returns;
  return {{"kind", "orbit"}, {"lower", written(lower.value)}, {"upper", written(upper.value)}};
}

Json written(const PassageWitness& witness) {
  const Passage& passage = witness.passage;
  return {{"kind", "passage"},
          {"side", passage.side == Round::down ? "lower" : "upper"},
          {"start", to_formula(passage.start)},
          {"end", to_formula(passage.end)},
          {"turns", passage.turns},
          {"periods", passage.periods},
          {"neighbour", Json::array({passage.neighbour_turns, passage.neighbour_periods})},
          {"lead", to_formula(passage.lead)},
          {"bits", passage.bits},
          {"other", written(witness.other)}};
}

Json written(const WordsWitness& witness) {
  Json json{{"kind", "words"}, {"moves", witness.moves}, {"bits", witness.bits}};
  for (const Real& end : witness.ends) json["ends"].push_back(to_formula(end));
  for (const auto& [lower, upper] : witness.marks) {
    json["marks"]["lower"].push_back(to_formula(lower.value));
    json["marks"]["upper"].push_back(to_formula(upper.value));
  }
  return json;
}

Json written(const SubstitutionWitness& witness) {
  Json json{{"kind", "substitution"}, {"level", witness.level}, {"bits", witness.bits}};
  for (const auto& [lower, upper] : witness.marks) {
    Json& rows = json["marks"].emplace_back();
    for (const Rational& mark : lower.value) rows["lower"].push_back(to_formula(mark));
    for (const Rational& mark : upper.value) rows["upper"].push_back(to_formula(mark));
  }
  return json;
}

Json written(const SkewWitness& witness) {
  Json json{{"kind", "skew"},
            {"grid_bits", grid_bits},
            {"band", std::to_string(witness.band)},
            {"returns", witness.returns},
            {"rows", witness.rows},
            {"reach", {witness.lift_bounds.lower.value, witness.lift_bounds.upper.value}},
            {"columns", Json::array()}};
  for (const SkewColumn& column : witness.columns) {
    Json& entry = json["columns"].emplace_back(Json{{"from", std::to_string(column.interval.from)},
                                                    {"to", std::to_string(column.interval.to)},
                                                    {"steps", column.steps},
                                                    {"shear", column.shear}});
    for (const auto& [lower, upper] : column.counts) entry["counts"].push_back({lower.value, upper.value});
  }
  return json;
}

Json written(const Witness& witness);

Json written(const Bounded& bounded) {
  return {{"lower", to_formula(bounded.rho.lower.value)},
          {"upper", to_formula(bounded.rho.upper.value)},
          {"witness", bounded.witness ? written(*bounded.witness) : Json(nullptr)}};
}

Json written(const Series& series) {
  Json json{{"scale_bits", series.scale_bits},
            {"grid", series.grid},
            {"strips", Json::array()},
            {"sheets", Json::array()}};
  for (const double strip : series.strips) json["strips"].push_back(to_formula(Rational(strip)));
  for (const std::vector<Polynomial>& sheet : series.sheets) {
    Json& polynomials = json["sheets"].emplace_back(Json::array());
    for (const Polynomial& polynomial : sheet) {
      Json& terms = polynomials.emplace_back(Json::array());
      for (const auto& [mode, real, imaginary] : polynomial) {
        Json& term = terms.emplace_back(std::span(mode).first(series.grid.size()));
        term.insert(term.end(), {real.str(), imaginary.str()});
      }
    }
  }
  return json;
}

Json cyclic_json(std::string_view kind, const CyclicAxes& axes, const Json& rest) {
  Json json{{"kind", kind},
            {"axes", axes.kept},
            {"states_axis", axes.of_states ? Json(*axes.of_states) : Json(nullptr)}};
  json.update(rest);
  return json;
}

Json written(const ConjugacyWitness& witness) {
  const auto& [axes, frame, series] = witness;
  Json json =
      cyclic_json("conjugacy", axes, {{"slopes", frame.slopes}, {"step", to_formula(frame.step.value())}});
  json["series"] = written(series);
  return json;
}

Json written(const GraphsWitness& witness) {
  const auto& [axes, frame, series] = witness;
  Json json =
      cyclic_json("graphs", axes, {{"cover", frame.cover}, {"slopes", frame.slopes}, {"turns", frame.turns}});
  json["lower"] = written(series.lower.value);
  json["upper"] = written(series.upper.value);
  return json;
}

Json written(const ReductionWitness& witness) {
  const Frame& frame = witness.frame;
  Json json = cyclic_json(
      "reduction", witness.axes,
      {{"cover", frame.cover}, {"windings", frame.slopes}, {"rotation", nullptr}, {"diagonal", nullptr}});
  const auto both = [](const Rational& a, const Rational& b) {
    return Json::array({to_formula(a), to_formula(b)});
  };
  witness.constant.match(
      [&](const ScaledRotation& rotation) { json["rotation"] = both(rotation.modulus, rotation.step); },
      [&](const Diagonal& diagonal) { json["diagonal"] = both(diagonal.larger, diagonal.smaller); });
  json["coarse"] = written(witness.coarse);
  json["series"] = written(witness.series);
  return json;
}

Json written(const PartsWitness& witness) {
  Json parts = Json::array();
  for (const auto& [to, bounded] : witness.parts)
    parts.emplace_back(Json{{"to", to_formula(to)}}).update(written(bounded));
  return {{"kind", "parts"}, {"axis", witness.axis}, {"parts", parts}};
}

Json written(const FourierWitness& witness) {
  const auto& [coefficients, scale_bits, centre] = witness.corrector;
  Json pairs = Json::array();
  for (const auto& [real, imaginary] : coefficients)
    pairs.push_back(Json::array({real.str(), imaginary.str()}));
  return {
      {"kind", "fourier"},
      {"scale_bits", scale_bits},
      {"centre", centre ? Json::array({to_formula(centre->real), to_formula(centre->height)}) : Json(nullptr)},
      {"grid", witness.grid},
      {"strip", to_formula(Rational(witness.strip))},
      {"coefficients", std::move(pairs)}};
}

Json written(const LineWitness& witness) {
  const auto rises = [](const LineValues& values) {
    Json states;
    for (std::vector<std::int64_t> row : values) {
      std::adjacent_difference(row.begin(), row.end(), row.begin());
      states.push_back(row);
    }
    return states;
  };
  Json json{{"kind", "line"}, {"scale_bits", witness.scale_bits}};
  json["depths"] = witness.depths;
  json["lower"] = rises(witness.lower);
  json["upper"] = rises(witness.upper);
  return json;
}

Json written(const Witness& witness) {
  return witness.data.match<Json>([](const ChainWitness& chain) { return written(chain); },
                                  [](const CommonMarksWitness& marks) { return written(marks); },
                                  [](const DirectWitness& direct) { return written(direct); },
                                  [](const OrbitWitness& orbit) { return written(orbit); },
                                  [](const PassageWitness& passage) { return written(passage); },
                                  [](const WordsWitness& words) { return written(words); },
                                  [](const SubstitutionWitness& words) { return written(words); },
                                  [](const SkewWitness& skew) { return written(skew); },
                                  [](const TowerWitness& tower) { return written(tower); },
                                  [](const ConjugacyWitness& conjugacy) { return written(conjugacy); },
                                  [](const GraphsWitness& graphs) { return written(graphs); },
                                  [](const ReductionWitness& reduction) { return written(reduction); },
                                  [](const PartsWitness& parts) { return written(parts); },
                                  [](const FourierWitness& fourier) { return written(fourier); },
                                  [](const LineWitness& line) { return written(line); },
                                  [](const MeanWitness& mean) {
                                    return Json{{"kind", "mean"}, {"law", law_json(mean.weights)}};
                                  });
}

}  // namespace

Json json_of(const Witness& witness) { return written(witness); }

}  // namespace rotcert::core
