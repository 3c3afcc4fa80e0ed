# Z_q modulo p^W, and matrices over it. Long calls release the GIL.

cdef extern from "padic/ring.h" namespace "kedlaya" nogil:
    ctypedef long Index
    ctypedef enum Level:
        pass
    Level c_best_level "kedlaya::best_level"()

    cdef cppclass CResidues "kedlaya::Residues":
        pass

    cdef cppclass CRing "kedlaya::Ring":
        CRing(uint64_t, long, const vector[long]&, Index, Level) except +raise_python_error
        CRing(shared_ptr[const CResidues], Index) except +raise_python_error
        shared_ptr[const CResidues] residues
        Index element_size()

    cdef cppclass CRingWork "kedlaya::RingWork":
        CRingWork(const vector[long]&, Index, Level) except +raise_python_error
        Index width, vectors
        double reduce, product, evaluate, interpolate
        double matrix_product(Index)
        double series_step(Index, double)
        double system_step(Index, Index, Index)
        double extrapolation(Index, Index)

    cdef cppclass RingPointer:
        void reset(CRing*) except +raise_python_error
        CRing* get()

cdef extern from "padic/product.h" namespace "kedlaya" nogil:
    cdef cppclass CMatrix "kedlaya::Matrix":
        @staticmethod
        CMatrix zeros(RingPointer, Index, Index) except +raise_python_error
        @staticmethod
        CMatrix from_integers(RingPointer, Index, Index, vector[mpz_class]&) except +raise_python_error
        @staticmethod
        CMatrix reciprocals(RingPointer, vector[long]&, long) except +raise_python_error
        @staticmethod
        CMatrix join(vector[CMatrix]&) except +raise_python_error
        Index rows()
        Index columns()
        Index size()
        vector[mpz_class] integers() except +raise_python_error
        CMatrix view(Index, Index, Index, Index, Index) except +raise_python_error
        CMatrix take(vector[long]&) except +raise_python_error
        CMatrix regroup(RingPointer, Index) except +raise_python_error
        CMatrix add_multiple(CMatrix&, mpz_class&) except +raise_python_error
        CMatrix scale(mpz_class&, long) except +raise_python_error
        CMatrix scale_rows(CMatrix&) except +raise_python_error
        CMatrix prepared() except +raise_python_error

    cdef cppclass CProductSum "kedlaya::ProductSum":
        CProductSum(RingPointer, Index, Index) except +raise_python_error
        void add(CMatrix&, CMatrix&) except +raise_python_error
        CMatrix result() except +raise_python_error

    CMatrix multiply(CMatrix&, CMatrix&) except +raise_python_error
    CMatrix multiply_pairs(CMatrix&, Index) except +raise_python_error

cdef extern from "padic/series.h" namespace "kedlaya" nogil:
    cdef struct LimbProblem:
        double p
        long precision
        Index degree, order
        double matrix_bits, factor_bits
    cdef cppclass LimbLayout:
        LimbLayout(LimbProblem&, Level)
        double work
    cdef cppclass CPowerSeries "kedlaya::PowerSeries":
        CPowerSeries(CMatrix&, CMatrix&, long, long, long, bint) except +raise_python_error
        CMatrix windows(long, long, Index, Index) except +raise_python_error
        void restart(long, CMatrix&) except +raise_python_error

cdef extern from "padic/system.h" namespace "kedlaya" nogil:
    cdef cppclass CSystemSeries "kedlaya::SystemSeries":
        CSystemSeries(CMatrix&, CMatrix&, vector[long]&, CMatrix&, long) except +raise_python_error
        CMatrix states(long, long, Index, vector[long]&) except +raise_python_error
        void restart(long, CMatrix&) except +raise_python_error

cdef extern from "padic/extrapolation.h" namespace "kedlaya" nogil:
    cdef cppclass CExtrapolation "kedlaya::Extrapolation":
        CExtrapolation(RingPointer, Index, Index) except +raise_python_error
        CMatrix apply(CMatrix&) except +raise_python_error


def best_level():
    return <int>c_best_level()


def limb_step_work(p, precision, degree, order, matrix_bits, factor_bits, int level):
    cdef LimbProblem problem = LimbProblem(p, precision, degree, order, matrix_bits, factor_bits)
    return LimbLayout(problem, <Level>level).work


