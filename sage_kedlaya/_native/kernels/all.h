// Every kernel, for the vector type of the including file.

inline Vec load(const double* from) {
    Vec x;
    __builtin_memcpy(&x, from, sizeof x);
    return x;
}

inline void store(double* to, Vec x) { __builtin_memcpy(to, &x, sizeof x); }

inline Modulus modulus_at(const Lanes& lanes, Index lane) {
    return {load(lanes.primes + lane), load(lanes.inverses + lane)};
}

inline Index smaller(Index a, Index b) { return a < b ? a : b; }

#include "crt.h"
#include "elementwise.h"
#include "gemm.h"
#include "ntt.h"
#include "quotient.h"

const Kernels kKernels = {kWidth,    multiply, add_multiple, reduce,     gemm,
                          transform, convolve, evaluate,     interpolate};
