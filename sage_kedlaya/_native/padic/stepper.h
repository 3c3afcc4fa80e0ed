// The two ways of running the recurrence of series.h. Each keeps the last d coefficients.
#pragma once

#include <memory>
#include <vector>

#include "limb_layout.h"
#include "matrix.h"

namespace kedlaya {

struct Recurrence {
    RingPointer ring;
    Index order;
    std::vector<mpz_class> polynomial;  // the coordinates of A_1, ..., A_d, as the least integers
    std::vector<mpz_class> weights;     // those of the W_j, as integers
    long multiple;                      // w, if W_j = w j A_j, and otherwise 0
    long denominator, length;
};

class Stepper {
   public:
    virtual ~Stepper() = default;
    // Finds the `count` coefficients from index `first` on.
    virtual void advance(long first, long count) = 0;
    // The coefficient that came this many before the last, as an element.
    virtual void get(double* out, Index age) const = 0;
    // Takes a row of d coefficients for the last ones.
    virtual void restart(const Matrix& coefficients) = 0;
};

// By transforms, on as few of the ring's primes as the sums need. A step takes about d n products.
double spectral_step_work(const Recurrence&);
std::unique_ptr<Stepper> spectral_stepper(const Recurrence&);

// By the matrices of the A_j, on limbs, if w is not 0. A step takes d n^2 far cheaper products.
LimbLayout limb_layout(const Recurrence&);
std::unique_ptr<Stepper> limb_stepper(const Recurrence&, const LimbLayout&);

inline mpz_class height_of(const std::vector<mpz_class>& integers) {
    mpz_class height = 0;
    for (const mpz_class& integer : integers)
        if (mpz_cmpabs(integer.get_mpz_t(), height.get_mpz_t()) > 0) height = abs(integer);
    return height;
}

}  // namespace kedlaya
