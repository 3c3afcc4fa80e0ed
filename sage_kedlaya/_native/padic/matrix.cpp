#include "matrix.h"

#include <stdexcept>

#include "../support/job.h"

namespace kedlaya {
namespace {

double element_work(const Ring& ring) { return ring.degree * ring.residues->crt().work(); }

// Copying a double to fresh memory, with its share of the page fault.
constexpr double kCopyWork = 3;

}  // namespace

void require(bool condition, const char* message) {
    if (!condition) throw std::invalid_argument(message);
}

Matrix::Matrix(RingPointer ring, Index rows, Index columns)
    : array_(std::make_shared<Array>()),
      rows_(rows),
      columns_(columns),
      row_step_(columns),
      column_step_(1) {
    require(rows >= 0 && columns >= 0, "negative dimension");
    array_->elements = Buffer(size() * ring->element_size());
    array_->ring = std::move(ring);
}

Matrix Matrix::zeros(RingPointer ring, Index rows, Index columns) {
    Matrix result(ring, rows, columns);
    std::fill_n(result.entry(0, 0), result.size() * ring->element_size(), 0.0);
    return result;
}

Matrix Matrix::from_integers(RingPointer ring, Index rows, Index columns,
                             const std::vector<mpz_class>& integers) {
    Matrix result(ring, rows, columns);
    require(Index(integers.size()) == result.size() * ring->degree, "wrong number of integers");
    const Residues& residues = *ring->residues;
    for (size_t i = 0; i < integers.size(); ++i)
        residues.set(result.entry(0, 0) + i * residues.stride(), integers[i]);
    return result;
}

Matrix Matrix::reciprocals(RingPointer scalars, const std::vector<long>& divisors, long shift) {
    require(scalars->degree == 1, "reciprocals are scalars");
    Matrix result(scalars, divisors.size(), 1);
    scalars->residues->set_reciprocals(result.entry(0, 0), divisors.data(), result.size(), shift);
    return result;
}

Matrix Matrix::join(const std::vector<Matrix>& parts) {
    require(!parts.empty(), "nothing to join");
    Index total = 0;
    for (const Matrix& part : parts) {
        require(part.ring() == parts[0].ring(), "the parts are over different rings");
        total += part.size();
    }
    Matrix result(parts[0].ring(), 1, total);
    Index done = 0;
    for (const Matrix& part : parts) {
        part.copy_to(result.entry(0, done));
        done += part.size();
    }
    return result;
}

std::vector<mpz_class> Matrix::integers() const {
    const Matrix source = contiguous();
    const Residues& residues = *ring()->residues;
    std::vector<mpz_class> result(size() * ring()->degree);
    for (size_t i = 0; i < result.size(); ++i) {
        result[i] = residues.get(source.entry(0, 0) + i * residues.stride());
        account(10 * residues.crt().work());
    }
    return result;
}

Matrix Matrix::view(Index offset, Index rows, Index columns, Index row_step,
                    Index column_step) const {
    require(rows >= 0 && columns >= 0, "negative dimension");
    if (rows == 0 || columns == 0) return Matrix(ring(), rows, columns);
    for (Index row : {Index(0), rows - 1})
        for (Index column : {Index(0), columns - 1}) {
            const Index corner = offset + row * row_step + column * column_step;
            require(0 <= corner && corner < size(), "the view leaves the matrix");
        }
    Matrix result = contiguous();
    result.offset_ += offset;
    result.rows_ = rows, result.columns_ = columns;
    result.row_step_ = row_step, result.column_step_ = column_step;
    return result;
}

Matrix Matrix::take(const std::vector<long>& places) const {
    const Matrix result = zeros(ring(), 1, places.size());
    for (size_t i = 0; i < places.size(); ++i) {
        require(-1 <= places[i] && places[i] < size(), "the place is outside the matrix");
        if (places[i] >= 0)
            std::copy_n(entry(places[i] / columns_, places[i] % columns_), ring()->element_size(),
                        result.entry(0, i));
    }
    return result;
}

void Matrix::copy_to(double* out) const {
    const Index element = ring()->element_size();
    parallel_for(size(), kCopyWork * element, [&](Index begin, Index end) {
        if (is_contiguous()) {
            std::copy_n(entry(0, 0) + begin * element, (end - begin) * element,
                        out + begin * element);
            return;
        }
        for (Index i = begin, row = begin / columns_, column = begin % columns_; i < end; ++i) {
            std::copy_n(entry(row, column), element, out + i * element);
            if (++column == columns_) column = 0, ++row;
        }
    });
}

Matrix Matrix::contiguous() const {
    if (is_contiguous()) return *this;
    Matrix result(ring(), rows_, columns_);
    copy_to(result.entry(0, 0));
    return result;
}

Matrix Matrix::regroup(RingPointer target, Index columns) const {
    require(target->residues == ring()->residues, "the rings have different primes");
    const Index numbers = size() * ring()->degree;
    require(columns > 0 && numbers % (columns * target->degree) == 0, "the numbers do not fit");
    Matrix result(target, numbers / (columns * target->degree), columns);
    copy_to(result.entry(0, 0));
    return result;
}

Matrix Matrix::add_multiple(const Matrix& other, const mpz_class& factor) const {
    require(other.ring() == ring() && other.rows_ == rows_ && other.columns_ == columns_,
            "the matrices have different shapes or rings");
    const Residues& residues = *ring()->residues;
    Buffer multiplier(residues.stride());
    residues.set(multiplier, factor);
    const Matrix x = contiguous(), y = other.contiguous(), result(ring(), rows_, columns_);
    parallel_for(size(), element_work(*ring()), [&](Index begin, Index end) {
        const Index at = begin * ring()->element_size(), count = (end - begin) * ring()->degree;
        double* out = result.entry(0, 0) + at;
        residues.kernels().add_multiple(residues.lanes(), out, x.entry(0, 0) + at,
                                        y.entry(0, 0) + at, multiplier, count);
        residues.reduce(out, out, count);
    });
    return result;
}

Matrix Matrix::scale(const mpz_class& factor, long shift) const {
    const Residues& residues = *ring()->residues;
    Buffer multiplier(residues.stride()), divisor(residues.stride());
    residues.set(multiplier, factor);
    if (shift) {
        residues.set_divisor(divisor, power(residues.p, shift));
        residues.kernels().multiply(residues.lanes(), multiplier, multiplier, 1, divisor, 0, 1);
    }
    const Matrix x = contiguous(), result(ring(), rows_, columns_);
    parallel_for(size(), element_work(*ring()), [&](Index begin, Index end) {
        const Index at = begin * ring()->element_size();
        residues.reduce(result.entry(0, 0) + at, x.entry(0, 0) + at, (end - begin) * ring()->degree,
                        multiplier);
    });
    return result;
}

Matrix Matrix::scale_rows(const Matrix& scalars) const {
    require(scalars.ring()->residues == ring()->residues && scalars.ring()->degree == 1 &&
                scalars.size() == rows_,
            "there must be one scalar a row");
    const Matrix x = column_step_ == 1 ? *this : contiguous(),
                 factors = scalars.view(0, rows_, 1, 1, 1);
    const Matrix result(ring(), rows_, columns_);
    parallel_for(rows_, columns_ * element_work(*ring()), [&](Index begin, Index end) {
        const Index numbers = columns_ * ring()->degree;
        // A group of rows stays in cache for the reduction, and must be contiguous.
        const Index group = x.is_contiguous() ? 1 + 512 / (numbers + 1) : 1;
        for (Index row = begin; row < end; row += group) {
            const Index count = std::min(group, end - row);
            double* out = result.entry(row, 0);
            ring()->residues->scale_rows(out, x.entry(row, 0), factors.entry(row, 0), count,
                                         numbers);
            ring()->residues->reduce(out, out, count * numbers);
        }
    });
    return result;
}

Matrix Matrix::prepared() const {
    if (spectra_ || ring()->degree == 1 || size() == 0) return *this;
    const auto [first, last] = std::minmax(
        {index(0, 0), index(rows_ - 1, 0), index(0, columns_ - 1), index(rows_ - 1, columns_ - 1)});
    const Index count = last - first + 1, spectrum = ring()->spectrum_size();
    if (count > size()) return contiguous().prepared();

    Matrix result = *this;
    result.spectra_ = std::make_shared<Spectra>(Spectra{first, Buffer(count * spectrum)});
    const double* elements = array_->elements + first * ring()->element_size();
    parallel_for(count, ring()->work.evaluate, [&](Index begin, Index end) {
        Ring::Converter(*ring()).evaluate(result.spectra_->values + begin * spectrum,
                                          elements + begin * ring()->element_size(), end - begin);
    });
    return result;
}

Strided Matrix::spectra() const {
    const Index spectrum = ring()->spectrum_size();
    const double* data =
        spectra_ ? spectra_->values + (offset_ - spectra_->first) * spectrum : entry(0, 0);
    return {data, row_step_ * spectrum, column_step_ * spectrum};
}

}  // namespace kedlaya
