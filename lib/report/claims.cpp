#include "report/claims.hpp"
#include "formula/print.hpp"
#include "report/witness.hpp"
#include "study/envelope/witness.hpp"
#include "study/level/witness.hpp"
#include "study/plateau/witness.hpp"

namespace rotcert::core {
namespace {

// The starts of the pieces belong to S as rises of one point.
Json plan_json(const RisePlan& plan, std::span<const Real> starts) {
  if (!plan.parts.empty()) {
    return {{"axis", plan.axis},
            {"at", to_formula(plan.at)},
            {"below", plan_json(plan.parts.front(), starts)},
            {"above", plan_json(plan.parts.back(), starts)}};
  }
  Json json{{"rises", Json::array()}};
  const auto add = [&](const char* key, const Real& from, const Real& to) {
    json[key].push_back(Json::array({to_formula(from), to_formula(to)}));
  };
  for (std::size_t piece = 0; piece < starts.size(); ++piece) {
    add("rises", starts[piece], starts[piece]);
    for (const MonotoneStretch& stretch : plan.stretches) {
      if (stretch.piece == piece) add(stretch.is_fall ? "falls" : "rises", stretch.from, stretch.to);
    }
  }
  json["slack"] = to_formula(plan.slack);
  return json;
}

Json end_json(const IntervalEnd& end, const EndWitness& witness) {
  Json json = json_of(end);
  json["inner"] = json_of(*witness.inner);
  json["outer"] = witness.outer ? json_of(*witness.outer) : Json(nullptr);
  return json;
}

// A point that serves twice is written once.
class PointList {
 public:
  std::size_t index_of(const LevelPoint& point) {
    const auto [found, is_new] = indices_.try_emplace(point.bounds.witness.get(), json.size());
    if (is_new) {
      json.push_back({{"at", to_formula(point.at)},
                      {"shift", to_formula(point.shift)},
                      {"lower", to_formula(point.bounds.rho.lower.value)},
                      {"upper", to_formula(point.bounds.rho.upper.value)},
                      {"witness", json_of(*point.bounds.witness)}});
    }
    return found->second;
  }

  Json spans_of(const LevelEnd& end) {
    Json spans = Json::array();
    for (const LevelSpan& span : end.spans)
      spans.push_back({{"to", to_formula(span.to)}, {"point", index_of(span.point)}});
    return spans;
  }

  Json pair_of(const LevelEnd& end) {
    return end.crossing ? Json::array({index_of(end.crossing->first), index_of(end.crossing->last)})
                        : Json(nullptr);
  }

  Json json = Json::array();

 private:
  std::map<const Witness*, std::size_t> indices_;
};

}  // namespace

Json witness_json(const Certified& result) { return json_of(witness_in<Witness>(*result.proof)); }

Json witness_json(const PlateauSearch& result) {
  const auto& witness = witness_in<PlateauWitness>(*result.proof);
  const auto side = [](const SideProof& proof) {
    return Json{
        {"at", to_formula(proof.at)}, {"shift", to_formula(proof.shift)}, {"witness", json_of(*proof.witness)}};
  };
  Json spans = Json::array();
  for (const SpanProof& span : witness.spans) {
    spans.push_back({{"to", to_formula(span.to)},
                     {"lower", side(span.sides.lower.value)},
                     {"upper", side(span.sides.upper.value)}});
  }
  Json points = Json::array();
  for (const PointProof& point : witness.beyond) {
    points.push_back({{"at", to_formula(point.at)},
                      {"lower", point.enclosure.lower.decimal()},
                      {"upper", point.enclosure.upper.decimal()},
                      {"witness", json_of(*point.witness)}});
  }
  return {{"kind", "plateau"},
          {"parameter", witness.parameter},
          {"from", to_exact_text(witness.spans.front().from)},
          {"to", to_exact_text(witness.spans.back().to)},
          {"spans", spans},
          {"beyond", points}};
}

Json witness_json(const RotationInterval& result) {
  const auto& witness = witness_in<EnvelopesWitness>(*result.proof);
  Json shapes;
  for (const auto& shape : witness.shapes) {
    shapes.push_back(
        shape.match<Json>([](const SineShape&) { return "sine"; },
                          [](const RisesShape& rises) { return plan_json(rises.plan, rises.piece_starts); }));
  }
  return {{"kind", "envelopes"},
          {"shapes", shapes},
          {"least", end_json(result.least, witness.least)},
          {"greatest", end_json(result.greatest, witness.greatest)},
          {"filled", result.filled}};
}

Json witness_json(const Solved& result) {
  const auto& witness = witness_in<LevelWitness>(*result.proof);
  PointList points;
  Json json{{"kind", "level"},
            {"parameter", result.parameter},
            {"from", to_formula(witness.from)},
            {"to", to_formula(witness.to)},
            {"left", json_of(result.set.left)},
            {"right", json_of(result.set.right)},
            {"connected", result.set.connected},
            {"before", points.spans_of(witness.left)},
            {"after", points.spans_of(witness.right)},
            {"first", points.pair_of(witness.left)},
            {"last", points.pair_of(witness.right)}};
  json["points"] = std::move(points.json);
  return json;
}

}  // namespace rotcert::core
