#pragma once

#include "system/matrix.hpp"

namespace rotcert::core {

/// True only if no direction is moved by exactly `shift` turns, modulo 1, by this many periods of the matrices:
/// Lemma 21.3. It is false for matrices that are not constant.
bool moves_no_direction_by(std::span<const Matrix> cycle, std::uint64_t periods, const Rational& shift,
                           long bits);

}  // namespace rotcert::core
