#include "system/kinds.hpp"

#include <fmt/core.h>

#include "formula/vocabulary.hpp"

namespace rotcert::core {

// They are defined under bases/ or fibres/.
Base rotation_base(const Keys&), exchange_base(const Keys&), periodic_base(const Keys&), iid_base(const Keys&),
    markov_base(const Keys&), expanding_base(const Keys&), substitution_base(const Keys&),
    skew_shift_base(const Keys&);
Fibre arnold_fibre(const Keys&), formula_fibre(const Keys&), piecewise_linear_fibre(const Keys&),
    matrix_fibre(const Keys&), schroedinger_fibre(const Keys&);

namespace {

template <std::movable Built>
struct Kind {
  std::string_view name;
  Built (*build)(const Keys&);
};

constexpr auto bases = std::to_array<Kind<Base>>({
    {"rotation", rotation_base},
    {"exchange", exchange_base},
    {"periodic", periodic_base},
    {"iid", iid_base},
    {"markov", markov_base},
    {"expanding", expanding_base},
    {"substitution", substitution_base},
    {"skew-shift", skew_shift_base},
});

constexpr auto fibres = std::to_array<Kind<Fibre>>({
    {"arnold", arnold_fibre},
    {"formula", formula_fibre},
    {"piecewise-linear", piecewise_linear_fibre},
    {"matrix", matrix_fibre},
    {"schroedinger", schroedinger_fibre},
});

template <std::movable Built>
Built build_kind(const Keys& keys, std::span<const Kind<Built>> kinds) {
  const Entry& entry = keys.get("kind");
  std::vector<std::string> names;
  for (const Kind<Built>& kind : kinds) {
    if (kind.name == lower_case(entry.text)) return kind.build(keys);
    names.emplace_back(kind.name);
  }
  entry.place.fail(fmt::format("unknown kind {}{}", in_quotes(entry.text), suggestion(entry.text, names)));
}

}  // namespace

Base build_base(const Keys& keys) { return build_kind<Base>(keys, bases); }

Fibre build_fibre(const Keys& keys) { return build_kind<Fibre>(keys, fibres); }

}  // namespace rotcert::core