cdef class RingWork:
    cdef unique_ptr[CRingWork] work
    cdef readonly Index width, vectors
    cdef readonly double reduce, product, evaluate, interpolate

    def __init__(self, modulus, Index primes, int level):
        cdef vector[long] tail = modulus[:-1]
        self.work.reset(new CRingWork(tail, primes, <Level>level))
        cdef CRingWork* work = self.work.get()
        self.width, self.vectors, self.reduce = work.width, work.vectors, work.reduce
        self.product, self.evaluate, self.interpolate = work.product, work.evaluate, work.interpolate

    def matrix_product(self, Index size):
        return self.work.get().matrix_product(size)

    def series_step(self, Index d, double share):
        return self.work.get().series_step(d, share)

    def system_step(self, Index rows, Index size, Index columns):
        return self.work.get().system_step(rows, size, columns)

    def extrapolation(self, Index m, Index entries):
        return self.work.get().extrapolation(m, entries)


@cython.final
cdef class Ring:
    cdef RingPointer ring
    cdef Ring scalar_ring
    cdef readonly object p, precision, degree, modulus

    def __init__(self, p, precision, modulus, Index terms, int level):
        if not 0 <= level <= best_level():
            raise ValueError("this processor lacks the vector level")
        self.p, self.precision, self.modulus, self.degree = p, precision, modulus, len(modulus) - 1
        cdef vector[long] tail = modulus[:-1]
        self.ring.reset(new CRing(p, precision, tail, terms, <Level>level))
        if self.degree > 1:
            self.scalar_ring = Ring.__new__(Ring)
            self.scalar_ring.p, self.scalar_ring.precision = p, precision
            self.scalar_ring.modulus, self.scalar_ring.degree = (0, 1), 1
            # A scalar product has the whole headroom that an element's coefficient needs.
            self.scalar_ring.ring.reset(new CRing(self.ring.get().residues, terms * self.degree))

    @property
    def scalars(self):
        return self.scalar_ring or self

    @property
    def element_bytes(self):
        return 8 * self.ring.get().element_size()

    def zeros(self, Index rows, Index columns):
        return wrap(self, CMatrix.zeros(self.ring, rows, columns))

    def matrix(self, Index rows, Index columns, integers):
        cdef vector[mpz_class] values = to_mpz_vector(integers)
        return wrap(self, CMatrix.from_integers(self.ring, rows, columns, values))

    def reciprocals(self, divisors, long shift):
        cdef vector[long] values = divisors
        cdef Ring scalars = self.scalars
        return wrap(scalars, CMatrix.reciprocals(scalars.ring, values, shift))

    def join(self, parts, Index columns=0):
        cdef vector[CMatrix] matrices
        cdef CMatrix row
        for part in parts:
            matrices.push_back((<Matrix?>part).matrix)
        with nogil:
            row = CMatrix.join(matrices)
        cdef Matrix result = wrap((<Matrix>parts[0]).ring, row)
        return result.reshape(columns) if columns else result


cdef Matrix wrap(Ring ring, CMatrix matrix):
    cdef Matrix result = Matrix.__new__(Matrix)
    result.ring, result.matrix = ring, matrix
    return result


