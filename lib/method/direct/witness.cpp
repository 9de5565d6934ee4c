#include <nlohmann/json.hpp>

#include "method/direct/proof.hpp"

namespace rotcert::core {

nlohmann::ordered_json DirectWitness::to_json() const {
  nlohmann::ordered_json json{{"kind", "direct"},
                              {"steps", steps},
                              {"grid_bits", grid_bits},
                              {"reach", {reach.lower.value, reach.upper.value}}};
  auto& all_axes = json["axes"] = nlohmann::ordered_json::array();
  for (const std::vector<GridCell>& cells : axes) {
    auto& ends = all_axes.emplace_back(nlohmann::ordered_json::array());
    for (const GridCell& cell : cells) ends.push_back({std::to_string(cell.from), std::to_string(cell.to)});
  }
  auto& all_counts = json["counts"] = nlohmann::ordered_json::array();
  for (const auto& [lower, upper] : counts) all_counts.push_back({lower.value, upper.value});
  return json;
}

}  // namespace rotcert::core
