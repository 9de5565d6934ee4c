#include "formula/meaning.hpp"
#include "formula/print.hpp"
#include "formula/transform.hpp"
#include "report/latex.hpp"
#include "rotcert/error.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace rotcert::core;
  const std::string text(data, data + size);
  try {
    latex_formula(text);
    const Expr expr = meaning_of(parse_formula(text), text, {{"x", Expr(Variable::x)}}).value;
    to_formula(Real(substitute(derivative(expr, Variable::x), Variable::x, ratio(1, 3))));
  } catch (const rotcert::InputError&) {
    return 0;
  }
  return 0;
}
