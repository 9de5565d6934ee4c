#pragma once

#include "arithmetic/elementary.hpp"
#include "job/watch.hpp"

namespace rotcert::core {

/// The mean over [-1, 1] is about the sum of weights[k] f(nodes[k]).
template <Multiprecision T>
struct FejerRule {
  explicit FejerRule(std::size_t size) {
    // Entry j is cos(pi j / (2 size)).
    std::vector<Interval<T>> cosines;
    for (std::size_t j = 0; j < 4 * size; ++j) {
      cosines.push_back(j > 2 * size ? cosines[4 * size - j]
                                     : Elementary<T>::sine(to_interval<T>(ratio(j + size, 4 * size))));
    }
    for (std::size_t k = 0; k < size; ++k) {
      Watch::spend(size);
      Interval<T> weight(1);
      for (std::size_t j = 1; 2 * j <= size; ++j)
        weight -= T(2) * cosines[2 * j * (2 * k + 1) % (4 * size)] / T(4 * j * j - 1);
      nodes.push_back(cosines[2 * k + 1]);
      weights.push_back(weight / T(size));
    }
  }

  std::vector<Interval<T>> nodes;
  std::vector<Interval<T>> weights;
};

}  // namespace rotcert::core
