// The kernels on 8 lanes, with AVX-512.
#if defined(__x86_64__)
// GCC 12 warns about its own intrinsics.
#if !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#endif
#include <immintrin.h>

#include "table.h"
#include "target.h"

namespace kedlaya {
BEGIN_TARGET("avx2,fma,avx512f")
namespace {

using Vec = __m512d;
constexpr Index kWidth = 8;

inline Vec splat(double x) { return _mm512_set1_pd(x); }
inline Vec fmadd(Vec a, Vec b, Vec c) { return _mm512_fmadd_pd(a, b, c); }
inline Vec fmsub(Vec a, Vec b, Vec c) { return _mm512_fmsub_pd(a, b, c); }
inline Vec fnmadd(Vec a, Vec b, Vec c) { return _mm512_fnmadd_pd(a, b, c); }
inline Vec round(Vec x) { return _mm512_roundscale_pd(x, _MM_FROUND_NO_EXC); }
inline double sum_lanes(Vec x) { return _mm512_reduce_add_pd(x); }

#include "lanes_fma.h"
// The kernels need the lane arithmetic above.
#include "all.h"

}  // namespace
END_TARGET

const Kernels& fma512_kernels() { return kKernels; }

}  // namespace kedlaya
#endif
