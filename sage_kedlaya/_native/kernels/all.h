// Every kernel, for the vector type of the including file.

inline Vec load(const double* from) {
    Vec x;
    __builtin_memcpy(&x, from, sizeof x);
    return x;
}

inline void store(double* to, Vec x) { __builtin_memcpy(to, &x, sizeof x); }

// Touch only the first `count` doubles, which may be none or more than a vector.
inline Vec load_first(const double* from, Index count) {
    return count >= kWidth ? load(from) : count > 0 ? load_masked(from, count) : splat(0);
}

inline void store_first(double* to, Vec x, Index count) {
    if (count >= kWidth)
        store(to, x);
    else if (count > 0)
        store_masked(to, x, count);
}

inline Modulus modulus_at(const Lanes& lanes, Index lane) {
    return {load(lanes.primes + lane), load(lanes.inverses + lane)};
}

inline Index smaller(Index a, Index b) { return a < b ? a : b; }

// Two and four lanes, or as many as a vector has.
constexpr int kTwo = kWidth < 2 ? 1 : 2, kFour = kWidth < 4 ? kTwo : 4;

#include "crt.h"
#include "differences.h"
#include "elementwise.h"
#include "gemm.h"
#include "limbs.h"
#include "ntt.h"
#include "quotient.h"
#include "recurrence.h"
// These need the kernels above.
#include "integers.h"
#include "lowering.h"
#include "planes.h"

const Kernels kKernels = {kWidth,      multiply,
                          scale_rows,  add_multiple,
                          reduce,      recur,
                          limb_steps,  limbs_to_numbers,
                          gemm,        transform,
                          convolve,    evaluate,
                          interpolate, lower,
                          tabulate,    integer_to_spectrum,
                          spectra_dot, spectrum_to_integer,
                          plane_down,  plane_up,
                          plane_dot,   plane_add,
                          plane_carry};
