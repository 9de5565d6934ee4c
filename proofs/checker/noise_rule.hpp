#pragma once

#include "continuation.hpp"
#include "gain.hpp"

/// A rule of quadrature for the mean of D + v(x + D) over the noise, with one error for all real x.
namespace rotcert::checker {

/// Bounds on |D| and on |Im D|.
struct Reach {
  Size size;
  Size height;
};

/// The reach of D over all x with |Im x| <= height, and the values that are set for its other variables. It is
/// finite only if D is analytic there, for x slightly beyond [0, 1] too. It uses 2^depth boxes or more.
Reach reach_over_circle(Continuation& displacement, const Size& height, long depth);

/// At least |D + Re f(e(x + D))|, continued analytically, where |Im x| <= height.
Size integrand_bound(const Modes& f, const Reach& reach, const Size& height);

struct NoiseNode {
  std::vector<std::pair<Variable, Ball>> place;
  Ball weight;
};

/// At each node, the continuation of the displacement is the limit of its values at almost every w nearby. So
/// it has period 1 in x.
struct NoiseRule {
  Expr displacement;
  std::vector<NoiseNode> nodes{};
};

struct NoiseMean {
  std::vector<NoiseRule> rules;
  Size error;
};

/// For a displacement whose normal variables are unfolded, and whose root mean square is at most `norm`. Throws
/// a Rejection unless it is shown to be periodic in x.
NoiseMean noise_mean(const Expr& displacement, const ProductLaw& law, const Size& norm, const Modes& f,
                     Accuracy accuracy);

}  // namespace rotcert::checker
