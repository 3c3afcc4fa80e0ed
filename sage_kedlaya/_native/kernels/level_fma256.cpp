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
inline double sum_lanes(Vec x) { return (x[0] + x[2]) + (x[1] + x[3]); }

#include "lanes_fma.h"
// The kernels need the lane arithmetic above.
#include "all.h"

}  // namespace
END_TARGET

const Kernels& fma256_kernels() { return kKernels; }

}  // namespace kedlaya
#endif
