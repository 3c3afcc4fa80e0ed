#include "residues.h"

#include <climits>
#include <cmath>
#include <map>
#include <stdexcept>

#include "../support/job.h"

// FLINT defines macros that upset the standard headers, so it comes last.
#include <flint/ulong_extras.h>

namespace kedlaya {
namespace {

// Exact division needs p to be invertible modulo every prime.
const Prime& usable_prime(Index index, uint64_t p) {
    const Prime& prime = nth_prime(index);
    return prime.value > p ? prime : nth_prime(index + 1);
}

// What reduce leaves of a number on this many primes; see kernels/crt.h.
mpz_class reduced_bound(const mpz_class& modulus, Index sources) {
    return modulus * (16 + sources * sources) / 16 + 1;
}

// The least k for which the product of k primes exceeds 4 magnitude(k).
template <class Magnitude>
Index primes_needed(uint64_t p, Magnitude magnitude) {
    mpz_class product = 1;
    for (Index count = 1;; ++count) {
        product *= usable_prime(count - 1, p).value;
        if (product > 4 * magnitude(count)) return count;
    }
}

PrimeLanes fill_vectors(uint64_t p, Index count, Level level) {
    const Kernels& kernels = kernels_for(level, count);
    std::vector<const Prime*> primes;
    for (Index i = 0; i < count || i % kernels.width; ++i) primes.push_back(&usable_prime(i, p));
    return PrimeLanes(std::move(primes), kernels);
}

PrimeLanes repeat_to_widest(const PrimeLanes& primes, Level level) {
    const Kernels& widest = kernels_for(level, 8);
    std::vector<const Prime*> repeated;
    for (Index lane = 0; lane < std::max(primes.size(), widest.width); ++lane)
        repeated.push_back(&primes[lane % primes.size()]);
    return PrimeLanes(std::move(repeated), widest);
}

mpz_class balanced(mpz_class value, const mpz_class& modulus) {
    mpz_fdiv_r(value.get_mpz_t(), value.get_mpz_t(), modulus.get_mpz_t());
    if (2 * value > modulus) value -= modulus;
    return value;
}

uint64_t residue(const mpz_class& value, const Prime& prime) {
    return mpz_fdiv_ui(value.get_mpz_t(), prime.value);
}

void spread(const PrimeLanes& primes, double* out, const mpz_class& value) {
    if (mpz_sizeinbase(value.get_mpz_t(), 2) <= 47) {
        std::fill_n(out, primes.size(), value.get_d());
        return;
    }
    for (Index lane = 0; lane < primes.size(); ++lane)
        out[lane] = primes[lane].balanced(residue(value, primes[lane]));
}

// Off by at most 2^-54 for a ratio of at most 1/2.
double ratio(const mpz_class& numerator, const mpz_class& denominator) {
    return std::ldexp(double(mpz_class((numerator << 62) / denominator).get_si()), -62);
}

}  // namespace

mpz_class power(uint64_t base, long exponent) {
    if (exponent < 0) throw std::invalid_argument("negative power of p");
    mpz_class result;
    mpz_ui_pow_ui(result.get_mpz_t(), base, exponent);
    return result;
}

Crt::Crt(const PrimeLanes& primes, const Kernels& widest, Index sources, Index targets,
         const mpz_class& modulus)
    : primes_(primes),
      widest_(widest),
      product_(1),
      weights_(Buffer::zeros(primes.size())),
      ratios_(Buffer::zeros(primes.size())),
      constants_((sources + 2) * primes.size()) {
    const Index stride = primes.size();
    for (Index j = 0; j < sources; ++j) product_ *= primes[j].value;
    for (Index j = 0; j < sources; ++j) {
        const mpz_class& cofactor = cofactors_.emplace_back(product_ / primes[j].value);
        weights_[j] = primes[j].balanced(n_invmod(residue(cofactor, primes[j]), primes[j].value));
        const mpz_class constant = balanced(cofactor, modulus);
        ratios_[j] = ratio(constant, modulus);
        spread(primes, constants_ + j * stride, constant);
        account(20.0 * sources * stride);
    }
    const mpz_class last = balanced(-product_, modulus);
    spread(primes, constants_ + sources * stride, last);
    spread(primes, constants_ + (sources + 1) * stride, -modulus);
    table_ = {primes.lanes(), sources, weights_, ratios_, ratio(last, modulus), constants_};
    table_.targets.active = targets;
    work_ = reduce_work(sources, targets, stride, widest.width);
}

void Crt::reduce(double* out, const double* in, Index count, const double* factor) const {
    constexpr Index kOnStack = reduce_scratch(32);
    alignas(64) double stack[kOnStack];
    const Index needed = reduce_scratch(primes_.size());
    const Buffer heap = needed > kOnStack ? Buffer(needed) : Buffer();
    widest_.reduce(table_, out, in, factor, count, heap ? heap : stack);
}

Lanes Crt::source_lanes() const {
    Lanes lanes = table_.targets;
    const Index width = primes_.kernels().width;
    lanes.active = (table_.sources + width - 1) / width * width;
    return lanes;
}

mpz_class Crt::integer(const double* number) const {
    mpz_class sum;
    for (Index j = 0; j < table_.sources; ++j) {
        const long digit = __int128(long(number[j])) * long(weights_[j]) % long(primes_[j].value);
        (digit < 0 ? mpz_submul_ui : mpz_addmul_ui)(sum.get_mpz_t(), cofactors_[j].get_mpz_t(),
                                                    std::labs(digit));
    }
    return balanced(std::move(sum), product_);
}

Residues::Residues(uint64_t p, long precision, const mpz_class& headroom, Level level)
    : p(p),
      precision(precision),
      modulus(power(p, precision)),
      level(level),
      sources_(primes_needed(p,
                             [&](Index count) -> mpz_class {
                                 const mpz_class bound = reduced_bound(modulus, count);
                                 return headroom * bound * bound;
                             })),
      primes_(fill_vectors(p, sources_, level)),
      packed_(repeat_to_widest(primes_, level)),
      pack_bits_(__builtin_ctzl(packed_.size() / stride())),
      crt_(primes_, packed_.kernels(), sources_, sources_, modulus) {}

mpz_class Residues::bound() const { return reduced_bound(modulus, sources_); }

bool Residues::holds(Index terms, long factors) const {
    mpz_class magnitude = bound();
    mpz_pow_ui(magnitude.get_mpz_t(), magnitude.get_mpz_t(), factors);
    return crt_.product() > 4 * terms * magnitude;
}

std::unique_ptr<Crt> Residues::crt_for(const mpz_class& magnitude) const {
    const Index sources = primes_needed(p, [&](Index) { return magnitude; });
    if (sources > sources_) throw std::overflow_error("a sum exceeds the capacity of the ring");
    return std::make_unique<Crt>(primes_, packed_.kernels(), sources, sources_, modulus);
}

void Residues::set_exact(double* out, long value) const {
    if (std::labs(value) < 1L << 47)
        std::fill_n(out, stride(), double(value));
    else
        spread(primes_, out, value);
}

void Residues::set(double* out, const mpz_class& value) const {
    if (mpz_sizeinbase(value.get_mpz_t(), 2) + 2 <= mpz_sizeinbase(modulus.get_mpz_t(), 2))
        spread(primes_, out, value);
    else
        spread(primes_, out, balanced(value, modulus));
}

void Residues::set_divisor(double* out, const mpz_class& divisor) const {
    for (Index lane = 0; lane < stride(); ++lane) {
        const Prime& prime = primes_[lane];
        out[lane] = prime.balanced(n_invmod(residue(divisor, prime), prime.value));
    }
}

mpz_class Residues::get(const double* number) const {
    return balanced(crt_.integer(number), modulus);
}

void Residues::gemm(double* out, Index out_row_step, Strided a, Strided b, ProductShape shape,
                    bool accumulate) const {
    const auto wide_gemm = packed_.kernels().gemm;
    if ((shape.points & (pack() - 1)) == 0) {
        shape.points >>= pack_bits_;
        return wide_gemm(packed_.lanes(), out, out_row_step, a, b, shape, accumulate);
    }
    if (shape.points == 1 && b.column_step == stride() && shape.columns >= pack()) {
        const Index packs = shape.columns >> pack_bits_, wide = packed_.size();
        ProductShape packed_shape = shape;
        packed_shape.columns = packs, packed_shape.left_lanes = stride();
        wide_gemm(packed_.lanes(), out, out_row_step, a, {b.data, b.row_step, wide}, packed_shape,
                  accumulate);
        out += packs * wide, b.data += packs * wide, shape.columns &= pack() - 1;
    }
    if (shape.columns) kernels().gemm(lanes(), out, out_row_step, a, b, shape, accumulate);
}

void Residues::multiply(double* out, const double* x, const double* y, Index count) const {
    // Each piece is reduced while it is in cache.
    for (Index done = 0, piece = 1 + 1024 / stride(); done < count; done += piece) {
        const Index at = done * stride(), size = std::min(piece, count - done);
        kernels().multiply(lanes(), out + at, x + at, 1, y + at, 1, size);
        reduce(out + at, out + at, size);
    }
    account(count * crt_.work());
}

// Montgomery's trick on halves: 1 / x = y / (x y). Each level is one long vector operation.
void Residues::invert(double* units, Index count) const {
    if (count % 2) {
        double* last = units + --count * stride();
        mpz_class inverse = get(last);
        if (!mpz_invert(inverse.get_mpz_t(), inverse.get_mpz_t(), modulus.get_mpz_t()))
            throw std::domain_error("inverse of a multiple of p");
        set(last, inverse);
    }
    if (count == 0) return;
    const Index half = count / 2;
    double* upper = units + half * stride();
    Buffer products(half * stride()), lower_inverses(half * stride());
    multiply(products, units, upper, half);
    invert(products, half);
    multiply(lower_inverses, products, upper, half);
    multiply(upper, products, units, half);
    std::copy_n(+lower_inverses, half * stride(), units);
}

void Residues::set_reciprocals(double* out, const long* divisors, Index count, long shift) const {
    std::vector<long> exponents(count, shift);
    const long small = modulus.fits_slong_p() ? modulus.get_si() : LONG_MAX;
    const uint64_t p_inverse = n_preinvert_limb(p);
    for (Index i = 0; i < count; ++i) {
        long unit = divisors[i];
        if (unit == 0) throw std::domain_error("division by zero");
        while (n_mod2_preinv(std::labs(unit), p, p_inverse) == 0) unit /= long(p), --exponents[i];
        if (std::labs(unit) < small)
            set_exact(out + i * stride(), unit);
        else
            set(out + i * stride(), unit);
    }
    invert(out, count);

    std::map<long, Buffer> powers;
    for (Index i = 0; i < count; ++i) {
        const long exponent = exponents[i];
        if (exponent == 0) continue;
        auto [entry, is_new] = powers.try_emplace(exponent, stride());
        if (is_new && exponent > 0) set(entry->second, power(p, exponent));
        if (is_new && exponent < 0) set_divisor(entry->second, power(p, -exponent));
        double* number = out + i * stride();
        kernels().multiply(lanes(), number, number, 1, entry->second, 0, 1);
        if (exponent > 0) reduce(number, number, 1);
    }
}

}  // namespace kedlaya
