#include "ring.h"

#include <cmath>
#include <stdexcept>

#include "../support/job.h"

namespace kedlaya {
namespace {

// Multiplies `power` by t modulo f, over Z, and returns the coefficient that overflowed.
mpz_class shift_modulo(std::vector<mpz_class>& power, const std::vector<long>& modulus) {
    std::rotate(power.begin(), power.end() - 1, power.end());
    mpz_class top;
    top.swap(power[0]);
    if (top != 0)
        for (size_t i = 0; i < power.size(); ++i) power[i] -= top * modulus[i];
    account(100.0 * power.size());
    return top;
}

std::vector<mpz_class> top_power(Index n) {
    std::vector<mpz_class> power(n);
    power[n - 1] = 1;
    return power;
}

// The coefficient of t^j in a b is a sum of min(j + 1, 2n - 1 - j) products, and it goes into
// the remainder times t^j mod f.
mpz_class expansion_of(const std::vector<long>& modulus) {
    const Index n = modulus.size();
    std::vector<mpz_class> power = top_power(n), totals(n);
    for (Index i = 0; i < n; ++i) totals[i] = i + 1;
    for (Index j = n; j <= 2 * n - 2; ++j) {
        shift_modulo(power, modulus);
        for (Index i = 0; i < n; ++i) totals[i] += abs(power[i]) * (2 * n - 1 - j);
    }
    return *std::max_element(totals.begin(), totals.end());
}

// floor(t^(2n-2) / f)
std::vector<mpz_class> reciprocal_of(const std::vector<long>& modulus) {
    const Index n = modulus.size();
    std::vector<mpz_class> power = top_power(n), quotient(n - 1);
    for (Index i = n - 2; i >= 0; --i) quotient[i] = shift_modulo(power, modulus);
    return quotient;
}

}  // namespace

Ring::Ring(std::shared_ptr<const Residues> residues, Index terms)
    : degree(1),
      terms(terms),
      modulus{0},
      expansion(1),
      residues(residues),
      work({0}, residues->sources(), residues->level) {
    plan_.points = 1;
}

Ring::Ring(uint64_t p, long precision, const std::vector<long>& modulus, Index terms, Level level)
    : degree(modulus.size()),
      terms(terms),
      modulus(modulus),
      expansion(expansion_of(modulus)),
      residues(std::make_shared<Residues>(p, precision, expansion * terms, level)),
      work(modulus, residues->sources(), level) {
    const Index pack = degree == 1 ? 1 : residues->pack();
    plan_.points = (2 * degree - 1 + pack - 1) / pack * pack;
    if (degree == 1) return;

    const Index size = ceil_power_of_two(points());
    twiddles_ = std::make_unique<TwiddleTable>(residues->primes(), size);
    unscale_ = Buffer(residues->stride());
    residues->set_divisor(unscale_, size);
    plan_.degree = degree;
    plan_.twiddles = twiddles_->get();
    plan_division();
}

void Ring::plan_division() {
    long height = 0;
    for (Index i = 0; i < degree; ++i) {
        if (modulus[i]) exponents_.push_back(i);
        height = std::max(height, std::labs(modulus[i]));
    }
    if (height == 0) throw std::invalid_argument("the modulus is a power of t");
    plan_.terms = exponents_.size();
    plan_.exponents = exponents_.data();
    coefficients_ = Buffer(plan_.terms * residues->stride());
    for (Index i = 0; i < plan_.terms; ++i)
        residues->set_exact(coefficients_ + i * residues->stride(), -modulus[exponents_[i]]);
    plan_.coefficients = coefficients_;
    plan_.small_run = 24 / height;
    const bool small = plan_.small_run >= 2;
    plan_.division = small ? QuotientPlan::kSmallTerms : QuotientPlan::kTerms;
    if (!work.prefers_barrett) return;

    const Index size = plan_.twiddles.size;
    std::vector<mpz_class> wrapped(size / 2);
    for (Index i = 0; i < degree; ++i) wrapped[i] = 2 * mpz_class(modulus[i]);
    wrapped[degree % (size / 2)] += 2;
    plan_.division = QuotientPlan::kBarrett;
    plan_.reciprocal = reciprocal_ = transformed(reciprocal_of(modulus), size);
    plan_.modulus = modulus_ = transformed(wrapped, size / 2);
}

// The first `size` values of an integer polynomial, divided by the size of the ring's transform.
Buffer Ring::transformed(const std::vector<mpz_class>& polynomial, Index size) const {
    const Kernels& kernels = residues->kernels();
    const Lanes lanes = residues->lanes();
    const Index width = kernels.width;
    Buffer values = Buffer::zeros(size * lanes.stride);
    for (Index lane = 0; lane < lanes.stride; lane += width) {
        double* x = values + lane * size;
        for (Index i = 0; i < Index(polynomial.size()) * width; ++i) {
            const Prime& prime = residues->primes()[lane + i % width];
            x[i] = prime.balanced(mpz_fdiv_ui(polynomial[i / width].get_mpz_t(), prime.value));
        }
        kernels.transform(lanes, lane, plan_.twiddles, x, size);
        const Lanes vector = {lanes.primes + lane, lanes.inverses + lane, width, width};
        kernels.multiply(vector, x, x, 1, unscale_ + lane, 0, size);
    }
    return values;
}

Ring::Converter::Converter(const Ring& ring, const Crt& crt)
    : ring_(ring), crt_(crt), lanes_(crt.source_lanes()) {
    if (ring.degree > 1)
        scratch_ =
            Buffer(quotient_scratch(ring.plan_.twiddles.size) * ring.residues->kernels().width);
}

void Ring::Converter::evaluate(double* spectra, const double* elements, Index count) {
    const Index element = ring_.element_size(), spectrum = ring_.spectrum_size();
    if (ring_.degree == 1) {
        std::copy_n(elements, count * element, spectra);
        return;
    }
    for (Index i = 0; i < count; ++i)
        ring_.residues->kernels().evaluate(lanes_, ring_.plan_, spectra + i * spectrum,
                                           elements + i * element, scratch_);
}

void Ring::Converter::interpolate(double* elements, const double* spectra, Index count) {
    const Kernels& kernels = ring_.residues->kernels();
    if (ring_.degree == 1) return crt_.reduce(elements, spectra, count, nullptr);
    for (Index i = 0; i < count; ++i) {
        double* element = elements + i * ring_.element_size();
        kernels.interpolate(lanes_, ring_.plan_, element, spectra + i * ring_.spectrum_size(),
                            scratch_);
    }
    crt_.reduce(elements, elements, count * ring_.degree, ring_.unscale_);
}

}  // namespace kedlaya
