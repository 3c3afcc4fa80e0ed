// The integers modulo m = p^W, stored as numbers (see kernels/table.h).
//
// A number is "reduced" if the integer that it stands for is at most bound() in absolute
// value. Products and sums of reduced numbers are exact while they stay within the capacity,
// and one call of reduce brings the result back.
#pragma once

#include <gmpxx.h>

#include <vector>

#include "work.h"

namespace kedlaya {

// The constants for reducing numbers that are known modulo the first few primes.
class Crt {
   public:
    // The results are given modulo the first `targets` primes.
    Crt(const PrimeLanes& primes, const Kernels& widest, Index sources, Index targets,
        const mpz_class& modulus);

    // out[i] = in[i] * factor; a null factor is 1.
    void reduce(double* out, const double* in, Index count, const double* factor) const;
    // The lanes that reduce reads.
    Lanes source_lanes() const;
    const mpz_class& product() const { return product_; }
    // The cost of reducing one number.
    double work() const { return work_; }
    // The integer that a number stands for.
    mpz_class integer(const double* number) const;

   private:
    const PrimeLanes& primes_;
    const Kernels& widest_;
    mpz_class product_;
    std::vector<mpz_class> cofactors_;
    Buffer weights_, ratios_, constants_;
    CrtTable table_;
    double work_;
};

class Residues {
   public:
    // The capacity is `headroom` products of two reduced numbers.
    Residues(uint64_t p, long precision, const mpz_class& headroom, Level level);
    Residues(const Residues&) = delete;

    const uint64_t p;
    const long precision;
    const mpz_class modulus;
    const Level level;

    const PrimeLanes& primes() const { return primes_; }
    const Kernels& kernels() const { return primes_.kernels(); }
    Lanes lanes() const { return primes_.lanes(); }
    Index stride() const { return primes_.size(); }
    Index sources() const { return sources_; }
    // Where a number is shorter than the widest vector, pack() of them share one.
    const PrimeLanes& packed() const { return packed_; }
    Index pack() const { return Index(1) << pack_bits_; }
    const Crt& crt() const { return crt_; }
    mpz_class bound() const;
    // Whether a sum of `terms` products of this many reduced numbers each is within the capacity.
    bool holds(Index terms, long factors) const;
    // For results up to `magnitude`, which may need fewer primes than the capacity does.
    std::unique_ptr<Crt> crt_for(const mpz_class& magnitude) const;

    // The number for an integer, unreduced, and for its residue modulo m.
    void set_exact(double* out, long value) const;
    void set(double* out, const mpz_class& value) const;
    // Multiplying by this number divides exactly by `divisor`, a power of p or of 2.
    void set_divisor(double* out, const mpz_class& divisor) const;
    // The residue modulo m of least absolute value.
    mpz_class get(const double* number) const;

    void reduce(double* out, const double* in, Index count, const double* factor = nullptr) const {
        crt_.reduce(out, in, count, factor);
    }
    // The kernel of that name, unreduced, on whole vectors where the layout allows.
    void gemm(double* out, Index out_row_step, Strided a, Strided b, ProductShape shape,
              bool accumulate) const;
    // Row i, of `numbers` numbers, times factors[i]; unreduced.
    void scale_rows(double* out, const double* in, const double* factors, Index rows,
                    Index numbers) const {
        packed_.kernels().scale_rows(packed_.lanes(), out, in, factors, stride(), rows,
                                     numbers * stride());
    }
    // out[i] = x[i] * y[i]
    void multiply(double* out, const double* x, const double* y, Index count) const;
    // Replaces units by their inverses modulo m.
    void invert(double* units, Index count) const;
    // out[i] = p^shift / divisors[i]. Where a power of p is left in the denominator, out[i] is
    // not reduced, but multiplying a multiple of that power by it divides exactly.
    void set_reciprocals(double* out, const long* divisors, Index count, long shift) const;

   private:
    const Index sources_;
    const PrimeLanes primes_, packed_;
    const int pack_bits_;
    const Crt crt_;
};

mpz_class power(uint64_t base, long exponent);

}  // namespace kedlaya
