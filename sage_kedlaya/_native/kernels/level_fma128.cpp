// The kernels on 2 lanes, with AVX2 and FMA.
#if defined(__x86_64__)
#include <immintrin.h>

#include "table.h"
#include "target.h"

namespace kedlaya {
BEGIN_TARGET("avx2,fma")
namespace {

using Vec = __m128d;
constexpr Index kWidth = 2;

inline Vec splat(double x) { return _mm_set1_pd(x); }
inline Vec fmadd(Vec a, Vec b, Vec c) { return _mm_fmadd_pd(a, b, c); }
inline Vec fmsub(Vec a, Vec b, Vec c) { return _mm_fmsub_pd(a, b, c); }
inline Vec fnmadd(Vec a, Vec b, Vec c) { return _mm_fnmadd_pd(a, b, c); }
inline Vec round(Vec x) { return _mm_round_pd(x, _MM_FROUND_NO_EXC); }
inline Vec load_masked(const double* from, Index) { return _mm_load_sd(from); }
inline void store_masked(double* to, Vec x, Index) { _mm_store_sd(to, x); }

template <int kLanes>
inline Vec load_repeated(const double* from) {
    return _mm_loadu_pd(from);
}

inline void unzip(Vec a, Vec b, Vec& even, Vec& odd) {
    even = _mm_unpacklo_pd(a, b), odd = _mm_unpackhi_pd(a, b);
}
inline void zip(Vec even, Vec odd, Vec& a, Vec& b) { unzip(even, odd, a, b); }

#include "lanes_fma.h"
// The kernels need the lane arithmetic above.
#include "all.h"

}  // namespace
END_TARGET

const Kernels& fma128_kernels() { return kKernels; }

}  // namespace kedlaya
#endif
