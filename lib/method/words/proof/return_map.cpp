#include "method/words/proof/return_map.hpp"

namespace rotcert::core {

ReturnMap::ReturnMap(const Exchange& exchange) : images_(exchange.order) {
  for (std::size_t letter = 0; letter < exchange.size(); ++letter) {
    grounds_.push_back(letter);
    lengths_.push_back(exchange.length(letter));
  }
}

std::optional<ReturnMap::Move> ReturnMap::move() {
  const std::size_t ground = grounds_.back();
  const std::size_t image = images_.back();
  const auto order = compare(lengths_[ground], lengths_[image]);
  if (ground == image || !order) return std::nullopt;
  if (*order >= 0) {
    images_.pop_back();
    images_.insert(std::ranges::find(images_, ground) + 1, image);
    lengths_[ground] = lengths_[ground] - lengths_[image];
    if (*order == 0) {
      grounds_.pop_back();
      std::erase(images_, ground);
    }
    return Move{image, image, ground};
  }
  grounds_.pop_back();
  grounds_.insert(std::ranges::find(grounds_, image) + 1, ground);
  lengths_[image] = lengths_[image] - lengths_[ground];
  return Move{ground, image, ground};
}

std::optional<std::vector<ReturnMap::Junction>> ReturnMap::junctions() const {
  std::vector<Junction> found;
  std::vector<Real> ground_left = lengths_;
  std::vector<Real> image_left = lengths_;
  for (auto ground = grounds_.begin(), image = images_.begin();
       ground != grounds_.end() && image != images_.end();) {
    const auto order = compare(ground_left[*ground], image_left[*image]);
    if (!order) return std::nullopt;
    const Real shared = *order < 0 ? ground_left[*ground] : image_left[*image];
    found.push_back({*image, *ground, shared});
    ground_left[*ground] = ground_left[*ground] - shared;
    image_left[*image] = image_left[*image] - shared;
    if (*order <= 0) ++ground;
    if (*order >= 0) ++image;
  }
  return found;
}

Real ReturnMap::length() const {
  Real total = 0;
  for (const std::size_t letter : grounds_) total = total + lengths_[letter];
  return total;
}

}  // namespace rotcert::core
