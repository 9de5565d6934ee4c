#include "system/word_walk.hpp"

namespace rotcert::core {

std::vector<std::uint64_t> WordWalk::next_lengths(const Rules& rules, std::span<const std::uint64_t> lengths) {
  std::vector<std::uint64_t> next(rules.size());
  for (std::size_t letter = 0; letter < rules.size(); ++letter) {
    for (const std::size_t part : rules[letter])
      next[letter] = std::min(next[letter] + lengths[part], std::uint64_t{1} << 62U);
  }
  return next;
}

WordWalk::WordWalk(const Rules& rules, std::size_t letter, std::size_t level, std::uint64_t position)
    : rules_(&rules), path_{{letter}} {
  std::vector<std::vector<std::uint64_t>> lengths{std::vector<std::uint64_t>(rules.size(), 1)};
  while (lengths.size() < level) lengths.push_back(next_lengths(rules, lengths.back()));
  for (; level > 0; --level) {
    const std::vector<std::size_t>& rule = rules[path_.back().letter];
    std::size_t& place = path_.back().place;
    for (; position >= lengths[level - 1][rule.at(place)]; ++place) position -= lengths[level - 1][rule[place]];
    path_.push_back({rule[place]});
  }
}

bool WordWalk::advance() {
  const Rules& rules = *rules_;
  std::size_t depth = path_.size() - 1;
  while (depth > 0 && path_[depth - 1].place + 1 == rules[path_[depth - 1].letter].size()) --depth;
  if (depth == 0) return false;
  ++path_[depth - 1].place;
  for (; depth < path_.size(); ++depth) path_[depth] = {rules[path_[depth - 1].letter][path_[depth - 1].place]};
  return true;
}

}  // namespace rotcert::core
