#pragma once

#include "kernel/ball_evaluator.hpp"
#include "method/corrector/proof/line.hpp"
#include "method/corrector/proof/noise_cell.hpp"

namespace rotcert::core {

/// The lift on one interval between knots and one cell.
struct LiftForm {
  /// Contains it. The other members hold only if it is linear.
  DoubleBall range;
  bool is_linear = false;
  /// y + mu at the two knots.
  double start = 0;
  double end = 0;
  /// b and g.
  double smear = 0;
  double cross_smear = 0;
  /// Together they are epsilon + epsilon'.
  Upper<double> error_from_x{0};
  Upper<double> error_from_w{0};
  /// The span that is most worth halving.
  std::size_t worst_side = 0;
};

/// A formula that equals the lift for the x of some interval, or at one point. Each thread takes a copy.
class LiftPiece {
 public:
  /// The pieces of a lift between its jumps in x, and its values at those jumps where the next piece has
  /// another.
  static std::vector<LiftPiece> pieces_of(const Expr& lift, const Box& box);

  /// The intervals between knots that it may be the lift on: from the first, and short of the second.
  [[nodiscard]] std::pair<std::size_t, std::size_t> intervals_in(const Knots& knots) const;
  /// Where it starts, rounded down to the units of a line.
  [[nodiscard]] std::int64_t start() const { return from_.lower.value; }

  /// For fewer than `most_lanes` intervals from `first` on.
  void find_forms(const NoiseCell& cell, const Knots& knots, std::size_t first, std::span<LiftForm> forms);
  /// For a search: about y + mu and b, at up to `most_lanes` knots from `first` on.
  void estimate(const NoiseCell& cell, const Knots& knots, std::size_t first, std::span<double> centres,
                std::span<double> smears);

 private:
  /// Encloses a formula and some of its derivatives on boxes, and tells where it is continuous in those
  /// variables.
  class Slopes {
   public:
    Slopes(const Expr& formula, std::span<const Variable> variables);

    /// Output 0 is the formula, and the derivatives follow.
    [[nodiscard]] BallEvaluator& evaluator() { return evaluator_; }
    /// True only if the derivatives give the mean value inequality on the lane's box.
    [[nodiscard]] bool hold_in(std::size_t lane) const;

   private:
    /// What must hold of a further output.
    enum class Guard { whole_number, positive, off_origin };

    std::vector<Expr> formulas_for(const Expr& formula, std::span<const Variable> variables);

    std::size_t variables_;
    std::vector<Guard> guards_;
    BallEvaluator evaluator_;
  };

  LiftPiece(const Expr& formula, const Box& box, const Real& from, const Real& to);
  void add_noise_terms(const NoiseCell& cell, std::size_t lane, LiftForm& form);

  Bounds<std::int64_t> from_;
  Upper<std::int64_t> to_;
  BallEvaluator on_points_;
  /// In x at the cell's centre, and in w on the whole box.
  Slopes along_x_;
  std::optional<Slopes> along_w_;
};

}  // namespace rotcert::core
