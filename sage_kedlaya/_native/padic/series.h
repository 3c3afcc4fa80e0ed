// The coefficients c_r of a product of rational powers of the factors of A(u), in order. For A of
// degree d with A(0) = 1, and the polynomial W = m u (A c)' / c, where m clears the denominators,
//
//     m r c_r = sum over j = 1..d of (W_j - m r A_j) c_(r-j).
//
// Only the last d are kept. doc/precision.rst bounds the digits lost to the divisions. A step is
// far cheaper when the A_j and W_j are small as integer polynomials.
#pragma once

#include "stepper.h"

namespace kedlaya {

class PowerSeries {
   public:
    // `weights` holds W_1, ..., W_d. If they are w j A_j, then `multiple` may be w, and is
    // otherwise 0. `length` bounds the indices that will be asked for. Tests may insist on limbs.
    PowerSeries(const Matrix& polynomial, const Matrix& weights, long denominator, long multiple,
                long length, bool needs_limbs);

    // Entry (i, k) is c at first + i period + k, or 0 at a negative index. width <= d, and no
    // window may end before the previous one does.
    Matrix windows(long first, long period, Index rows, Index width);
    // Goes on from the d given coefficients, of which the last has index `last`.
    void restart(long last, const Matrix& coefficients);

   private:
    const RingPointer ring_;
    const Index d_;
    const long length_;
    std::unique_ptr<Stepper> stepper_;
    long last_ = 0;
};

}  // namespace kedlaya
