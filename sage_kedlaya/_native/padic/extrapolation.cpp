#include "extrapolation.h"

#include <cmath>
#include <list>
#include <mutex>
#include <stdexcept>

#include "../support/job.h"

namespace kedlaya {
namespace {

// Scratch arrays for the pieces of a loop. A fresh long one would be mapped and cleared each time.
class Pool {
   public:
    explicit Pool(Index doubles) : doubles_(doubles) {}

    class Loan {
       public:
        explicit Loan(Pool& pool) : pool_(pool) {
            const std::lock_guard<std::mutex> lock(pool.mutex_);
            if (pool.spare_.empty()) pool.spare_.emplace_back(pool.doubles_);
            held_.splice(held_.end(), pool.spare_, pool.spare_.begin());
        }
        ~Loan() {
            const std::lock_guard<std::mutex> lock(pool_.mutex_);
            pool_.spare_.splice(pool_.spare_.end(), held_);
        }
        operator double*() const { return held_.front(); }

       private:
        Pool& pool_;
        std::list<Buffer> held_;
    };

   private:
    const Index doubles_;
    std::mutex mutex_;
    std::list<Buffer> spare_;
};

}  // namespace

Extrapolation::Extrapolation(RingPointer ring, Index degree, Index total)
    : ring_(std::move(ring)), residues_(*ring_->residues), degree_(degree), total_(total) {
    require(0 <= degree && degree < total, "there are fewer values than the degree needs");
    if (degree + 1 > ring_->terms)
        throw std::overflow_error("a sum exceeds the capacity of the ring");

    if (degree >= kConvolutionDegree && uint64_t(total) <= residues_.p && total > degree + 1)
        plan_convolution();
    else
        plan_recurrence();
}

void Extrapolation::plan_recurrence() {
    const Index stride = residues_.stride();
    weights_ = Buffer((degree_ + 1) * stride);
    mpz_class weight = -1;
    for (Index j = 1; j <= degree_ + 1; ++j) {
        weight = -weight * (degree_ + 2 - j) / j;
        residues_.set(weights_ + (degree_ + 1 - j) * stride, weight);
    }
}

// x! for x < total, in squares that fit the cache: first the products along each row of a square,
// for all rows side by side.
Buffer Extrapolation::factorials() const {
    constexpr Index kSide = 32;
    const Index stride = residues_.stride(), size = total_ + kSide;
    Buffer result(size * stride), products(kSide * stride), factors(kSide * stride);
    for (Index start = 0; start < total_; start += kSide * kSide) {
        double* block = result + start * stride;
        const Index rows = std::min(kSide, (total_ - start + kSide - 1) / kSide);
        for (Index column = 0; column < kSide; ++column) {
            for (Index row = 0; row < rows; ++row)
                residues_.set_exact((column ? factors : products) + row * stride,
                                    std::clamp<long>(start + row * kSide + column, 1, total_ - 1));
            if (column) residues_.multiply(products, products, factors, rows);
            for (Index row = 0; row < rows; ++row)
                for (Index lane = 0; lane < stride; ++lane)
                    block[(row * kSide + column) * stride + lane] = products[row * stride + lane];
        }
        for (Index row = start ? 0 : 1; row < rows; ++row) {
            double* numbers = block + row * kSide * stride;
            residues_.reduce(numbers, numbers, kSide, numbers - stride);
        }
        account(rows * kSide * residues_.crt().work());
    }
    return result;
}

void Extrapolation::plan_convolution() {
    const Index m = degree_, stride = residues_.stride();
    const Buffer factorials = this->factorials(), inverses(total_ * stride);
    std::copy_n(+factorials, total_ * stride, +inverses);
    residues_.invert(inverses, total_);

    while (unreduced_factors_ < 4 && residues_.holds(m + 1, unreduced_factors_ + 1))
        ++unreduced_factors_;
    weights_ = Buffer((m + 1) * stride);
    for (Index j = 0; j <= m; ++j)
        for (Index lane = 0; lane < stride; ++lane)
            weights_[j * stride + lane] =
                ((m - j) % 2 ? -1 : 1) * inverses[(m - j) * stride + lane];
    residues_.multiply(weights_, weights_, inverses, m + 1);
    factors_ = Buffer((total_ - m - 1) * stride);
    residues_.multiply(factors_, factorials + (m + 1) * stride, inverses, total_ - m - 1);
    reciprocals_ = Buffer((total_ - 1) * stride);
    residues_.multiply(reciprocals_, factorials, inverses + stride, total_ - 1);

    // A cyclic convolution of this size gives the values up to x = size. Doubling a block length
    // asks for one more, which is cheaper to sum directly than with twice the size.
    const Index size = ceil_power_of_two(std::max(total_ - 2, m + 1));
    const Kernels& kernels = residues_.kernels();
    const Index width = kernels.width;
    twiddles_ = std::make_unique<TwiddleTable>(residues_.primes(), size);
    Buffer unscale(stride), scaled(size * stride);
    const Index count = std::min(size, total_ - 1);
    residues_.set_divisor(unscale, size);
    residues_.kernels().multiply(residues_.lanes(), scaled, reciprocals_, 1, unscale, 0, count);
    spectrum_ = Buffer::zeros(size * stride);
    for (Index lane = 0; lane < stride; lane += width) {
        double* x = spectrum_ + lane * size;
        for (Index i = 0; i < count; ++i)
            for (Index j = 0; j < width; ++j) x[i * width + j] = scaled[i * stride + lane + j];
        kernels.transform(residues_.lanes(), lane, twiddles_->get(), x, size);
        account(5 * size * std::log2(size));
    }
}

void Extrapolation::recur(double* rows, Index numbers) const {
    const Index stride = residues_.stride(), row = numbers * stride;
    // A group of columns is short enough for m + 1 rows of it to stay in cache.
    const Index group = std::max<Index>(32, 128 / stride);
    const double number_work = ring_->work.recurrence_step(degree_);
    const double work = (total_ - degree_ - 1) * std::min(group, numbers) * number_work;
    parallel_for((numbers + group - 1) / group, work, [&](Index begin, Index end) {
        for (Index first = begin * group; first < std::min(numbers, end * group); first += group) {
            const Index count = std::min(group, numbers - first);
            for (Index x = degree_ + 1; x < total_; ++x) {
                double* out = rows + x * row + first * stride;
                residues_.gemm(out, 0, {weights_, 0, stride},
                               {out - (degree_ + 1) * row, row, stride}, {1, degree_ + 1, count, 1},
                               false);
                residues_.reduce(out, out, count);
                stay_responsive(count * number_work);
            }
        }
    });
}

void Extrapolation::scale_rows(double* out, const double* in, const double* factors, Index rows,
                               Index numbers, bool reduce_before, bool reduce_after) const {
    const Index stride = residues_.stride(), row = numbers * stride, group = 1 + 2048 / row;
    const double work = numbers * (4 + (reduce_before + reduce_after) * residues_.crt().work());
    parallel_for(rows, work, [&](Index begin, Index end) {
        for (Index first = begin; first < end; first += group) {
            const Index count = std::min(group, end - first);
            double* to = out + first * row;
            if (reduce_before) residues_.reduce(to, in + first * row, count * numbers);
            residues_.scale_rows(to, reduce_before ? to : in + first * row,
                                 factors + first * stride, count, numbers);
            if (reduce_after) residues_.reduce(to, to, count * numbers);
        }
    });
}

void Extrapolation::convolve(double* rows, Index numbers) const {
    const PrimeLanes& packed = numbers > 1 ? residues_.packed() : residues_.primes();
    const Index known = degree_ + 1, stride = residues_.stride(), row = numbers * stride;
    const Index size = twiddles_->get().size, width = packed.kernels().width;
    const Index convolved = std::min(total_, size + 1);

    Pool scratches(size * width);
    parallel_for(
        (row + width - 1) / width, RingWork::convolution(size), [&](Index begin, Index end) {
            const Pool::Loan scratch(scratches);
            for (Index lane = begin * width; lane < end * width; lane += width) {
                const Index phase = lane % packed.size();
                const Column column = {rows + lane, rows + known * row + lane, row, row - lane,
                                       known,       convolved - known};
                packed.kernels().convolve(packed.lanes(), phase, twiddles_->get(), column,
                                          spectrum_ + phase * size, residues_.kernels().width,
                                          scratch);
            }
        });
    for (Index x = convolved; x < total_; ++x)
        for (Index j = 0; j < known; j += kSumTerms) {
            residues_.gemm(rows + x * row, 0, {reciprocals_ + (x - 1 - j) * stride, 0, -stride},
                           {rows + j * row, row, stride},
                           {1, std::min(kSumTerms, known - j), numbers, 1}, j > 0);
            account(5.0 * kSumTerms * row / width);
        }
}

Matrix Extrapolation::apply(const Matrix& values) const {
    require(values.ring()->residues == ring_->residues && values.rows() == degree_ + 1 &&
                values.columns() > 0,
            "the values do not fit the extrapolation");
    const Matrix in = values.contiguous(), out(values.ring(), total_, values.columns());
    const Index known = degree_ + 1, numbers = values.columns() * values.ring()->degree;
    double *first = out.entry(0, 0), *later = out.entry(known, 0);
    if (twiddles_) {
        // Until the end, the first rows of the result hold the weighted values.
        scale_rows(first, in.entry(0, 0), weights_, known, numbers, false, unreduced_factors_ < 3);
        convolve(first, numbers);
        scale_rows(later, later, factors_, total_ - known, numbers, unreduced_factors_ < 4, true);
    }
    in.copy_to(first);
    if (!twiddles_) recur(first, numbers);
    return out;
}

}  // namespace kedlaya
