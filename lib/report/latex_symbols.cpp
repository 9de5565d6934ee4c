#include "report/latex_symbols.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "system/description.hpp"
#include "system/reading.hpp"

namespace rotcert::core {
namespace {

struct Symbol {
  std::string_view latex;
  // The parameters that look or sound like it. The first is its own name, and starts no other symbol's.
  std::array<std::string_view, 3> names;
};

constexpr auto symbols = std::to_array<Symbol>({
    {R"(\rho)", {"rho", "ρ", "ϱ"}},  // the rotation number
    {"F", {"F"}},                    // the lift
    {"N", {"N", "\u039D"}},          // the integrated density of states
    {"w", {"w"}},                    // the base's point
    {R"(\psi)", {"psi", "ψ"}},       // an operator's argument
    {"t", {"t"}},                    // its hopping
    {"n", {"n"}},                    // its site
});

}  // namespace

Symbols::Symbols(const System& system) {
  for (const Entry& entry : description_of(system).parameters.entries) parameters_.push_back(entry.place.key);
  parameters_.push_back(variable_of(description_of(system)));
}

std::string Symbols::in(std::string_view latex) const {
  std::string text(latex);
  for (const Symbol& symbol : symbols) {
    const bool is_taken = std::ranges::find_first_of(parameters_, symbol.names) != parameters_.end();
    const std::string shown =
        is_taken ? fmt::format(R"(\tilde{{{}}})", symbol.latex) : std::string(symbol.latex);
    const std::string mark = fmt::format("@{}", symbol.names.front());
    for (std::size_t at = text.find(mark); at != std::string::npos; at = text.find(mark, at))
      text.replace(at, mark.size(), shown);
  }
  return text;
}

}  // namespace rotcert::core
