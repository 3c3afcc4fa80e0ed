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

// The residues of z modulo kTargets primes from `lane` on.
template <int kTargets>
inline void recombine(const CrtTable& crt, Vec* out, const Vec* digits, Vec quotient, Index lane) {
    const Lanes& lanes = crt.targets;
    const double* constants = crt.constants + lane;
    Sum sums[kTargets];
    for (int i = 0; i < kTargets; ++i)
        sums[i].add(one_prime(lanes, lane + i).tighten(quotient),
                    splat(constants[(crt.sources + 1) * lanes.stride + i]));
    for (Index j = 0, stop = kSumTerms - 1;; stop += kSumTerms) {
        for (stop = smaller(stop, crt.sources + 1); j < stop; ++j, constants += lanes.stride)
            for (int i = 0; i < kTargets; ++i) sums[i].add(digits[j], splat(constants[i]));
        for (int i = 0; i < kTargets; ++i) out[i] = sums[i].get(one_prime(lanes, lane + i));
        if (j > crt.sources) return;
        for (int i = 0; i < kTargets; ++i) (sums[i] = Sum()).start(out[i]);
    }
}

// Numbers shorter than a vector share one. `filled` is how many doubles of the batch exist.
template <int kPart>
inline Index block_offset(Index i, Index lane, Index stride) {
    return kPart < kWidth ? i * kWidth : i * stride + lane;
}

template <int kPart>
inline Vec digits_of(const CrtTable& crt, Vec* digits, const double* in, const double* weights,
                     Index filled) {
    const Lanes& lanes = crt.targets;
    const Index k = crt.sources;
    for (Index lane = 0; lane < k; lane += kPart) {
        Vec block[kPart];
        for (int i = 0; i < kPart; ++i) {
            const Index at = block_offset<kPart>(i, lane, lanes.stride);
            block[i] = load_first(in + at, filled - at);
        }
        transpose<kPart, true>(block);
        for (int i = 0; i < kPart; ++i) digits[lane + i] = block[i];
    }
    Vec wraps = splat(0), ratio = splat(0);
    for (Index j = 0; j < k; ++j) {
        const Modulus mod = one_prime(lanes, j);
        const Vec y = digits[j] = mod.multiply(digits[j], splat(weights[j]));
        wraps = fmadd(y, mod.inverse, wraps);
        ratio = fmadd(y, splat(crt.ratios[j]), ratio);
    }
    digits[k] = round(wraps);
    return round(fmadd(digits[k], splat(crt.last_ratio), ratio));
}

template <int kPart>
inline void store_reduced(const CrtTable& crt, double* out, const Vec* digits, Vec quotient,
                          Index filled) {
    constexpr int kGroup = kPart < 4 ? kPart : 4;
    const Lanes& lanes = crt.targets;
    for (Index lane = 0; lane < lanes.stride; lane += kPart) {
        Vec block[kPart];
        for (int i = 0; i < kPart; i += kGroup) {
            for (int j = 0; j < kGroup; ++j) block[i + j] = splat(0);
            const Index left = lanes.active - lane - i;
            if (left > kGroup / 2)
                recombine<kGroup>(crt, block + i, digits, quotient, lane + i);
            else if (left > 0)
                recombine<(kGroup + 1) / 2>(crt, block + i, digits, quotient, lane + i);
        }
        transpose<kPart, false>(block);
        for (int i = 0; i < kPart; ++i) {
            const Index at = block_offset<kPart>(i, lane, lanes.stride);
            store_first(out + at, block[i], filled - at);
        }
    }
}

// The two halves run on several batches in turn, since each alone is one long dependency.
template <int kPart>
inline void reduce_parts(const CrtTable& crt, double* out, const double* in, const double* weights,
                         Index count, Vec* digits) {
    const Index batch = kWidth * crt.targets.stride, pitch = crt.targets.stride + 1;
    for (Index left = count * crt.targets.stride; left > 0; left -= kReduceBatches * batch) {
        Vec quotients[kReduceBatches];
        for (Index b = 0; b < kReduceBatches && b * batch < left; ++b, in += batch)
            quotients[b] = digits_of<kPart>(crt, digits + b * pitch, in, weights, left - b * batch);
        for (Index b = 0; b < kReduceBatches && b * batch < left; ++b, out += batch)
            store_reduced<kPart>(crt, out, digits + b * pitch, quotients[b], left - b * batch);
    }
}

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
    if (kWidth > 2 && lanes.stride == 2)
        reduce_parts < kWidth<2 ? 1 : 2>(crt, out, in, weights, count, digits);
    else if (kWidth > 4 && lanes.stride == 4)
        reduce_parts < kWidth<4 ? 1 : 4>(crt, out, in, weights, count, digits);
    else
        reduce_parts<kWidth>(crt, out, in, weights, count, digits);
}
