#include "system/box.hpp"

#include "formula/evaluate.hpp"

namespace rotcert::core {

Box joined(Box first, const Box& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Box with_x(Box box, const Real& from, const Real& to) {
  box.push_back({Variable::x, from, to});
  return box;
}

template <Scalar T>
std::vector<Interval<T>> intervals_of(const Box& box) {
  std::vector<Interval<T>> values(variable_count);
  for (const Span& span : box)
    values[index_of(span.variable)] =
        hull(Evaluate<T>::constant(span.from.expr()), Evaluate<T>::constant(span.to.expr()));
  return values;
}

Decorated<Float128> enclosure_on(const Expr& expr, const Box& box) {
  return Evaluate<Float128>::over(expr, intervals_of<Float128>(box));
}

Real middle_of(const Span& span) {
  const auto from = span.from.as_rational();
  const auto to = span.to.as_rational();
  if (from && to) {
    const Rational margin = (*to - *from) * ratio(3, 10);
    return simplest_between(*from + margin, *to - margin);
  }
  return simplest_between(dyadic_between(span.from, span.to, 0.3), dyadic_between(span.from, span.to, 0.7));
}

std::pair<Box, Box> parts_of(const Box& box, std::size_t axis, const Real& at) {
  std::pair<Box, Box> parts{box, box};
  parts.first[axis].to = parts.second[axis].from = at;
  return parts;
}

std::size_t axis_to_split(const Expr& expr, const Box& box, int depth) {
  std::vector<std::size_t> used;
  for (std::size_t axis = 0; axis < box.size(); ++axis) {
    if (expr.depends_on(box[axis].variable)) used.push_back(axis);
  }
  if (used.empty()) throw std::logic_error("there is no span to split");
  return used[static_cast<std::size_t>(depth) % used.size()];
}

#define ROTCERT_INSTANTIATE(T) template std::vector<Interval<T>> intervals_of<T>(const Box&);
ROTCERT_FOR_EACH_FLOAT(ROTCERT_INSTANTIATE)
#undef ROTCERT_INSTANTIATE

}  // namespace rotcert::core
