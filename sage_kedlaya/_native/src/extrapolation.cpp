#include "extrapolation.h"

#include <cmath>
#include <stdexcept>

#include "job.h"

namespace kedlaya {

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

// x! for x < total, as a square: first the products along each row, for all rows side by side.
Buffer Extrapolation::factorials() const {
    const Index stride = residues_.stride(), side = std::sqrt(double(total_)) + 1;
    Buffer result(side * side * stride), products(side * stride), factors(side * stride);
    for (Index column = 0; column < side; ++column) {
        for (Index row = 0; row < side; ++row)
            residues_.set_exact((column ? factors : products) + row * stride,
                                std::max<Index>(1, row * side + column));
        if (column) residues_.multiply(products, products, factors, side);
        for (Index row = 0; row < side; ++row)
            std::copy_n(products + row * stride, stride, result + (row * side + column) * stride);
    }
    for (Index row = 1; row < side; ++row) {
        double* numbers = result + row * side * stride;
        residues_.reduce(numbers, numbers, side, numbers - stride);
        account(side * residues_.crt().work());
    }
    return result;
}

void Extrapolation::plan_convolution() {
    const Index m = degree_, stride = residues_.stride();
    const PrimeLanes& packed = residues_.packed();
    const Buffer factorials = this->factorials(), inverses(total_ * stride);
    std::copy_n(+factorials, total_ * stride, +inverses);
    residues_.invert(inverses, total_);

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
    const Index width = packed.kernels().width;
    twiddles_ = std::make_unique<TwiddleTable>(packed, size);
    Buffer unscale(stride), scaled(size * stride);
    const Index count = std::min(size, total_ - 1);
    residues_.set_divisor(unscale, size);
    residues_.kernels().multiply(residues_.lanes(), scaled, reciprocals_, unscale, 0, count);
    spectrum_ = Buffer::zeros(size * packed.size());
    for (Index lane = 0; lane < packed.size(); lane += width) {
        double* x = spectrum_ + lane * size;
        for (Index i = 0; i < count; ++i)
            for (Index j = 0; j < width; ++j)
                x[i * width + j] = scaled[i * stride + (lane + j) % stride];
        packed.kernels().transform(packed.lanes(), lane, twiddles_->get(), x, size);
        account(5 * size * std::log2(size));
    }
}

void Extrapolation::recur(const Columns& columns) const {
    const Index stride = residues_.stride(), row = columns.row_size;
    for (Index x = degree_ + 1; x < total_; ++x) {
        double* out = columns.out + x * row;
        residues_.gemm(out, 0, {weights_, 0, stride}, {out - (degree_ + 1) * row, row, stride},
                       {1, degree_ + 1, columns.count, 1}, false);
        residues_.reduce(out, out, columns.count);
        stay_responsive(double(degree_) * columns.count * stride);
    }
}

void Extrapolation::convolve(const Columns& columns) const {
    const PrimeLanes& packed = residues_.packed();
    const Index m = degree_, stride = residues_.stride(), row = columns.row_size;
    const Index size = twiddles_->get().size, width = packed.kernels().width;
    const Index lanes = columns.count * stride, convolved = std::min(total_, size + 1);

    // The rows of the result up to m are free until the end, and hold the weighted values.
    for (Index j = 0; j <= m; ++j)
        residues_.reduce(columns.out + j * row, columns.in + j * row, columns.count,
                         weights_ + j * stride);
    Buffer x(size * width);
    for (Index lane = 0; lane < lanes; lane += width) {
        const Index used = std::min(width, lanes - lane), phase = lane % packed.size();
        std::fill_n(+x, size * width, 0.0);
        for (Index j = 0; j <= m; ++j)
            std::copy_n(columns.out + j * row + lane, used, x + j * width);
        packed.kernels().convolve(packed.lanes(), phase, twiddles_->get(), x,
                                  spectrum_ + phase * size);
        for (Index i = m + 1; i < convolved; ++i)
            std::copy_n(x + (i - 1) * width, used, columns.out + i * row + lane);
        stay_responsive(9 * size * std::log2(size));
    }
    for (Index i = convolved; i < total_; ++i)
        residues_.gemm(columns.out + i * row, 0, {reciprocals_ + (i - 1) * stride, 0, -stride},
                       {columns.out, row, stride}, {1, m + 1, columns.count, 1}, false);
    for (Index i = m + 1; i < total_; ++i) {
        double* out = columns.out + i * row;
        residues_.reduce(out, out, columns.count);
        residues_.reduce(out, out, columns.count, factors_ + (i - m - 1) * stride);
        stay_responsive(2 * columns.count * residues_.crt().work());
    }
    for (Index j = 0; j <= m; ++j) std::copy_n(columns.in + j * row, lanes, columns.out + j * row);
}

Matrix Extrapolation::apply(const Matrix& values) const {
    require(values.ring()->residues == ring_->residues && values.rows() == degree_ + 1,
            "the values do not fit the extrapolation");
    const Matrix in = values.contiguous(), out(values.ring(), total_, values.columns());
    const Index stride = residues_.stride(), numbers = values.columns() * values.ring()->degree;
    const Index row = numbers * stride;

    // A task is a group of columns: whole cache lines, and few enough to stay in cache.
    const Index group = std::max<Index>(8, (twiddles_ ? 32 : 256) / stride);
    const double vectors = double(group * stride) / residues_.packed().kernels().width;
    const double recurrence_work = 4.6 * (degree_ + 3) * vectors + group * residues_.crt().work();
    const double work = total_ * (twiddles_ ? 100 * vectors : recurrence_work);
    parallel_for((numbers + group - 1) / group, work, [&](Index begin, Index end) {
        for (Index first = begin * group; first < std::min(numbers, end * group); first += group) {
            const Columns columns = {in.entry(0, 0) + first * stride,
                                     out.entry(0, 0) + first * stride,
                                     std::min(group, numbers - first), row};
            if (twiddles_) {
                convolve(columns);
                continue;
            }
            for (Index j = 0; j <= degree_; ++j)
                std::copy_n(columns.in + j * row, columns.count * stride, columns.out + j * row);
            recur(columns);
        }
    });
    return out;
}

}  // namespace kedlaya
