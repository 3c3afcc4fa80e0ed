// Z_q modulo p^W, as (Z / p^W)[t] / f.
//
// An element is n reduced numbers. Its spectrum is its values at 2n - 1 points, where a sum of
// products is taken point by point. For n = 1 an element is its own spectrum.
#pragma once

#include <memory>
#include <vector>

#include "residues.h"

namespace kedlaya {

class Ring {
   public:
    // `modulus` has the coefficients of f below the leading 1. A sum may have `terms` products.
    Ring(uint64_t p, long precision, const std::vector<long>& modulus, Index terms, Level level);
    // Z / p^W on the same primes.
    Ring(std::shared_ptr<const Residues> residues, Index terms);

    const Index degree, terms;
    const std::vector<long> modulus;
    // No coefficient of a b mod f exceeds this times the largest ones of a and of b.
    const mpz_class expansion;
    const std::shared_ptr<const Residues> residues;
    const RingWork work;

    Index points() const { return plan_.points; }
    Index element_size() const { return degree * residues->stride(); }
    Index spectrum_size() const { return points() * residues->stride(); }

    // Converts between elements and spectra on one thread, on the primes that `crt` reads.
    class Converter {
       public:
        Converter(const Ring& ring, const Crt& crt);
        explicit Converter(const Ring& ring) : Converter(ring, ring.residues->crt()) {}
        void evaluate(double* spectra, const double* elements, Index count);
        void interpolate(double* elements, const double* spectra, Index count);

       private:
        const Ring& ring_;
        const Crt& crt_;
        const Lanes lanes_;
        Buffer scratch_;
    };

   private:
    void plan_division();
    Buffer transformed(const std::vector<mpz_class>& polynomial, Index size) const;

    std::unique_ptr<TwiddleTable> twiddles_;
    std::vector<Index> exponents_;
    Buffer coefficients_, reciprocal_, modulus_, unscale_;
    QuotientPlan plan_{};
};

using RingPointer = std::shared_ptr<const Ring>;

}  // namespace kedlaya
