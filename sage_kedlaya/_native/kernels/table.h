// The interface of the vector kernels.
//
// A "number" is an integer held as its residues modulo several primes just below 2^49, one
// double a prime. The residues lie side by side, so a vector instruction works on 2, 4 or 8
// primes at once and every kernel reads like scalar code. A residue modulo P is "tight" if
// its absolute value is at most 0.6 P. All kernels take and return tight residues.
#pragma once

#include <cstddef>
#include <cstdint>

namespace kedlaya {

using Index = std::ptrdiff_t;

// The most products that one Sum may take; see lanes_fma.h.
constexpr Index kSumTerms = 14;

struct Lanes {
    const double* primes;
    const double* inverses;  // 1.0 / prime
    Index active;            // lanes to compute, a multiple of the vector width
    Index stride;            // doubles from one number to the next
};

// Constants that take a number x known modulo P = P_0 ... P_(k-1) to a small one congruent
// to x modulo m. C_j is P / P_j and C_k is -P, both reduced into [-m/2, m/2].
struct CrtTable {
    Lanes targets;            // here `active` may be any number; the other lanes are left over
    Index sources;            // k
    const double* weights;    // (P / P_j)^-1 mod P_j; zero in the lanes from k on
    const double* ratios;     // C_j / m in lane j
    double last_ratio;        // C_k / m
    const double* constants;  // the numbers C_0, ..., C_k, -m
};

constexpr Index kReduceBatches = 4;

// Doubles of aligned scratch space that reduce needs.
constexpr Index reduce_scratch(Index stride) { return 8 * (kReduceBatches + 1) * (stride + 1); }

// Each array has `terms` entries of `points` numbers.
struct RecurrenceStep {
    const double *constant, *slope, *values;
    Index terms, points;
};

// See limbs.h. Limb l of coordinate i of the j-th coefficient is at l pitch + j degree + i.
struct LimbRecurrence {
    Index degree, terms;  // n and d n
    Index limbs, matrix_limbs, pitch;
    double base, base_inverse;
    const double* matrices;  // of the A_j; for each vector of coordinates, each limb and each term
};

// w / m r = numerator / (power * unit), for a power of p. The inverse is the unit's, modulo B.
struct LimbQuotient {
    double numerator, power, unit, inverse;
};

// Entry (i, j) is at data + i * row_step + j * column_step.
struct Strided {
    const double* data;
    Index row_step, column_step;
};

// Each entry is `points` consecutive numbers, and entries multiply point by point.
struct ProductShape {
    Index rows, inner, columns, points;
    // If not 0, the entries of the left factor have only this many lanes, to be repeated.
    Index left_lanes = 0;
    // Several products, whose factors and results lie this many doubles apart.
    Index count = 1, factor_step = 0, out_step = 0;
};

// Node j of the transform splits x^(2s) - w_j^2 into its children 2j and 2j + 1, which are
// x^s - w_j and x^s + w_j. For each vector of lanes a table has size / 2 vectors.
struct Twiddles {
    const double* forward;   // w_j
    const double* backward;  // 1 / w_j
    Index size;              // a power of two
};

// The first lanes of vectors that lie `step` doubles apart. A convolution reads `inputs` of them,
// and writes its coefficients from that of t^(inputs - 1) on.
struct Column {
    const double* in;
    double* out;
    Index step, lanes, inputs, outputs;
};

// How to multiply in Z[t] / f, for f monic of degree n >= 2.
struct QuotientPlan {
    enum Division { kSmallTerms, kTerms, kBarrett };
    Index degree;
    Index points;       // 2n - 1, or a few more to fill the last vector
    Twiddles twiddles;  // size >= 2n - 1
    Division division;
    // t^n = sum of coefficients[i] t^exponents[i], with the exponents increasing.
    Index terms;
    const Index* exponents;
    const double* coefficients;
    Index small_run;  // kSmallTerms: this many |coefficients| add up to at most 24
    // kBarrett: transforms of floor(t^(2n-2) / f) / size and of 2 f / size, `size` and
    // size / 2 vectors for each vector of lanes.
    const double* reciprocal;
    const double* modulus;
};

// Vectors of scratch space that the kernels of a QuotientPlan need.
constexpr Index quotient_scratch(Index size) { return 3 * size + 16; }

constexpr Index kIntegerPrimes = 8, kChunkBytes = 23;
constexpr int kDigitBits = 46;

// How to multiply long integers, on primes whose product is P.
struct IntegerPlan {
    Lanes lanes;
    Twiddles twiddles;
    Index size, points;       // of the transform, and how many of its values are needed
    const double* powers;     // the numbers 2^(46t) for t < 4
    const double* cofactors;  // the 8 balanced digits of each P / P_j
    const double* weights;    // 1 / (size P / P_j) modulo P_j
};

constexpr Index kLargestNarrowSize = 7;

// A recurrence on size / 2 rows, in one vector of lanes. Each entry is a vector.
struct Lowering {
    Lanes lanes;
    Index size;
    Index narrow_run;  // steps for which no sum reaches 2^53; 0 if even the first may
    double* factors;
    const double* slopes;
    double* state;
    double* scratch;  // one row
};

// The points of a plane's transform come in multiples of this.
constexpr Index kPlaneBlock = 64;

// One prime in all lanes. For each square block of vectors, the roots of its last levels.
struct PlanePlan {
    Lanes lanes;
    Twiddles twiddles;
    const double *leaves_forward, *leaves_backward;
};

struct PlaneSpectrum {
    const double* data;
    Index pitch, planes;
};

struct PlanePair {
    PlaneSpectrum left, right;
};

struct PlaneDot {
    const PlanePair* pairs;
    Index count;
    double* out;
    Index pitch, planes;
    // Of a transform along the planes, which needs 3 transform_size vectors of scratch. Or 0.
    Index transform_size, transform_points;
    double unscale;
};

struct Kernels {
    Index width;  // lanes in a vector

