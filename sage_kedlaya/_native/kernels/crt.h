// Reduction modulo m without leaving the residues: the explicit Chinese remainder theorem.
//
// Let y_j = x (P / P_j)^-1 mod P_j. If |x| < P / 4, then x = sum y_j P / P_j - y_k P, where
// y_k is the integer nearest sum y_j / P_j. So x is congruent modulo m to
//
//     z = y_0 C_0 + ... + y_k C_k - y_(k+1) m,    y_(k+1) = round(sum_(j <= k) y_j C_j / m).
//
// The last sum is taken in floating point. It has k + 1 terms below 1.2 * 2^47, each with at
// most k + 3 relative errors of 2^-53, so it is off by less than k (k + 3) / 48 + 1 / 4.
// Hence |z| <= (1 + k^2 / 16) m.
//
// This mixes the primes, so here a vector holds one prime of kWidth numbers. The numbers are
// transposed on the way in and out, kPart lanes at a time.

template <int kPart, bool kForward>
inline void transpose(Vec* block) {
    for (int round = 1; round < kPart; round *= 2) {
        Vec next[kPart];
        for (int i = 0; i < kPart / 2; ++i) {
            if (kForward)
                unzip(block[2 * i], block[2 * i + 1], next[i], next[i + kPart / 2]);
            else
                zip(block[i], block[i + kPart / 2], next[2 * i], next[2 * i + 1]);
        }
        for (int i = 0; i < kPart; ++i) block[i] = next[i];
    }
}

inline Modulus one_prime(const Lanes& lanes, Index lane) {
    return {splat(lanes.primes[lane]), splat(lanes.inverses[lane])};
}

// For numbers of kPart lanes, if that is less than the width; and for kPrimes sources and as many
// targets, if that is not 0. Short loops of known length unroll, which doubles their speed.
template <int kPart, int kPrimes>
struct Reducer {
    const CrtTable crt;

    Index sources() const { return kPrimes ? kPrimes : crt.sources; }
    Index targets() const { return kPrimes ? kPrimes : crt.targets.active; }
    Index stride() const { return kPart < kWidth ? kPart : crt.targets.stride; }
    Index offset(Index i, Index lane) const {
        return kPart < kWidth ? i * kWidth : i * stride() + lane;
    }

    // Stores y_0, ..., y_k and returns y_(k+1). `filled` is how many doubles of the batch exist.
    Vec split(Vec* digits, const double* in, const double* weights, Index filled) const {
        for (Index lane = 0; lane < sources(); lane += kPart) {
            Vec block[kPart];
            for (int i = 0; i < kPart; ++i)
                block[i] = load_first(in + offset(i, lane), filled - offset(i, lane));
            transpose<kPart, true>(block);
            for (int i = 0; i < kPart; ++i) digits[lane + i] = block[i];
        }
        Vec wraps = splat(0), ratio = splat(0);
        for (Index j = 0; j < sources(); ++j) {
            const Modulus mod = one_prime(crt.targets, j);
            const Vec y = digits[j] = mod.multiply(digits[j], splat(weights[j]));
            wraps = fmadd(y, mod.inverse, wraps);
            ratio = fmadd(y, splat(crt.ratios[j]), ratio);
        }
        const Vec last = digits[sources()] = round(wraps);
        return round(fmadd(last, splat(crt.last_ratio), ratio));
    }

    // The residues of z modulo kGroup primes from `lane` on.
    template <int kGroup>
    void recombine(Vec* out, const Vec* digits, Vec quotient, Index lane) const {
        const double* constants = crt.constants + lane;
        Sum sums[kGroup];
        for (int i = 0; i < kGroup; ++i)
            sums[i].add(one_prime(crt.targets, lane + i).tighten(quotient),
                        splat(constants[(sources() + 1) * stride() + i]));
        for (Index j = 0, stop = kSumTerms - 1;; stop += kSumTerms) {
            for (stop = smaller(stop, sources() + 1); j < stop; ++j, constants += stride())
                for (int i = 0; i < kGroup; ++i) sums[i].add(digits[j], splat(constants[i]));
            for (int i = 0; i < kGroup; ++i) out[i] = sums[i].get(one_prime(crt.targets, lane + i));
            if (j > sources()) return;
            for (int i = 0; i < kGroup; ++i) (sums[i] = Sum()).start(out[i]);
        }
    }

    void join(double* out, const Vec* digits, Vec quotient, Index filled) const {
        constexpr int kGroup = kPart < 4 ? kPart : 4;
        for (Index lane = 0; lane < stride(); lane += kPart) {
            Vec block[kPart];
            for (int i = 0; i < kPart; i += kGroup) {
                for (int j = 0; j < kGroup; ++j) block[i + j] = splat(0);
                const Index left = targets() - lane - i;
                if (left > kGroup / 2)
                    recombine<kGroup>(block + i, digits, quotient, lane + i);
                else if (left > 0)
                    recombine<(kGroup + 1) / 2>(block + i, digits, quotient, lane + i);
            }
            transpose<kPart, false>(block);
            for (int i = 0; i < kPart; ++i)
                store_first(out + offset(i, lane), block[i], filled - offset(i, lane));
        }
    }

    // The two halves run on several batches in turn, since each alone is one long dependency.
    __attribute__((flatten)) void run(double* out, const double* in, const double* weights,
                                      Index count, Vec* digits) const {
        const Index batch = kWidth * stride(), pitch = stride() + 1;
        for (Index left = count * stride(); left > 0; left -= kReduceBatches * batch) {
            Vec quotients[kReduceBatches];
            for (Index b = 0; b < kReduceBatches && b * batch < left; ++b, in += batch)
                quotients[b] = split(digits + b * pitch, in, weights, left - b * batch);
            for (Index b = 0; b < kReduceBatches && b * batch < left; ++b, out += batch)
                join(out, digits + b * pitch, quotients[b], left - b * batch);
        }
    }
};

// out[i] = in[i] * factor, reduced modulo m. `factor` may be null, and `out` may be `in`.
void reduce(const CrtTable& crt, double* out, const double* in, const double* factor, Index count,
            double* scratch) {
    const Lanes& lanes = crt.targets;
    const double* weights = crt.weights;
    Vec* digits = reinterpret_cast<Vec*>(scratch);
    if (factor) {
        for (Index lane = 0; lane < crt.sources; lane += kWidth) {
            const Index left = crt.sources - lane;
            const Modulus mod = {load_first(lanes.primes + lane, left),
                                 load_first(lanes.inverses + lane, left)};
            *digits++ =
                mod.multiply(load_first(weights + lane, left), load_first(factor + lane, left));
        }
        weights = scratch;
    }
    const Index primes = crt.sources == lanes.active && kWidth > 1 ? crt.sources : 0;
    if (kWidth > 2 && lanes.stride == 2 && primes == 2)
        Reducer<kTwo, 2>{crt}.run(out, in, weights, count, digits);
    else if (kWidth > 2 && lanes.stride == 2)
        Reducer<kTwo, 0>{crt}.run(out, in, weights, count, digits);
    else if (lanes.stride == 4 && primes == 4)
        Reducer<kFour, 4>{crt}.run(out, in, weights, count, digits);
    else if (kWidth > 4 && lanes.stride == 4)
        Reducer<kFour, 0>{crt}.run(out, in, weights, count, digits);
    else
        Reducer<kWidth, 0>{crt}.run(out, in, weights, count, digits);
}
