// The kernel's operations, for Gappa and Sollya. Every input passes through the C preprocessor after this file.

#define exact_mul_add(a, b, c) ((a) * (b) + (c))

#if FUSED
#define MulAdd(a, b, c) rnd((a) * (b) + (c))
#define NegMulAdd(a, b, c) rnd((c) - (a) * (b))
#else
#define MulAdd(a, b, c) rnd(rnd((a) * (b)) + (c))
#define NegMulAdd(a, b, c) rnd((c) - rnd((a) * (b)))
#endif

#define polynomial(terms, z) terms(MulAdd, z, rnd((z) * (z)))
#define exact_polynomial(terms, z) terms(exact_mul_add, z, ((z) * (z)))
