#include "../support/job.h"
#include "reciprocals.h"
#include "stepper.h"

namespace kedlaya {
namespace {

// The ring's own bound on reduced numbers also holds on fewer primes.
mpz_class largest_sum(const Recurrence& recurrence) {
    const auto& [ring, d, polynomial, weights, multiple, denominator, length] = recurrence;
    const mpz_class height = std::max<mpz_class>(1, height_of(polynomial));
    const mpz_class weight = multiple ? height * std::labs(multiple) * d : height_of(weights);
    const mpz_class multiplier =
        std::min(weight, ring->residues->modulus) + height * denominator * length;
    return d * multiplier * ring->expansion * ring->residues->bound();
}

class SpectralStepper : public Stepper {
   public:
    explicit SpectralStepper(const Recurrence& recurrence);

    void advance(long first, long count) override {
        for (long r = first; r < first + count; ++r) step(r);
    }
    void get(double* out, Index age) const override {
        std::copy_n(element((slot_ + d_ - age) % d_), ring_->element_size(), out);
    }
    void restart(const Matrix& coefficients) override {
        coefficients.copy_to(history_);
        converter_.evaluate(spectra_, history_, d_);
        slot_ = d_ - 1;
    }

   private:
    void step(long r);
    void remember() {
        converter_.evaluate(spectra_ + slot_ * ring_->spectrum_size(), element(slot_), 1);
    }
    double* element(Index slot) const { return history_ + slot * ring_->element_size(); }

    const RingPointer ring_;
    const Index d_;
    const long denominator_;
    const double step_work_;
    Reciprocals reciprocals_;
    const std::unique_ptr<Crt> crt_;
    Ring::Converter converter_;
    // Two rows, of the W_j and of the A_j. Each lists j = d..1 twice, so that any
    // rotation of it is contiguous.
    const Buffer weights_;
    const Buffer history_, spectra_;  // rings of d slots
    const Buffer sums_, factor_;
    Index slot_ = 0;  // of the last
};

SpectralStepper::SpectralStepper(const Recurrence& recurrence)
    : ring_(recurrence.ring),
      d_(recurrence.order),
      denominator_(recurrence.denominator),
      step_work_(spectral_step_work(recurrence)),
      reciprocals_(*ring_->residues, denominator_, recurrence.length, d_),
      crt_(ring_->residues->crt_for(largest_sum(recurrence))),
      converter_(*ring_, *crt_),
      weights_(Buffer::zeros(4 * d_ * ring_->spectrum_size())),
      history_(Buffer::zeros(d_ * ring_->element_size())),
      spectra_(Buffer::zeros(d_ * ring_->spectrum_size())),
      sums_(ring_->spectrum_size()),
      factor_(ring_->residues->packed().size()) {
    const Index spectrum = ring_->spectrum_size();
    double* row = weights_;
    for (const auto* integers : {&recurrence.weights, &recurrence.polynomial}) {
        // Going through the integers gives each entry its least representative.
        const Matrix entries = Matrix::from_integers(ring_, 1, d_, *integers);
        for (Index i = 0; i < d_; ++i)
            converter_.evaluate(row + i * spectrum, entries.entry(0, d_ - 1 - i), 1);
        std::copy_n(row, d_ * spectrum, row + d_ * spectrum);
        row += 2 * d_ * spectrum;
    }
    ring_->residues->set_exact(element(0), 1);
    remember();
}

void SpectralStepper::step(long r) {
    const Residues& residues = *ring_->residues;
    const Index spectrum = ring_->spectrum_size();
    if (++slot_ == d_) slot_ = 0;

    // This slot holds c_(r-d), which goes with j = d.
    const double* weights = weights_ + (d_ - slot_) * spectrum;
    RecurrenceStep terms = {weights, weights + 2 * d_ * spectrum, spectra_, d_, ring_->points()};
    residues.set_exact(factor_, -denominator_ * r);
    if (ring_->degree > 1 && residues.pack() > 1) {
        for (Index lane = residues.stride(); lane < residues.packed().size(); ++lane)
            factor_[lane] = factor_[lane - residues.stride()];
        terms.points >>= __builtin_ctzl(residues.pack());
        residues.packed().kernels().recur(residues.packed().lanes(), sums_, terms, factor_);
    } else {
        residues.kernels().recur(crt_->source_lanes(), sums_, terms, factor_);
    }

    double* coefficient = element(slot_);
    converter_.interpolate(coefficient, sums_, 1);
    residues.reduce(coefficient, coefficient, ring_->degree, reciprocals_.at(r));
    remember();
    account(step_work_);
}

}  // namespace

double spectral_step_work(const Recurrence& recurrence) {
    const RingWork& work = recurrence.ring->work;
    const Index primes = mpz_sizeinbase(largest_sum(recurrence).get_mpz_t(), 2) / 49 + 1;
    const Index vectors = std::min(work.vectors, (primes + work.width - 1) / work.width);
    return work.series_step(recurrence.order, double(vectors) / work.vectors);
}

std::unique_ptr<Stepper> spectral_stepper(const Recurrence& recurrence) {
    return std::make_unique<SpectralStepper>(recurrence);
}

}  // namespace kedlaya