@cython.final
cdef class Matrix:
    cdef CMatrix matrix
    cdef readonly Ring ring

    @property
    def rows(self):
        return self.matrix.rows()

    @property
    def columns(self):
        return self.matrix.columns()

    def integers(self):
        cdef vector[mpz_class] values = self.matrix.integers()
        return [from_mpz(values[i]) for i in range(values.size())]

    cdef Matrix strided(self, Index offset, Index rows, Index columns, Index row_step, Index column_step):
        return wrap(self.ring, self.matrix.view(offset, rows, columns, row_step, column_step))

    def view(self, *, Index first, Index rows, Index columns, Index down, Index across):
        return self.strided(first, rows, columns, down, across)

    def take(self, places, Index columns):
        cdef vector[long] wanted = places
        return wrap(self.ring, self.matrix.take(wanted)).reshape(columns)

    def hankel(self, *, Index rows, Index columns, Index first=0):
        return self.strided(first, rows, columns, 1, 1)

    def row_as_square(self, Index row, Index size):
        return self.strided(row * size * size, size, size, size, 1)

    def reversed_columns(self):
        cdef Index columns = self.matrix.columns()
        return self.strided(columns - 1, self.matrix.rows(), columns, columns, -1)

    def reversed_rows(self):
        cdef Index rows = self.matrix.rows(), columns = self.matrix.columns()
        return self.strided((rows - 1) * columns, rows, columns, -columns, 1)

    cpdef Matrix reshape(self, Index columns):
        if columns <= 0 or self.matrix.size() % columns:
            raise ValueError("the entries do not fill the rows")
        return self.strided(0, self.matrix.size() // columns, columns, columns, 1)

    def row_range(self, Index start, Index stop):
        cdef Index columns = self.matrix.columns()
        return self.strided(start * columns, stop - start, columns, columns, 1)

    def column_range(self, Index start, Index stop):
        return self.strided(start, self.matrix.rows(), stop - start, self.matrix.columns(), 1)

    def transpose(self):
        return self.strided(0, self.matrix.columns(), self.matrix.rows(), 1, self.matrix.columns())

    def regroup(self, Ring ring not None, Index columns):
        return wrap(ring, self.matrix.regroup(ring.ring, columns))

    def add_multiple(self, Matrix other not None, factor):
        cdef mpz_class multiplier = to_mpz(factor)
        cdef CMatrix result
        with nogil:
            result = self.matrix.add_multiple(other.matrix, multiplier)
        return wrap(self.ring, result)

    def __add__(self, other):
        return self.add_multiple(other, 1)

    def __sub__(self, other):
        return self.add_multiple(other, -1)

    def scale(self, factor, *, long over_p_to=0):
        cdef mpz_class multiplier = to_mpz(factor)
        cdef CMatrix result
        with nogil:
            result = self.matrix.scale(multiplier, over_p_to)
        return wrap(self.ring, result)

    def divide_by_p(self, long times):
        return self.scale(1, over_p_to=times)

    def scale_rows(self, Matrix scalars not None):
        cdef CMatrix result
        with nogil:
            result = self.matrix.scale_rows(scalars.matrix)
        return wrap(self.ring, result)

    def prepared(self):
        cdef CMatrix result
        with nogil:
            result = self.matrix.prepared()
        return wrap(self.ring, result)

    def __matmul__(self, Matrix other not None):
        cdef CMatrix result
        with nogil:
            result = multiply(self.matrix, other.matrix)
        return wrap(self.ring, result)

    def multiply_pairs(self, Index size):
        cdef CMatrix result
        with nogil:
            result = multiply_pairs(self.matrix, size)
        return wrap(self.ring, result)


@cython.final
cdef class ProductSum:
    cdef unique_ptr[CProductSum] total
    cdef Ring ring

    def __cinit__(self, Ring ring not None, Index rows, Index columns):
        self.ring = ring
        self.total.reset(new CProductSum(ring.ring, rows, columns))

    def add(self, Matrix left not None, Matrix right not None):
        with nogil:
            self.total.get().add(left.matrix, right.matrix)

    def result(self):
        cdef CMatrix result
        with nogil:
            result = self.total.get().result()
        return wrap(self.ring, result)


@cython.final
cdef class PowerSeries:
    cdef unique_ptr[CPowerSeries] series
    cdef Ring ring

    def __cinit__(
        self, Matrix polynomial not None, Matrix weights not None, long denominator, long multiple,
        long length, bint needs_limbs=False,
    ):
        self.ring = polynomial.ring
        with nogil:
            self.series.reset(
                new CPowerSeries(
                    polynomial.matrix, weights.matrix, denominator, multiple, length, needs_limbs
                )
            )

    def windows(self, long first, long period, Index rows, Index width):
        cdef CMatrix result
        with nogil:
            result = self.series.get().windows(first, period, rows, width)
        return wrap(self.ring, result)

    def restart(self, long last, Matrix coefficients not None):
        self.series.get().restart(last, coefficients.matrix)


@cython.final
cdef class SystemSeries:
    cdef unique_ptr[CSystemSeries] series
    cdef Ring ring

    def __cinit__(
        self, Matrix constant not None, Matrix slope not None, depths, Matrix first not None,
        long length,
    ):
        cdef vector[long] sizes = depths
        self.ring = first.ring
        self.series.reset(
            new CSystemSeries(constant.matrix, slope.matrix, sizes, first.matrix, length)
        )

    def states(self, long first, long period, Index count, places):
        cdef vector[long] wanted = places
        cdef CMatrix result
        with nogil:
            result = self.series.get().states(first, period, count, wanted)
        return wrap(self.ring, result)

    def restart(self, long last, Matrix state not None):
        self.series.get().restart(last, state.matrix)


@cython.final
cdef class Extrapolation:
    cdef unique_ptr[CExtrapolation] plan

    def __cinit__(self, Ring ring not None, Index degree, Index total):
        with nogil:
            self.plan.reset(new CExtrapolation(ring.ring, degree, total))

    def apply(self, Matrix values not None):
        cdef CMatrix result
        with nogil:
            result = self.plan.get().apply(values.matrix)
        return wrap(values.ring, result)
