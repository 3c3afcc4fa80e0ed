#include "../support/job.h"
#include "stepper.h"

// FLINT defines macros that upset the standard headers, so it comes last.
#include <flint/ulong_extras.h>

namespace kedlaya {
namespace {

// The history slides back, and the divisors are inverted, after this many steps.
constexpr Index kBatch = 128;

double bits_of(const mpz_class& integer) {
    long exponent;
    const double fraction = mpz_get_d_2exp(&exponent, integer.get_mpz_t());
    return integer == 0 ? 0 : std::log2(fraction) + exponent;
}

// The integer nearest x, for |x| < 2^51.
double nearest(double x) { return (x + 0x1.8p52) - 0x1.8p52; }

class LimbStepper : public Stepper {
   public:
    LimbStepper(const Recurrence& recurrence, const LimbLayout& layout);

    void advance(long first, long count) override;
    void get(double* out, Index age) const override;
    void restart(const Matrix& coefficients) override;

   private:
    void split(double* out, Index pitch, Index limbs, mpz_class integer) const;
    void fill_matrices(double* out, const std::vector<mpz_class>& coordinates) const;
    void prepare_quotients(long first, long count);

    const RingPointer ring_;
    const Kernels& kernels_;
    const long multiple_, denominator_, length_, base_;
    const double step_work_;
    const Index n_;
    LimbRecurrence plan_;
    double top_base_;  // the last limb counts only modulo this
    Buffer matrices_, history_, powers_, scratch_, element_;
    Index oldest_ = 0;  // where the last d coefficients begin
    LimbQuotient quotients_[kBatch];
    long begin_ = 0, end_ = 0;  // the indices of the quotients
};

LimbStepper::LimbStepper(const Recurrence& recurrence, const LimbLayout& layout)
    : ring_(recurrence.ring),
      kernels_(kernels_for(ring_->residues->level, ring_->degree)),
      multiple_(recurrence.multiple),
      denominator_(recurrence.denominator),
      length_(recurrence.length),
      base_(power(ring_->residues->p, layout.digits).get_si()),
      step_work_(layout.work),
      n_(ring_->degree) {
    const Residues& residues = *ring_->residues;
    const Index width = kernels_.width, terms = recurrence.order * n_, limbs = layout.limbs;
    const Index columns = (n_ + width - 1) / width * width, pitch = terms + kBatch * n_ + width;
    matrices_ = Buffer::zeros(columns * layout.matrix_limbs * terms);
    plan_ = {n_, terms, limbs, layout.matrix_limbs, pitch, double(base_), 1.0 / base_, matrices_};
    fill_matrices(matrices_, recurrence.polynomial);

    powers_ = Buffer(limbs * residues.stride());
    mpz_class place = 1;
    for (Index l = 0; l < limbs; ++l, place *= base_)
        residues.set(powers_ + l * residues.stride(), place);
    top_base_ = mpz_class(residues.modulus * base_ / place).get_d();
    scratch_ = Buffer(4 * limbs * width), element_ = Buffer(limbs * n_);
    history_ = Buffer::zeros(limbs * pitch);
    history_[terms - n_] = 1;
}

// Balanced limbs, modulo B^limbs.
void LimbStepper::split(double* out, Index pitch, Index limbs, mpz_class integer) const {
    for (Index l = 0; l < limbs; ++l) {
        long limb = mpz_fdiv_q_ui(integer.get_mpz_t(), integer.get_mpz_t(), base_);
        if (2 * limb > base_) limb -= base_, ++integer;
        out[l * pitch] = limb;
    }
}

// Term (d - j) n + i has the coordinates of t^i times element j. The layout has enough limbs to
// hold those exactly, or else as many as the series has.
void LimbStepper::fill_matrices(double* out, const std::vector<mpz_class>& coordinates) const {
    const Index width = kernels_.width, limbs = plan_.matrix_limbs, terms = plan_.terms;
    const double base = base_, inverse = 1 / base;
    std::vector<double> array(2 * n_ * limbs);
    for (Index j = 0; j < terms; j += n_) {
        double* row = array.data() + n_ * limbs;
        for (Index k = 0; k < n_; ++k) split(row + k * limbs, 1, limbs, coordinates[j + k]);
        for (Index term = terms - j - n_; term < terms - j; ++term) {
            for (Index first = 0; first < n_; first += width)
                for (Index l = 0; l < limbs; ++l) {
                    double* vector = out + (first * limbs + l * width) * terms + term * width;
                    for (Index k = first; k < std::min(n_, first + width); ++k)
                        vector[k - first] = row[k * limbs + l];
                }
            row -= limbs;
            std::fill_n(row, limbs, 0.0);
            const double* top = row + n_ * limbs;
            for (Index k = 0; k < n_; ++k) {
                double carry = 0;
                for (Index l = 0; l < limbs && ring_->modulus[k]; ++l) {
                    const double value = row[k * limbs + l] - top[l] * ring_->modulus[k] + carry;
                    carry = nearest(value * inverse);
                    row[k * limbs + l] = value - carry * base;
                }
            }
        }
        account(4.0 * n_ * n_ * limbs);
    }
}

// Montgomery's trick: one inversion, and three products for each unit.
void LimbStepper::prepare_quotients(long first, long count) {
    const ulong p = ring_->residues->p, base = base_, base_inverse = n_preinvert_limb(base);
    auto multiply = [&](ulong x, ulong y) { return n_mulmod2_preinv(x, y, base, base_inverse); };
    auto divide = [p, inverse = 1.0 / p](double& x) {
        const double quotient = nearest(x * inverse);
        return quotient * p == x && (x = quotient, true);
    };
    ulong before[kBatch], product = 1;
    for (Index i = 0; i < count; ++i) {
        double numerator = multiple_, power = 1, unit = denominator_ * (first + i);
        while (divide(unit))
            if (!divide(numerator)) power *= p;
        quotients_[i] = {numerator, power, unit, 0};
        before[i] = product, product = multiply(product, long(unit));
    }
    product = n_invmod(product, base);
    for (Index i = count - 1; i >= 0; --i) {
        const long inverse = multiply(product, before[i]);
        quotients_[i].inverse = 2 * inverse > base_ ? inverse - base_ : inverse;
        product = multiply(product, long(quotients_[i].unit));
    }
    begin_ = first, end_ = first + count;
}

void LimbStepper::advance(long first, long count) {
    while (count > 0) {
        if (first < begin_ || first >= end_) {
            // After a leap, the next one is likely to come soon.
            prepare_quotients(
                first, std::min({first == end_ ? kBatch : count, kBatch, length_ + 1 - first}));
        }
        if (oldest_ == kBatch * n_) {
            for (double* limb = history_; limb < history_ + plan_.limbs * plan_.pitch;
                 limb += plan_.pitch)
                std::copy_n(limb + oldest_, plan_.terms, limb);
            oldest_ = 0;
        }
        const Index steps = std::min({count, end_ - first, kBatch - oldest_ / n_});
        kernels_.limb_steps(plan_, history_ + oldest_, quotients_ + (first - begin_), steps,
                            scratch_);
        first += steps, count -= steps, oldest_ += steps * n_;
        account(steps * step_work_);
    }
}

// With the last limb balanced, the integer is at most (1/2 + 0.6 / p) p^W, and so is reduced.
// Each B^l is at most p^W / 2, and so is its own least residue.
void LimbStepper::get(double* out, Index age) const {
    const double* limbs = history_ + oldest_ + plan_.terms - (age + 1) * n_;
    for (Index i = 0; i < n_; ++i)
        for (Index l = 0; l < plan_.limbs; ++l) element_[l * n_ + i] = limbs[l * plan_.pitch + i];
    const double inverse = 1 / top_base_;
    double* top = element_ + (plan_.limbs - 1) * n_;
    for (Index i = 0; i < n_; ++i) top[i] -= nearest(top[i] * inverse) * top_base_;
    const Residues& residues = *ring_->residues;
    residues.kernels().limbs_to_numbers(residues.lanes(), out, element_, n_, plan_.limbs, powers_,
                                        n_);
}

void LimbStepper::restart(const Matrix& coefficients) {
    const std::vector<mpz_class> integers = coefficients.integers();
    for (Index i = 0; i < plan_.terms; ++i)
        split(history_ + i, plan_.pitch, plan_.limbs, integers[i]);
    oldest_ = 0;
}

}  // namespace

// A column of the matrix of x holds one coordinate of the t^i x, so the ring's expansion bounds it.
LimbLayout limb_layout(const Recurrence& recurrence) {
    const Ring& ring = *recurrence.ring;
    const mpz_class height = height_of(recurrence.polynomial);
    double factor = std::max<double>(std::labs(recurrence.multiple),
                                     double(recurrence.denominator) * recurrence.length);
    for (long coefficient : ring.modulus) factor = std::max<double>(factor, std::labs(coefficient));
    return {{double(ring.residues->p), ring.residues->precision, ring.degree, recurrence.order,
             bits_of(height * ring.expansion), std::log2(factor)},
            ring.residues->level};
}

std::unique_ptr<Stepper> limb_stepper(const Recurrence& recurrence, const LimbLayout& layout) {
    return std::make_unique<LimbStepper>(recurrence, layout);
}

}  // namespace kedlaya
