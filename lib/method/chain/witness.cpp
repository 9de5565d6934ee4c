#include <nlohmann/json.hpp>
#include <numeric>

#include "method/chain/proof.hpp"

namespace rotcert::core {

nlohmann::ordered_json ChainWitness::to_json() const {
  using Json = nlohmann::ordered_json;
  const auto rises = [&](std::span<const std::int64_t> side) {
    Json states = Json::array();
    for (; !side.empty(); side = side.subspan(marks)) {
      std::vector<std::int64_t> row(marks);
      std::adjacent_difference(side.begin(), side.begin() + static_cast<std::ptrdiff_t>(marks), row.begin());
      states.push_back(row);
    }
    return states;
  };
  return {{"kind", "chain"},
          {"marks", marks},
          {"cells", cells},
          {"window", window ? Json{window->lower.value, window->upper.value} : Json(nullptr)},
          {"scale_bits", scale_bits},
          {"lower", rises(values.lower.value)},
          {"upper", rises(values.upper.value)}};
}

}  // namespace rotcert::core
