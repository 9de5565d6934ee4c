#include "study/plateau/witness.hpp"

#include <nlohmann/json.hpp>

namespace rotcert::core {

nlohmann::ordered_json PlateauWitness::to_json() const {
  using Json = nlohmann::ordered_json;
  const auto side_json = [](const SideProof& side) {
    return Json{
        {"at", to_formula(side.at)}, {"shift", to_formula(side.shift)}, {"witness", side.witness->to_json()}};
  };
  Json all_spans = Json::array();
  for (const SpanProof& span : spans) {
    all_spans.push_back({{"to", to_formula(span.to)},
                         {"lower", side_json(span.sides.lower.value)},
                         {"upper", side_json(span.sides.upper.value)}});
  }
  Json points = Json::array();
  for (const PointProof& point : beyond) {
    points.push_back({{"at", to_formula(point.at)},
                      {"lower", point.enclosure.lower.decimal()},
                      {"upper", point.enclosure.upper.decimal()},
                      {"witness", point.witness->to_json()}});
  }
  return {{"kind", "plateau"},
          {"parameter", parameter},
          {"from", to_exact_text(spans.front().from)},
          {"to", to_exact_text(spans.back().to)},
          {"spans", all_spans},
          {"beyond", points}};
}

}  // namespace rotcert::core
