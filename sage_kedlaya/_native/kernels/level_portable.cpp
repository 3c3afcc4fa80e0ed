// The kernels on one lane, in integer arithmetic. They run anywhere, and the vector levels are
// tested against them. Each operation keeps the bounds stated in lanes_fma.h.
#include <cmath>
#include <cstdint>

#include "table.h"

namespace kedlaya {
namespace {

using Vec = double;
using Wide = __int128;
constexpr Index kWidth = 1;

inline Vec splat(double x) { return x; }
inline Vec fmadd(Vec a, Vec b, Vec c) { return a * b + c; }
inline Vec round(Vec x) { return std::rint(x); }

// A single lane is never partly filled, repeated or transposed.
inline Vec load_masked(const double* from, Index) { return *from; }
inline void store_masked(double* to, Vec x, Index) { *to = x; }
template <int kLanes>
inline Vec load_repeated(const double* from) {
    return *from;
}
inline void unzip(Vec a, Vec b, Vec& even, Vec& odd) { even = a, odd = b; }
inline void zip(Vec even, Vec odd, Vec& a, Vec& b) { a = even, b = odd; }

inline Wide product(double a, double b) { return Wide(int64_t(a)) * int64_t(b); }

struct Modulus {
    double prime, inverse;

    // x - P round(estimate / P). The result is small, so the low words of both terms give it.
    double remainder(Wide x, double estimate) const {
        uint64_t multiple = uint64_t(int64_t(round(estimate * inverse))) * uint64_t(prime);
        return double(int64_t(uint64_t(x) - multiple));
    }
    double tighten(double x) const {
        return remainder(std::fabs(x) < 0x1p62 ? Wide(int64_t(x)) : Wide(x), x);
    }
    double multiply(double a, double b) const { return remainder(product(a, b), a * b); }
};

struct Sum {
    Wide total = 0;

    void start(double x) { total = int64_t(x); }
    void add(double a, double b) { total += product(a, b); }
    double get(const Modulus& mod) const {
        return mod.tighten(mod.remainder(total, double(int64_t(total >> 40)) * 0x1p40));
    }
};

#include "all.h"

}  // namespace

const Kernels& portable_kernels() { return kKernels; }

}  // namespace kedlaya
