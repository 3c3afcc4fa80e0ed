// Elements of Z[t] / f to and from their values at 2n - 1 points.
//
// The remainder by f is taken over Z, separately for each prime. It can be larger than the
// product by a factor that depends on f, for which the ring keeps enough primes.

// Like Sum, for products of a tight residue and an integer so small that the sum is exact.
struct SmallSum {
    Vec total;

    SmallSum() : total(splat(0)) {}
    void start(Vec x) { total = x; }
    void add(Vec a, Vec b) { total = fmadd(a, b, total); }
    Vec get(const Modulus& mod) const { return mod.tighten(total); }
};

// x[i] += coefficient * quotient[i - exponent] over the terms in [first, last), for kBlock
// consecutive i from `index`.
template <class Accumulator, int kBlock>
inline void add_terms(const Modulus& mod, const QuotientPlan& plan, const double* coefficients,
                      Index stride, Index run, Vec* x, const Vec* quotient, Index index,
                      Index first, Index last) {
    do {
        Accumulator sums[kBlock];
        for (int i = 0; i < kBlock; ++i) sums[i].start(x[index + i]);
        for (Index stop = smaller(last, first + run); first < stop; ++first) {
            const Vec coefficient = load(coefficients + first * stride);
            const Vec* digits = quotient + index - plan.exponents[first];
            for (int i = 0; i < kBlock; ++i) sums[i].add(digits[i], coefficient);
        }
        for (int i = 0; i < kBlock; ++i) x[index + i] = sums[i].get(mod);
    } while (first < last);
}

// Long division, from the top. A digit of the quotient is needed only n - deg(f - t^n) places
// further down, so kBlock may be at most that gap. The quotient is padded with zeros.
template <class Accumulator, int kBlock>
inline void divide_by_terms(const Modulus& mod, const QuotientPlan& plan,
                            const double* coefficients, Index stride, Index run, Vec* x,
                            Vec* quotient) {
    const Index n = plan.degree;
    for (Index i = 1; i < kBlock; ++i) quotient[-i] = quotient[n - 2 + i] = splat(0);
    Index first = plan.terms, last = plan.terms;
    for (Index top = 2 * n - 2; top >= 0;) {
        // Blocks do not straddle n: all of the quotient precedes the remainder.
        const Index floor = top >= n ? n : 0;
        const bool whole = top - kBlock + 1 >= floor;
        const Index index = whole ? top - kBlock + 1 : top;
        while (first > 0 && index - plan.exponents[first - 1] <= n - 2) --first;
        while (last > 0 && plan.exponents[last - 1] > top) --last;
        if (whole)
            add_terms<Accumulator, kBlock>(mod, plan, coefficients, stride, run, x, quotient, index,
                                           first, last);
        else
            add_terms<Accumulator, 1>(mod, plan, coefficients, stride, run, x, quotient, index,
                                      first, last);
        if (top >= n)
            for (Index i = index; i <= top; ++i) quotient[i - n] = x[i];
        top = index - 1;
    }
}

template <class Accumulator>
inline void divide_by_terms(const Modulus& mod, const QuotientPlan& plan,
                            const double* coefficients, Index stride, Index run, Vec* x,
                            Vec* spare) {
    if (plan.degree - plan.exponents[plan.terms - 1] >= 4)
        divide_by_terms<Accumulator, 4>(mod, plan, coefficients, stride, run, x, spare + 4);
    else
        divide_by_terms<Accumulator, 1>(mod, plan, coefficients, stride, run, x, spare);
}

// The quotient is floor(floor(x / t^n) floor(t^(2n-2) / f) / t^(n-2)). The remainder has
// degree below n <= size / 2, so it is enough to subtract modulo t^(size/2) - 1.
inline void divide_by_barrett(const Ntt& ntt, const QuotientPlan& plan, Index lane, Vec* x,
                              Vec* y) {
    const Modulus mod = ntt.mod;
    const Index n = plan.degree, size = plan.twiddles.size, half = size / 2, length = 2 * n - 3;
    const Vec* reciprocal = reinterpret_cast<const Vec*>(plan.reciprocal + lane * size);
    const Repeated<kWidth> modulus = {plan.modulus + lane * half};

    for (Index i = 0; i < half; ++i) y[i] = i < n - 1 ? x[n + i] : splat(0);
    ntt.down_half_filled(y, size, length);
    for (Index i = 0; i < size; ++i)
        y[i] = i < length ? mod.multiply(y[i], reciprocal[i]) : splat(0);
    ntt.up_truncated(y, size, 0, length);

    Vec* quotient = y + n - 2;
    for (Index i = n - 1; i < half; ++i) quotient[i] = splat(0);
    convolve_node(ntt, quotient, modulus, half, 0);
    for (Index i = 0; i < n; ++i) {
        Vec wrapped = i + half < 2 * n - 1 ? x[i + half] : splat(0);
        x[i] = mod.tighten(x[i] + wrapped - quotient[i]);
    }
}

// n coefficients to their values.
void evaluate(const Lanes& lanes, const QuotientPlan& plan, double* out, const double* in,
              double* scratch) {
    const Index n = plan.degree, size = plan.twiddles.size, stride = lanes.stride;
    Vec* x = reinterpret_cast<Vec*>(scratch);
    for (Index lane = 0; lane < lanes.active; lane += kWidth) {
        const Ntt ntt(lanes, lane, plan.twiddles);
        for (Index i = 0; i < n; ++i) x[i] = load(in + i * stride + lane);
        for (Index i = n; i < size / 2; ++i) x[i] = splat(0);
        ntt.down_half_filled(x, size, plan.points);
        for (Index i = 0; i < plan.points; ++i)
            store(out + i * stride + lane, ntt.mod.tighten(x[i]));
    }
}

// 2n - 1 values to the n coefficients of the remainder by f, times the size of the transform.
void interpolate(const Lanes& lanes, const QuotientPlan& plan, double* out, const double* in,
                 double* scratch) {
    const Index n = plan.degree, size = plan.twiddles.size, stride = lanes.stride;
    Vec* x = reinterpret_cast<Vec*>(scratch);
    for (Index lane = 0; lane < lanes.active; lane += kWidth) {
        const Ntt ntt(lanes, lane, plan.twiddles);
        for (Index i = 0; i < 2 * n - 1; ++i) x[i] = load(in + i * stride + lane);
        for (Index i = 2 * n - 1; i < size; ++i) x[i] = splat(0);
        ntt.up_truncated(x, size, 0, 2 * n - 1);
        // x is below 1.5 P. A SmallSum stays below (1.5 + 24 * 0.6) P < 2^53; a Sum takes one
        // term fewer than it could, to make room for the larger start.
        const double* coefficients = plan.coefficients + lane;
        if (plan.division == QuotientPlan::kBarrett)
            divide_by_barrett(ntt, plan, lane, x, x + size);
        else if (plan.division == QuotientPlan::kSmallTerms)
            divide_by_terms<SmallSum>(ntt.mod, plan, coefficients, stride, plan.small_run, x,
                                      x + size);
        else
            divide_by_terms<Sum>(ntt.mod, plan, coefficients, stride, kSumTerms - 1, x, x + size);
        for (Index i = 0; i < n; ++i) store(out + i * stride + lane, x[i]);
    }
}
