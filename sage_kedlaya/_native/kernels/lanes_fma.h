// Exact arithmetic modulo primes P < 2^49 on vectors of doubles, by fused multiply-add.
//
// The including file defines Vec and its operations: fmadd is a b + c, fmsub is a b - c and
// fnmadd is c - a b. Compile without -ffast-math or contraction.

struct Modulus {
    Vec prime, inverse;

    // The integer nearest x / P, for |x / P| < 2^51: adding 1.5 * 2^52 drops the fraction.
    Vec quotient(Vec x) const { return fmadd(x, inverse, splat(0x1.8p52)) - splat(0x1.8p52); }

    // A tight residue of an integer |x| <= 2^90.
    Vec tighten(Vec x) const { return fnmadd(quotient(x), prime, x); }

    // a b = high + low exactly. The result is at most P / 2 + |a b| / 8P for |a b| <= 4 P^2,
    // so a product of tight residues is tight.
    Vec multiply(Vec a, Vec b) const {
        Vec high = a * b;
        return fnmadd(quotient(high), prime, high) + fmsub(a, b, high);
    }
};

// A tight residue plus up to 14 products of tight residues, in four operations a product.
// `high` stays in [2^102, 2^103), since 14 * 0.36 * 2^98 < 2^101, so it rounds to multiples
// of 2^50. Each rounding error is at most 2^49 and goes into `low`, exactly. At the end
// |low| + |high mod P| <= (14 + 0.6 + 1.3) * 2^49 < 2^53.
struct Sum {
    Vec high, low;

    Sum() : high(splat(0x1.8p102)), low(splat(0)) {}
    void start(Vec x) { low = x; }
    void add(Vec a, Vec b) {
        Vec next = fmadd(a, b, high);
        low += fmadd(a, b, high - next);
        high = next;
    }
    Vec get(const Modulus& mod) const {
        Vec total = high - splat(0x1.8p102);
        return mod.tighten(fnmadd(round(total * mod.inverse), mod.prime, total) + low);
    }
};
