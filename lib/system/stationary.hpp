#pragma once

#include <concepts>
#include <vector>

#include "formula/real.hpp"

namespace rotcert::core {

template <class T>
concept Probability = std::same_as<T, Real> || std::same_as<T, double>;

/// The stationary law of an irreducible chain, by Grassmann, Taksar and Heyman's elimination, which never
/// subtracts. It is exact for Real.
template <Probability Chance>
std::vector<Chance> stationary_law(std::vector<std::vector<Chance>> rows) {
  for (std::size_t last = rows.size() - 1; last > 0; --last) {
    Chance leaving = 0;
    for (std::size_t j = 0; j < last; ++j) leaving = leaving + rows[last][j];
    for (std::size_t i = 0; i < last; ++i) {
      rows[i][last] = rows[i][last] / leaving;
      for (std::size_t j = 0; j < last; ++j) rows[i][j] = rows[i][j] + rows[i][last] * rows[last][j];
    }
  }
  std::vector<Chance> law{1};
  Chance total = 1;
  for (std::size_t j = 1; j < rows.size(); ++j) {
    Chance weight = 0;
    for (std::size_t i = 0; i < j; ++i) weight = weight + law[i] * rows[i][j];
    law.push_back(weight);
    total = total + weight;
  }
  for (Chance& weight : law) weight = weight / total;
  return law;
}

}  // namespace rotcert::core
