#pragma once

#include "size.hpp"
#include "system.hpp"
#include "work.hpp"

namespace rotcert::checker {

/// Bounds, of which either may be absent.
using Claim = Bounds<std::optional<Expr>>;

/// What a witness must show: claim.lower <= rho - mean(excess) <= claim.upper. Here rho is the rotation number
/// of the witness's maps, and `excess` the whole number of turns by which they exceed the lift claimed about
/// (Lemma 3.1).
class Goal {
 public:
  /// `bits` is the claim's accuracy. It steers the effort only. The mean is taken under `law`. `displacement`
  /// is the S of section 16, and may be absent only if the maps are bounded.
  Goal(Claim claim, long bits, const Expr& excess = 0, ProductLaw law = {},
       const std::optional<Size>& displacement = {});

  [[nodiscard]] bool needs(Side side) const { return claim_[side].has_value(); }
  [[nodiscard]] long bits() const { return bits_; }
  /// A bound on rho that is enough for a side that is needed.
  [[nodiscard]] Expr enough(Side side) const { return *claim_[side] + mean_[opposite(side)]; }
  /// A bound on rho that is not as good as this cannot give a side that is needed.
  [[nodiscard]] Expr necessary(Side side) const { return *claim_[side] + mean_[side]; }
  /// Brings those two within a small part of the claim's width of each other, if that is not too much work.
  void sharpen();
  /// About how many bits of rho decide the claim. It steers the effort only.
  [[nodiscard]] long deciding_bits() const;
  /// Whether this side of the claim follows from a bound on rho. One that is not needed does. `next` is the
  /// bound that will be judged on the other side, which only the forecast reads.
  Verdict judge(Side side, const Expr& bound, const Expr* next = nullptr);
  Verdict judge(const Bounds<Expr>& rho) {
    return both(judge(Side::lower, rho.lower), judge(Side::upper, rho.upper));
  }
  /// Throws a Rejection unless the claim follows from these bounds on rho.
  void follow_from(const Bounds<Expr>& rho);

 private:
  /// A box of the bulk of the law on which the excess is `function`, with these bounds on its share of the
  /// mean.
  struct Part {
    Expr function;
    Box box;
    Bounds<Expr> share{};
    /// Of the grid that gave those bounds.
    std::size_t depth = 0;
  };

  [[nodiscard]] Interval possible(const Interval& levels) const;
  [[nodiscard]] Rational share_without_range(const Size& chance) const;
  void include(const Expr& function, const Box& box);
  void include(Part part, const Interval& mean);
  void deepen(Part part);
  void split(const Part& part);
  [[nodiscard]] long bits_for_side(Side side, const Expr& bound) const;
  bool refine();
  /// The same, as a round of a search that is to bring the width of the mean down to 2^-`bits`.
  bool refine_towards(long bits, const Search& search);

  Claim claim_;
  long bits_;
  ProductLaw law_;
  /// At least the root mean square of the excess.
  Size norm_;
  bool is_bounded_;
  /// Always contains the mean of the excess.
  Bounds<Expr> mean_;
  std::vector<Part> open_;
  std::size_t rounds_ = 0;
  std::size_t grid_boxes_ = 0;
  /// For the forecast: what the last round took.
  double round_work_ = 0;
  std::size_t round_boxes_ = 0;
};

/// Each proves the goal about the system's maps from one kind of witness, or throws a Rejection.
void check_tower(const Field& witness, const System& system, Goal& goal);
void check_words(const Field& witness, const System& system, Goal& goal);
void check_substitution(const Field& witness, const System& system, Goal& goal);
void check_skew(const Field& witness, const System& system, Goal& goal);
void check_direct(const Field& witness, const System& system, Goal& goal);
void check_orbit(const Field& witness, const System& system, Goal& goal);
void check_passage(const Field& witness, const System& system, Goal& goal);
void check_chain(const Field& witness, const System& system, Goal& goal);
void check_marks(const Field& witness, const System& system, Goal& goal);
void check_conjugacy(const Field& witness, const System& system, Goal& goal);
void check_graphs(const Field& witness, const System& system, Goal& goal);
void check_reduction(const Field& witness, const System& system, Goal& goal);
void check_parts(const Field& witness, const System& system, Goal& goal);
void check_mean(const Field& witness, const System& system, Goal& goal);
void check_fourier(const Field& witness, const System& system, Goal& goal);
void check_line(const Field& witness, const System& system, Goal& goal);

/// The chances that `field` lists for the states of a finite chain or a substitution, proved to be its
/// stationary law.
std::vector<Expr> read_stationary_law(const Field& field, const System& system);

}  // namespace rotcert::checker
