#pragma once

#include <map>
#include "method/corrector/proof/double_terms.hpp"
#include "method/corrector/proof/matrix_continuation.hpp"
#include "method/corrector/proof/noise_parts.hpp"
#include "system/additive.hpp"

namespace rotcert::core {

/// A box of one part of the noise, with the size of Fejer's rule on each span.
struct Patch {
  const NoisePart* part = nullptr;
  Box box;
  std::vector<std::size_t> nodes;
};

/// Section 17 of the manual: multipliers for the additive noise, and quadrature for the rest.
struct CircleRule {
  RulePlan plan;
  const AdditiveNoise* additive = nullptr;
  const Density* density = nullptr;
  std::vector<Patch> patches;
};

/// Lemma 17.1.
template <Multiprecision T>
BoxPolynomial<T> multiplied(BoxPolynomial<T> polynomial, const AdditiveNoise& noise);

template <Multiprecision T>
std::unique_ptr<GridTerms<T>> terms_of(const CircleRule& rule, std::size_t points);

/// On the vector kernel.
std::unique_ptr<DoubleTerms> double_terms_of(const CircleRule& rule, std::size_t points);

struct OutOfEffort {};

/// Makes rules for one model, which point into it. It keeps the bounds that do not depend on the corrector.
class CirclePlanner {
 public:
  /// Null unless the displacement has period 1 in x by its form, with no switch or kink in x.
  static std::unique_ptr<CirclePlanner> of(const Model& model, long finest_bits, Job& job);

  /// The errors are about 2^-bits where that can be had. Nothing unless the rule's gain is analytic in x.
  /// Throws OutOfEffort once the job's effort passes the most; another call goes on from there.
  std::optional<CircleRule> rule_for(const FourierCorrector& corrector, long bits, double most_effort,
                                     Job& job);

 private:
  /// On the rectangle of Lemma 17.2 along one span.
  struct AlongSpan {
    Continuation::Bound bound;
    /// The box's volume times the size of the density.
    Size weight;
  };

  /// A box of one part, which is halved as rules need it.
  struct Node {
    std::size_t part = 0;
    Box box;
    int depth = 0;
    Range chance{};
    /// Of the displacement, at every x.
    std::optional<Range> range{};
    bool is_continued = false;
    /// For the spans before the first one along which there is no bound.
    std::vector<AlongSpan> along{};
    unsigned obstacle = 0;
    std::map<double, std::optional<Continuation::Bound>> strips{};
    std::vector<Node> halves{};
  };

  CirclePlanner(const Model& model, AdditiveNoise additive, std::span<const Expr> rests, long finest_bits,
                Job& job);

  [[nodiscard]] Node node_of(std::size_t part, Box box, int depth) const;
  Continuation& continuation(std::size_t part, Variable variable);
  void continue_along_spans(Node& node, Job& job);
  void halve(Node& node, std::size_t span) const;
  /// The share of the gain on a node that gets no rule, apart from the corrector's.
  [[nodiscard]] Range crude_share(const Node& node) const;
  std::optional<Size> size_on_strip(Node& node, double height, const Majorant& smoothed, std::size_t spare,
                                    Job& job);

  AdditiveNoise additive_;
  NoiseParts noise_;
  long chance_bits_;
  std::map<std::pair<std::size_t, Variable>, Continuation> continuations_;
  /// For the parts that are the action of a matrix.
  std::map<std::size_t, MatrixContinuation> matrices_;
  std::vector<Node> roots_;
};

}  // namespace rotcert::core
