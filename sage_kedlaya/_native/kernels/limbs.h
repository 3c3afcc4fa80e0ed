// The recurrence of padic/series.h for a power of A itself, where W_j = w j A_j:
//
//     c_r = w (sum of j A_j c_(r-j)) / (m r) - (sum of A_j c_(r-j))    modulo B^limbs.
//
// The lanes hold coordinates, as limbs in a base B = p^k with 16 <= B <= 2^47. A limb is at most
// B / 2 + 1. padic/limb_layout.h keeps both sums, and B times w or m r, below 2^51. So every value
// outside Modulus, which needs no prime, is an integer below 2^52. A rounded quotient by B then
// leaves a remainder of at most B / 2 + 1.

// Adds one limb of the matrices, times kLimbs limbs of the coefficients, to both sums of kColumns
// vectors. The second sum runs from j = d down, so its partial sums add up to the first.
template <int kColumns, int kLimbs>
inline void add_limb_products(const LimbRecurrence& plan, Vec* sums, const double* matrices,
                              const double* history) {
    const Index pitch = plan.pitch, across = kWidth * plan.matrix_limbs * plan.terms;
    Vec weighted[kColumns][kLimbs] = {}, plain[kColumns][kLimbs] = {};
    for (const double* end = history + plan.terms; history < end;) {
        for (const double* stop = history + plan.degree; history < stop;
             ++history, matrices += kWidth)
            for (int l = 0; l < kLimbs; ++l)
                for (int i = 0; i < kColumns; ++i)
                    plain[i][l] =
                        fmadd(load(matrices + i * across), splat(history[l * pitch]), plain[i][l]);
        for (int l = 0; l < kLimbs; ++l)
            for (int i = 0; i < kColumns; ++i) weighted[i][l] += plain[i][l];
    }
    for (int i = 0; i < kColumns; ++i, sums += 2 * plan.limbs)
        for (int l = 0; l < kLimbs; ++l)
            sums[2 * l] += weighted[i][l], sums[2 * l + 1] += plain[i][l];
}

template <int kColumns>
inline void limb_sums(const LimbRecurrence& plan, Vec* sums, const double* matrices,
                      const double* history) {
    static constexpr decltype(&add_limb_products<1, 1>) kTiles[] = {
        add_limb_products<kColumns, 1>, add_limb_products<kColumns, 2>,
        add_limb_products<kColumns, 3>, add_limb_products<kColumns, 4>,
        add_limb_products<kColumns, 5>, add_limb_products<kColumns, 6>};
    for (Index l = 0; l < 2 * kColumns * plan.limbs; ++l) sums[l] = splat(0);
    for (Index i = 0; i < plan.matrix_limbs; ++i, matrices += kWidth * plan.terms)
        for (Index l = 0, left = plan.limbs - i; left > 0;) {
            const Index count = left > 6 ? 4 : left;  // as many as the registers hold
            kTiles[count - 1](plan, sums + 2 * (i + l), matrices, history + l * plan.pitch);
            l += count, left -= count;
        }
}

// The first sum over a power of p that divides it and B. Each remainder moves down a limb, and
// the lowest is 0 since the division is exact.
inline void shift_limbs(const LimbRecurrence& plan, Vec* sums, double power) {
    const Vec inverse = splat(1 / power), rest = splat(plan.base / power);
    Vec remainder = splat(0);
    for (Index l = plan.limbs - 1; l >= 0; --l) {
        const Vec quotient = round(sums[2 * l] * inverse), above = remainder;
        remainder = fmadd(quotient, splat(-power), sums[2 * l]);
        sums[2 * l] = fmadd(above, rest, quotient);
    }
}

// From the two sums to the coefficient. Hensel's division goes from the lowest limb up, and each
// digit makes the rest a multiple of B.
inline void divide_limbs(const LimbRecurrence& plan, double* out, Vec* sums,
                         const LimbQuotient& by) {
    for (double left = by.power; left > 1; left /= plan.base)
        shift_limbs(plan, sums, left < plan.base ? left : plan.base);
    const Modulus mod = {splat(plan.base), splat(plan.base_inverse)};
    Vec borrow = splat(0), carry = splat(0);
    for (Index l = 0; l < plan.limbs; ++l) {
        const Vec rest = sums[2 * l] + borrow;
        const Vec digit = mod.multiply(mod.tighten(rest), splat(by.inverse));
        borrow = round(fmadd(digit, splat(-by.unit), rest) * mod.inverse);
        const Vec value = fmadd(digit, splat(by.numerator), carry - sums[2 * l + 1]);
        carry = round(value * mod.inverse);
        store(out + l * plan.pitch, fmadd(carry, splat(-plan.base), value));
    }
}

// `history` is at the oldest of the last d coefficients, and the new ones follow the newest.
// `scratch` has four vectors a limb.
void limb_steps(const LimbRecurrence& plan, double* history, const LimbQuotient* quotients,
                Index steps, double* scratch) {
    Vec* sums = reinterpret_cast<Vec*>(scratch);
    for (; steps > 0; --steps, ++quotients, history += plan.degree)
        for (Index column = 0; column < plan.degree; column += 2 * kWidth) {
            const double* matrices = plan.matrices + column * plan.matrix_limbs * plan.terms;
            const bool is_pair = column + kWidth < plan.degree;
            (is_pair ? limb_sums<2> : limb_sums<1>)(plan, sums, matrices, history);
            for (Index i = 0; i <= is_pair; ++i)
                divide_limbs(plan, history + plan.terms + column + i * kWidth,
                             sums + 2 * i * plan.limbs, *quotients);
        }
}

// out[i] = sum over l of limbs[l pitch + i] * powers[l], where the powers are numbers.
void limbs_to_numbers(const Lanes& lanes, double* out, const double* limbs, Index pitch, Index size,
                      const double* powers, Index count) {
    for (Index lane = 0; lane < lanes.active; lane += kWidth) {
        const Modulus mod = modulus_at(lanes, lane);
        for (Index i = 0; i < count; ++i) {
            Vec total = splat(limbs[i]);
            for (Index l = 1; l < size;) {
                Sum sum;
                sum.start(total);
                for (Index stop = smaller(size, l + kSumTerms); l < stop; ++l)
                    sum.add(splat(limbs[l * pitch + i]), load(powers + l * lanes.stride + lane));
                total = sum.get(mod);
            }
            store(out + i * lanes.stride + lane, total);
        }
    }
}
