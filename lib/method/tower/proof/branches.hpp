#pragma once

#include <mutex>

#include "formula/pieces.hpp"
#include "job/job.hpp"
#include "kernel/vector_kernel.hpp"

namespace rotcert::core {

/// The base, if it is one rotation or exchange with Lebesgue measure; otherwise null.
const Exchange* exchange_of(const Model& model);

/// Lemma 5.3. The map of a model that has an exchange, split where its coefficients jump. A floor that ends at
/// a jump, or very near one, cannot be told from one that crosses it in double precision. It is placed exactly,
/// and takes its branch's formula.
class Branches {
 public:
  /// Jumps that are not known exactly are enclosed to 2^-bits.
  Branches(const Model& model, long bits, Job& job);

  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] const FibreMap& whole() const { return model_->maps.front(); }
  [[nodiscard]] const VectorKernel& whole_kernel() const { return kernel_; }
  [[nodiscard]] const std::vector<Piece>& pieces() const { return pieces_; }
  /// Doubles round the lower end of each piece.
  [[nodiscard]] const std::vector<Bounds<double>>& starts() const { return starts_; }
  [[nodiscard]] const VectorKernel& kernel_on(std::size_t piece) const;

  /// The piece that is proved to contain an interval of [0, 1). `rough` contains the interval, and `exact`
  /// gives its ends if they are needed.
  [[nodiscard]] std::optional<std::size_t> piece_round(const DoubleBall& rough,
                                                       const std::function<Bounds<Real>()>& exact) const;

 private:
  const Model* model_;
  VectorKernel kernel_;
  std::vector<Piece> pieces_;
  std::vector<Bounds<double>> starts_;
  mutable std::mutex compiling_;
  mutable std::map<std::size_t, VectorKernel> kernels_;
};

}  // namespace rotcert::core
