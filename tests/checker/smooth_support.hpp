#pragma once

#include "support.hpp"

/// Witnesses of the kinds in docs/conjugacy.md that owe nothing to the producer.
namespace rotcert::checker::test {

/// Re((u + iv) e(frequencies . y)).
struct Term {
  std::vector<int> frequencies;
  double u = 0;
  double v = 0;
};
using Terms = std::vector<Term>;

/// Each sheet is a list of polynomials. All strips are 1/4.
Json series(const std::vector<int>& grid, const std::vector<std::vector<Terms>>& sheets);

Json rotation_by(const Json& angle);
Json listed(const std::string& kind, const std::vector<std::string>& values);
Json formula(const std::string& map);
Json rows(const std::array<std::string, 4>& entries);
/// The claim is [lower, upper].
Json certify(const Json& base, const Json& fibre, const Json& witness, const std::string& lower,
             const std::string& upper);
Json certify_exactly(const Json& base, const Json& fibre, const Json& witness, const std::string& exact);

/// The certificate with another value at a JSON pointer.
Json with(Json certificate, const std::string& pointer, const Json& value);
/// Any verdict but `verified` will do, with these words in the reason.
void refuse(const Json& certificate, const std::string& words = "");

}  // namespace rotcert::checker::test
