#include "series.h"

#include <climits>
#include <utility>

namespace kedlaya {
namespace {

// The w j A_j, which is cheaper than reading them back from their residues.
std::vector<mpz_class> weights_of(std::vector<mpz_class> coordinates, Index degree, long multiple) {
    for (size_t i = 0; i < coordinates.size(); ++i)
        coordinates[i] *= multiple * long(i / degree + 1);
    return coordinates;
}

}  // namespace

PowerSeries::PowerSeries(const Matrix& polynomial, const Matrix& weights, long denominator,
                         long multiple, long length, bool needs_limbs)
    : ring_(polynomial.ring()), d_(polynomial.size() - 1), length_(length) {
    require(d_ >= 1, "the polynomial is constant");
    require(weights.ring() == ring_ && weights.size() == d_ && denominator > 0,
            "the series needs d weights and a denominator");
    const std::vector<mpz_class> coordinates = polynomial.view(1, 1, d_, 0, 1).integers();
    const Recurrence recurrence = {
        ring_,
        d_,
        coordinates,
        multiple ? weights_of(coordinates, ring_->degree, multiple) : weights.integers(),
        multiple,
        denominator,
        length};
    const LimbLayout layout = limb_layout(recurrence);
    const bool fits = multiple && layout.limbs;
    require(fits || !needs_limbs, "the series does not fit limbs");
    const bool by_limbs = fits && (needs_limbs || layout.work < spectral_step_work(recurrence));
    stepper_ = by_limbs ? limb_stepper(recurrence, layout) : spectral_stepper(recurrence);
}

Matrix PowerSeries::windows(long first, long period, Index rows, Index width) {
    require(0 < width && width <= d_ && period > 0, "the windows have the wrong shape");
    require(first + (rows - 1) * period + width - 1 <= length_, "the series is too short");
    if (period < width && rows > 1)  // they overlap
        return windows(first, 1, (rows - 1) * period + width, 1).view(0, rows, width, period, 1);
    const Matrix result(ring_, rows, width);
    for (Index row = 0; row < rows; ++row, first += period) {
        if (const long end = first + width - 1; last_ < end) {
            // If this is interrupted, the series has moved past every window.
            const long known = std::exchange(last_, LONG_MAX);
            stepper_->advance(known + 1, end - known);
            last_ = end;
        }
        for (long index = first; index < first + width; ++index) {
            double* out = result.entry(row, index - first);
            require(index < 0 || index > last_ - d_, "the series has moved past the window");
            if (index < 0)
                std::fill_n(out, ring_->element_size(), 0.0);
            else
                stepper_->get(out, last_ - index);
        }
    }
    return result;
}

void PowerSeries::restart(long last, const Matrix& coefficients) {
    require(coefficients.ring() == ring_ && coefficients.rows() == 1 &&
                coefficients.columns() == d_ && last >= d_ - 1,
            "a restart needs a row of d coefficients");
    stepper_->restart(coefficients);
    last_ = last;
}

}  // namespace kedlaya
