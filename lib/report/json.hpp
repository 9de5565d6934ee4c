#pragma once

#include <nlohmann/json.hpp>

#include "rotcert/interval.hpp"

namespace rotcert::core {

using Json = nlohmann::ordered_json;

/// The version of the JSON that commands print.
inline constexpr int report_format = 1;

Json json_of(const Enclosure& enclosure);
Json json_of(const std::optional<Enclosure>& enclosure);
Json json_of(const IntervalEnd& end);
Json json_of(const Certified& result);
Json json_of(const std::optional<std::string>& text);

/// The fields that every report ends with.
void add_caveats(Json& json, const std::vector<std::string>& assumptions, Stop stop,
                 const std::vector<std::string>& notes);

/// Indented, with a final newline. Bytes that are not UTF-8 are replaced.
std::string dump(Json json, std::string_view certificate_sha256 = {});

}  // namespace rotcert::core
