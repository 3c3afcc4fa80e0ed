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

inline Vec load_masked(const double* from, Index count) {
    return _mm512_maskz_loadu_pd((1 << count) - 1, from);
}
inline void store_masked(double* to, Vec x, Index count) {
    _mm512_mask_storeu_pd(to, (1 << count) - 1, x);
}

template <int kLanes>
inline Vec load_repeated(const double* from) {
    if (kLanes == 2)
        return _mm512_castps_pd(_mm512_broadcast_f32x4(_mm_castpd_ps(_mm_loadu_pd(from))));
    return kLanes == 4 ? _mm512_broadcast_f64x4(_mm256_loadu_pd(from)) : _mm512_loadu_pd(from);
}

inline void unzip(Vec a, Vec b, Vec& even, Vec& odd) {
    even = _mm512_permutex2var_pd(a, _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14), b);
    odd = _mm512_permutex2var_pd(a, _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15), b);
}
inline void zip(Vec even, Vec odd, Vec& a, Vec& b) {
    a = _mm512_permutex2var_pd(even, _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), odd);
    b = _mm512_permutex2var_pd(even, _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15), odd);
}

#include "lanes_fma.h"
// The kernels need the lane arithmetic above.
#include "all.h"

}  // namespace
END_TARGET

const Kernels& fma512_kernels() { return kKernels; }

}  // namespace kedlaya
#endif
