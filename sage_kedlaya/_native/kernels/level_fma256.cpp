// The kernels on 4 lanes, with AVX2 and FMA.
#if defined(__x86_64__)
#include <immintrin.h>

#include "table.h"
#include "target.h"

namespace kedlaya {
BEGIN_TARGET("avx2,fma")
namespace {

using Vec = __m256d;
constexpr Index kWidth = 4;

inline Vec splat(double x) { return _mm256_set1_pd(x); }
inline Vec fmadd(Vec a, Vec b, Vec c) { return _mm256_fmadd_pd(a, b, c); }
inline Vec fmsub(Vec a, Vec b, Vec c) { return _mm256_fmsub_pd(a, b, c); }
inline Vec fnmadd(Vec a, Vec b, Vec c) { return _mm256_fnmadd_pd(a, b, c); }
inline Vec round(Vec x) { return _mm256_round_pd(x, _MM_FROUND_NO_EXC); }

inline __m256i mask(Index count) {
    return _mm256_cmpgt_epi64(_mm256_set1_epi64x(count), _mm256_setr_epi64x(0, 1, 2, 3));
}
inline Vec load_masked(const double* from, Index count) {
    return _mm256_maskload_pd(from, mask(count));
}
inline void store_masked(double* to, Vec x, Index count) {
    _mm256_maskstore_pd(to, mask(count), x);
}

template <int kLanes>
inline Vec load_repeated(const double* from) {
    return kLanes == 2 ? _mm256_broadcast_pd(reinterpret_cast<const __m128d*>(from))
                       : _mm256_loadu_pd(from);
}

inline Vec swap_middle(Vec x) { return _mm256_permute4x64_pd(x, 0b11011000); }
inline void unzip(Vec a, Vec b, Vec& even, Vec& odd) {
    even = swap_middle(_mm256_unpacklo_pd(a, b)), odd = swap_middle(_mm256_unpackhi_pd(a, b));
}
inline void zip(Vec even, Vec odd, Vec& a, Vec& b) {
    even = swap_middle(even), odd = swap_middle(odd);
    a = _mm256_unpacklo_pd(even, odd), b = _mm256_unpackhi_pd(even, odd);
}

#include "lanes_fma.h"
// The kernels need the lane arithmetic above.
#include "all.h"

}  // namespace
END_TARGET

const Kernels& fma256_kernels() { return kKernels; }

}  // namespace kedlaya
#endif
