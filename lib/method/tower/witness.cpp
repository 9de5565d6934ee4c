#include <nlohmann/json.hpp>

#include "kernel/precise_kernel.hpp"
#include "method/tower/cover.hpp"

namespace rotcert::core {
namespace {

using Json = nlohmann::ordered_json;

Json json_of(const Marks& marks) {
  Json json{{"lower", Json::array()}, {"upper", Json::array()}};
  for (const auto& [lower, upper] : marks.pairs()) {
    json["lower"].push_back(to_formula(to_rational(lower.value, Round::down)));
    json["upper"].push_back(to_formula(to_rational(upper.value, Round::up)));
  }
  return json;
}

Json json_of(const Strip& strip) {
  Json segments = Json::array();
  for (const Segment& segment : strip.segments) {
    Json& json = segments.emplace_back(Json{{"top", segment.top}});
    if (&segment != &strip.segments.back()) json["marks"] = json_of(segment.marks);
    Json& cuts = json["cuts"] = Json::array();
    for (const CountedCell& cell : std::span(segment.cells).first(segment.cells.size() - 1))
      cuts.push_back(to_formula(cell.to));
    Json& counts = json["counts"] = Json::array();
    for (const CountedCell& cell : segment.cells)
      counts.push_back({cell.count.lower.value, cell.count.upper.value});
  }
  return {{"to", to_formula(strip.to)}, {"segments", segments}};
}

}  // namespace

Json TowerWitness::to_json() const {
  Json all = Json::array();
  for (const CoveredFamily& family : families) {
    Json towers = Json::array();
    for (const CoveredTower& covered : family.towers) {
      Json strips = Json::array();
      for (const Strip& strip : covered.strips) strips.push_back(json_of(strip));
      towers.push_back(
          {{"height", covered.tower.height() / covered.laps}, {"laps", covered.laps}, {"strips", strips}});
    }
    all.push_back({{"from", to_formula(family.towers.front().tower.from)},
                   {"marks", json_of(family.marks)},
                   {"towers", towers}});
  }
  return {{"kind", "tower"}, {"families", all}};
}

}  // namespace rotcert::core
