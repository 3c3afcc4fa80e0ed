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

// `digits` has room for the y_j of kBatch numbers, `pitch` doubles each.
template <int kBatch>
inline void reduce_batch(const CrtTable& crt, double* out, const double* in, const double* weights,
                         double* digits, Index pitch) {
    const Lanes& lanes = crt.targets;
    const Index k = crt.sources, stride = lanes.stride;

    double quotients[kBatch];
    for (int i = 0; i < kBatch; ++i) {
        Vec wraps = splat(0), ratio = splat(0);
        for (Index lane = 0; lane < k; lane += kWidth) {
            const Modulus mod = modulus_at(lanes, lane);
            Vec y = mod.multiply(load(in + i * stride + lane), load(weights + lane));
            store(digits + i * pitch + lane, y);
            wraps = fmadd(y, mod.inverse, wraps);
            ratio = fmadd(y, load(crt.ratios + lane), ratio);
        }
        double last = nearest(sum_lanes(wraps));
        digits[i * pitch + k] = last;
        quotients[i] = nearest(sum_lanes(ratio) + last * crt.last_ratio);
    }

    for (Index lane = 0; lane < lanes.active; lane += kWidth) {
        const Modulus mod = modulus_at(lanes, lane);
        const double* constants = crt.constants + lane;
        Sum sums[kBatch];
        for (int i = 0; i < kBatch; ++i)
            sums[i].add(mod.tighten(splat(quotients[i])), load(constants + (k + 1) * stride));
        for (Index j = 0, room = kSumTerms - 1; j <= k; ++j, --room) {
            if (room == 0) {
                for (Sum& sum : sums) {
                    Vec partial = sum.get(mod);
                    (sum = Sum()).start(partial);
                }
                room = kSumTerms;
            }
            const Vec constant = load(constants + j * stride);
            for (int i = 0; i < kBatch; ++i) sums[i].add(splat(digits[i * pitch + j]), constant);
        }
        for (int i = 0; i < kBatch; ++i) store(out + i * stride + lane, sums[i].get(mod));
    }
}

// out[i] = in[i] * factor, reduced modulo m. `factor` may be null, and `out` may be `in`.
void reduce(const CrtTable& crt, double* out, const double* in, const double* factor, Index count) {
    const Index stride = crt.targets.stride, pitch = stride + kWidth;
    double* digits = static_cast<double*>(__builtin_alloca(5 * pitch * sizeof(double)));
    const double* weights = crt.weights;
    if (factor) {
        double* scaled = digits + 4 * pitch;
        for (Index lane = 0; lane < crt.sources; lane += kWidth) {
            const Modulus mod = modulus_at(crt.targets, lane);
            store(scaled + lane, mod.multiply(load(weights + lane), load(factor + lane)));
        }
        weights = scaled;
    }
    Index i = 0;
    for (; i + 4 <= count; i += 4)
        reduce_batch<4>(crt, out + i * stride, in + i * stride, weights, digits, pitch);
    for (; i < count; ++i)
        reduce_batch<1>(crt, out + i * stride, in + i * stride, weights, digits, pitch);
}
