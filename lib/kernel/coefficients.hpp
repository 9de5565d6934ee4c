#pragma once

#include <array>

/// The coefficients of polynomials, and the error bounds that docs/kernel.md derives for them.
namespace rotcert::core::coefficients {

/// sin(2 pi r) / r in powers of r^2, from Sollya's fpminimax for the absolute error of the sine.
inline constexpr std::array<double, 8> sine{
    0x1.921fb54442d11p+2, -0x1.4abbce625bbabp+5, 0x1.466bc677484dap+6, -0x1.32d2ccdefe592p+6,
    0x1.5078318c9c8c0p+5, -0x1.e305e76b55539p+3, 0x1.e89312a6c5d22p+1, -0x1.61bd862af5c20p-1,
};

/// exp(r): 1 / k!.
inline constexpr std::array<double, 14> exp{
    0x1.0000000000000p+0,  0x1.0000000000000p+0,  0x1.0000000000000p-1,  0x1.5555555555555p-3,
    0x1.5555555555555p-5,  0x1.1111111111111p-7,  0x1.6c16c16c16c17p-10, 0x1.a01a01a01a01ap-13,
    0x1.a01a01a01a01ap-16, 0x1.71de3a556c734p-19, 0x1.27e4fb7789f5cp-22, 0x1.ae64567f544e4p-26,
    0x1.1eed8eff8d898p-29, 0x1.6124613a86d09p-33,
};

/// log((1 + z) / (1 - z)) / z in powers of z^2: 2 / (2k+1).
inline constexpr std::array<double, 11> log{
    0x1.0000000000000p+1, 0x1.5555555555555p-1, 0x1.999999999999ap-2, 0x1.2492492492492p-2,
    0x1.c71c71c71c71cp-3, 0x1.745d1745d1746p-3, 0x1.3b13b13b13b14p-3, 0x1.1111111111111p-3,
    0x1.e1e1e1e1e1e1ep-4, 0x1.af286bca1af28p-4, 0x1.8618618618618p-4,
};

/// atan(z) / (pi z) in powers of z^2: (-1)^k / ((2k+1) pi).
inline constexpr std::array<double, 20> angle{
    0x1.45f306dc9c883p-2, -0x1.b2995e7b7b604p-4, 0x1.04c26be3b06cfp-4, -0x1.7483758e69c03p-5,
    0x1.21bb945252402p-5, -0x1.da1bace3cc68fp-6, 0x1.912b1c2336cf0p-6, -0x1.5bade52f95e69p-6,
    0x1.32c69d0bde9e4p-6, -0x1.127bcfe232f96p-6, 0x1.f0af47688d004p-7, -0x1.c57ea55f759c1p-7,
    0x1.a1371305e714bp-7, -0x1.824f706dc3003p-7, 0x1.67ab106631238p-7, -0x1.5076bcc2b218fp-7,
    0x1.3c12734288460p-7, -0x1.2a02c471ee336p-7, 0x1.19e6f12d8075cp-7, -0x1.0b7212c2248a0p-7,
};

/// log 2, whole and as a head of 32 bits with a tail.
inline constexpr double log_two = 0x1.62e42fefa39efp-1;
inline constexpr double log_two_head = 0x1.62e42fee00000p-1;
inline constexpr double log_two_tail = 0x1.a39ef35793c76p-33;
inline constexpr double inverse_log_two = 0x1.71547652b82fep+0;

/// The reduced arguments are at most these in size.
inline constexpr double sine_reach = 0x1p-2;
inline constexpr double exp_reach = 0x1.64p-2;
inline constexpr double log_reach = 0x1.61p-3;
inline constexpr double angle_reach = 0x1.a9p-2;

/// |computed - (1 - x / (|x| + |y|)) / 2| <= square_angle_error.
inline constexpr double square_angle_error = 0x1p-51;
/// |computed - sin(2 pi t)| <= sine_error.
inline constexpr double sine_error = 0x1p-49;
/// |computed - exp t| <= exp_error * computed, for -400 <= t < 700.
inline constexpr double exp_error = 0x1p-49;
/// |computed - log t| <= log_error * (1 + |computed|).
inline constexpr double log_error = 0x1p-50;
/// |computed - atan2(|y|, x) / pi| <= angle_error.
inline constexpr double angle_error = 0x1p-50;

}  // namespace rotcert::core::coefficients
