#include <fmt/core.h>

#include "system/kinds.hpp"

namespace rotcert::core {

Base exchange_base(const Keys& keys) {
  keys.allow({"cuts", "order"});
  const Entry& cuts = keys.get("cuts");
  std::vector<Real> ends{0};
  std::string previous = "0";
  const auto append = [&](const Real& end, const std::string& text, const Place& place) {
    const auto rise = compare(end, ends.back());
    if (rise != 1) {
      place.fail(fmt::format("the cuts must increase strictly inside (0, 1), but {} {} {}", in_quotes(previous),
                             rise ? "is not below" : "cannot be told apart from", in_quotes(text)));
    }
    ends.push_back(end);
    previous = text;
  };
  for (const Entry& cut : Keys::items(cuts)) append(keys.constant(cut), cut.text, cut.place);
  append(1, "1", cuts.place);

  const std::size_t pieces = ends.size() - 1;
  std::vector<std::size_t> order;
  for (const Entry& item : Keys::items(keys.get("order"), pieces)) {
    const auto piece =
        static_cast<std::size_t>(keys.whole_number(item, 1, static_cast<std::int64_t>(pieces)) - 1);
    if (std::ranges::count(order, piece) != 0)
      item.place.fail(fmt::format("piece {} is listed twice", piece + 1));
    order.push_back(piece);
  }
  return {Translation{{Exchange(std::move(ends), std::move(order))}}, lebesgue(1), {"w"}};
}

}  // namespace rotcert::core