    // elementwise.h
    void (*multiply)(const Lanes&, double* out, const double* x, Index x_step, const double* y,
                     Index y_step, Index count);
    void (*scale_rows)(const Lanes&, double* out, const double* in, const double* factors,
                       Index factor_lanes, Index rows, Index row_size);
    void (*add_multiple)(const Lanes&, double* out, const double* x, const double* y,
                         const double* factor, Index count);
    // crt.h; the stride may also be less than the width
    void (*reduce)(const CrtTable&, double* out, const double* in, const double* factor,
                   Index count, double* scratch);
    // recurrence.h
    void (*recur)(const Lanes&, double* out, const RecurrenceStep&, const double* factor);
    // limbs.h
    void (*limb_steps)(const LimbRecurrence&, double* history, const LimbQuotient*, Index steps,
                       double* scratch);
    void (*limbs_to_numbers)(const Lanes&, double* out, const double* limbs, Index pitch,
                             Index size, const double* powers, Index count);
    // gemm.h
    void (*gemm)(const Lanes&, double* out, Index out_row_step, Strided a, Strided b, ProductShape,
                 bool accumulate);
    // ntt.h; these work on the one vector of lanes that starts at `lane`
    void (*transform)(const Lanes&, Index lane, const Twiddles&, double* x, Index size);
    void (*convolve)(const Lanes&, Index lane, const Twiddles&, const Column&,
                     const double* spectrum, Index table_lanes, double* scratch);
    // quotient.h
    void (*evaluate)(const Lanes&, const QuotientPlan&, double* out, const double* in,
                     double* scratch);
    void (*interpolate)(const Lanes&, const QuotientPlan&, double* out, const double* in,
                        double* scratch);
    // lowering.h
    void (*lower)(const Lowering&, Index steps);
    // differences.h
    void (*tabulate)(uint32_t* values, uint32_t* differences, Index degree, uint32_t p,
                     Index steps);
    // integers.h; these need fused multiply-add, so the portable level must not call them
    void (*integer_to_spectrum)(const IntegerPlan&, double* out, const unsigned char* bytes,
                                Index length, bool negative);
    void (*spectra_dot)(const IntegerPlan&, double* out, const double* a, const double* b,
                        Index step, Index terms);
    void (*spectrum_to_integer)(const IntegerPlan&, unsigned char* bytes, double* spectrum);
    // planes.h
    void (*plane_down)(const PlanePlan&, double* out, const double* in, Index length, Index size,
                       Index points, double* scratch);
    void (*plane_up)(const PlanePlan&, double* out, const double* in, Index size, Index points,
                     Index first, Index count, double factor, double* scratch);
    void (*plane_dot)(const PlanePlan&, const PlaneDot&, Index begin, Index end, double* scratch);
    void (*plane_add)(double* out, const double* in, double factor, Index count);
    void (*plane_carry)(double* x, Index pitch, Index planes, Index count, double base,
                        double* carries);
};

const Kernels& portable_kernels();
#if defined(__x86_64__)
const Kernels& fma128_kernels();
const Kernels& fma256_kernels();
const Kernels& fma512_kernels();
#endif

}  // namespace kedlaya
