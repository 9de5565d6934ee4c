#include "method/words/proof/word_maps.hpp"
#include "arithmetic/elementary.hpp"
#include "formula/evaluate.hpp"
#include "job/watch.hpp"

namespace rotcert::core {
namespace {

template <Multiprecision T>
struct WordLift {
  using I = Interval<T>;

  /// A positive multiple of the product, row by row, and the determinant of that multiple.
  std::array<I, 4> entries;
  I determinant;
  I start;

  // Lemma 8.1.
  [[nodiscard]] I at_point(const T& x) const {
    const auto& [a, b, c, d] = entries;
    const I turns(floor(x));
    const I half = (I(x) - turns) / I(2);
    const I sine = Elementary<T>::sine(half);
    const I along = (square(a) + square(c)) * Elementary<T>::sine(half + I(T(0.25))) + (a * b + c * d) * sine;
    return start + turns + Elementary<T>::angle(determinant * sine, along);
  }

  // The lift is monotone.
  [[nodiscard]] I operator()(const I& x) const {
    return is_bounded(x) ? I(at_point(x.lower()).lower(), at_point(x.upper()).upper()) : I::whole();
  }

  // The product is scaled, so that it cannot overflow.
  [[nodiscard]] WordLift after(const WordLift& first) const {
    const auto& [a, b, c, d] = entries;
    const auto& [e, f, g, h] = first.entries;
    WordLift product{{a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h},
                     determinant * first.determinant,
                     (*this)(first.start)};
    T size = 0;
    for (const I& entry : product.entries) size = std::max(size, norm(entry));
    if (size == 0 || !Directed<T>::is_moderate(size)) return product;
    for (I& entry : product.entries) entry /= I(size);
    product.determinant /= square(I(size));
    return product;
  }
};

template <Multiprecision T>
class WordMapsOn final : public WordMaps {
 public:
  explicit WordMapsOn(std::span<const LiftedMatrix> letters) {
    const auto value = Evaluate<T>::constant;
    for (const auto& [matrix, start] : letters) {
      words_.push_back({{value(matrix.a), value(matrix.b), value(matrix.c), value(matrix.d)},
                        value(matrix.determinant()),
                        value(start)});
    }
  }

  void join(std::size_t changed, std::size_t first, std::size_t second) override {
    words_.at(changed) = words_.at(second).after(words_.at(first));
  }

  void substitute(const Rules& rules) override {
    std::vector<WordLift<T>> longer;
    for (const std::vector<std::size_t>& rule : rules) {
      WordLift<T>& word = longer.emplace_back(words_.at(rule.front()));
      for (const std::size_t letter : std::span(rule).subspan(1)) {
        Watch::spend(precision_of<T>);
        word = words_.at(letter).after(word);
      }
    }
    words_ = std::move(longer);
  }

  [[nodiscard]] std::optional<Range> image(std::size_t word, const Rational& x) const override {
    return to_range(words_.at(word)(to_interval<T>(x)));
  }

 private:
  std::vector<WordLift<T>> words_;
};

}  // namespace

std::unique_ptr<WordMaps> WordMaps::of(std::span<const LiftedMatrix> letters, long bits) {
  return with_precision(bits, [&]<Multiprecision T>(Precision<T>) -> std::unique_ptr<WordMaps> {
    return std::make_unique<WordMapsOn<T>>(letters);
  });
}

}  // namespace rotcert::core
