#pragma once

#include "cyclic.hpp"
#include "grid.hpp"
#include "interpolation.hpp"
#include "strip.hpp"

namespace rotcert::checker {

/// The sheets K_t(y) = t turns / L + slopes . y + k_t(y) of docs/conjugacy.md, with w_i = cover[i] y_i.
struct Embedding {
  Series series;
  std::vector<std::int64_t> cover;
  std::vector<std::int64_t> slopes;
  std::vector<Expr> step;
  std::int64_t turns = 0;

  /// turns / L + slopes . step, which is the mean advance from each sheet to the next.
  [[nodiscard]] Expr advance() const;
};

/// The residuals E_t(y) = F_t(w, K_t(y)) - K_(t + 1)(y + step). They are real, analytic and periodic.
class Residuals {
 public:
  /// Throws a Rejection unless the lifts are analytic and periodic. It keeps references to the first two.
  Residuals(const Embedding& embedding, const Cyclic& cyclic, const System& system);

  /// One for each sheet, whose only quantity is E_t.
  [[nodiscard]] std::vector<Survey> surveys(const Grid& grid) const;
  /// They bound all the E_t at once.
  [[nodiscard]] Strips strips() const;

 private:
  [[nodiscard]] Probe probe(std::size_t sheet, const Grid& grid, Note note) const;
  [[nodiscard]] Size bound_on_strip(std::size_t axis, const Size& height, int effort) const;

  const Embedding& embedding_;
  const Cyclic& cyclic_;
  std::vector<Ball> step_;
  /// F_t(w, x) - x - advance, for each state.
  std::vector<Periodic> drifts_;
};

}  // namespace rotcert::checker
