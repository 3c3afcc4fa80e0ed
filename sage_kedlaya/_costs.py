"""
Estimates of time and memory. All measured constants are here.

Work is counted as the compiled code counts it, roughly in vector instructions.
``benchmarks/run.py --plans`` compares the estimates with measurements.
"""

from math import ceil, isqrt, log2, sqrt
from typing import NamedTuple

from ._padic.zq import balanced
from ._precision import ResidueBounds
from ._task import Estimate, Tuning

# By vector level: portable, AVX2, AVX-512.
_SECONDS_PER_WORK = (6e-10, 2.9e-10, 3.2e-10)
_LANES = (1, 4, 8)
_COUNT_SECONDS_PER_WORK = 3e-10
# Time spent in Python, whatever the size.
_COUNT_SECONDS, _MATRIX_SECONDS, _SEARCH_SECONDS = 1e-5, 6e-4, 5e-4
_HARRISON_SECONDS_PER_PRODUCT = 2e-6
_BYTES_AT_LEAST = 1 << 20


class Shape(NamedTuple):
    """All that the cost of a curve depends on."""

    p: int
    modulus: tuple[int, ...]
    degree: int
    extension: int = 1  # for p = 2, the degree of the first unramified point

    @property
    def n(self) -> int:
        return len(self.modulus) - 1

    @property
    def genus(self) -> int:
        return (self.degree - 1) // 2


class _Arithmetic:
    """The work of each operation in Z_q; see ``_native/src/ring.cpp``."""

    def __init__(
        self, p: int, modulus: tuple[int, ...], precision: int, headroom: float, level: int
    ):
        self.n = n = len(modulus) - 1
        tail = [(i, abs(balanced(c, p))) for i, c in enumerate(modulus[:-1]) if c]
        growth = max((log2(c + 0.5 / n) * (n - 1) / (n - i) for i, c in tail), default=0)
        bits, spare = precision * log2(p), headroom + log2(n) + max(0, growth) + 4
        primes = ceil((2 * bits + spare) / 49)
        width = min(_LANES[level], 2 if primes <= 2 else 4 if primes <= 4 else 8)
        self.vectors = vectors = ceil(primes / width)
        self.small_share = ceil((bits + spare + log2(p)) / 49 / width) / vectors
        self.reduce = 20 + vectors * (5 * primes + 30)
        self.product = 5 * (2 * n - 1) * vectors
        self.evaluate = vectors * (40 + (2 * n - 1) * (3 + 4.5 * ceil(log2(2 * n)))) * (n > 1)
        division = min(vectors * n * (20 + len(tail) * (2 if p < 25 else 5)), 3.3 * self.evaluate)
        self.interpolate = n * self.reduce + self.evaluate + division
        self.bytes = 8 * n * vectors * width
        self.pack = _LANES[level] // width if vectors == 1 else 1

    def matrix_product(self, size: int) -> float:
        return size**2 * (2 * self.evaluate + (size + 2) * self.product + self.interpolate)

    def series_step(self, d: int, share: float) -> float:
        inner = self.evaluate + self.interpolate + (2 * d + 6) * self.product
        return 300 + (self.n + 3) * self.reduce + share * inner

    def interval_product(self, size: int, length: int, longest: int, cap: int) -> tuple[float, int]:
        """The work of ``IntervalProducts.blocks`` with the blocks multiplied out; and m."""

        def extrapolation(m: int) -> float:
            lanes = self.vectors / self.pack
            if m < 32:
                return size**2 * self.n * (4.6 * (m + 3) * lanes + self.reduce)
            return (
                size**2 * self.n * (12 * log2(4 * m) * lanes + 3 * self.reduce) + 12 * self.reduce
            )

        m, work, product = 1, 0.0, self.matrix_product(size)
        while 2 * m <= min(longest, cap) and length >= m * (4 * m + 2):
            work += (3 * m + 1) * extrapolation(m) + (2 * m + 1) * product
            m *= 2
        count = length // m
        return work + max(0, count - m) * extrapolation(m) + (count + 2 * sqrt(m)) * product, m


def _largest_degree(matrix_bytes: int, budget: float) -> int:
    """Doubling holds about 6m matrices at once. The transforms end at m = 2^19."""
    return 1 << min(19, max(0, int(log2(max(1, budget / (6 * matrix_bytes))))))


def counting(shape: Shape, sums: int) -> Estimate:
    size = float(shape.p ** (shape.n * sums))
    terms = shape.degree * (1.5 if shape.p == 2 else 1) + 1
    points = size / (1 - shape.p**-shape.n) if sums > 1 else size
    work = points * (12 * terms + 100 + 20 * shape.n * sums)
    # Tables beyond the cache are slower to read.
    seconds = work * _COUNT_SECONDS_PER_WORK * (1 if size < 1e6 else 3)
    return Estimate(work, _COUNT_SECONDS * sums + seconds, _BYTES_AT_LEAST + 9 * size)


def cartier_manin(shape: Shape, level: int, budget: float) -> tuple[Tuning, Estimate]:
    p, size = shape.p, 2 if shape.genus == 1 else shape.degree - 1
    ring = _Arithmetic(p, shape.modulus, 1, min(19, log2(p) / 2), level)
    cap = _largest_degree(size**2 * ring.bytes, budget)
    work, m = ring.interval_product(size, p // 2, p, cap)
    search = _SEARCH_SECONDS * (1 + (p**0.25 / 5 + 2 if shape.genus == 3 else 0))
    seconds = _MATRIX_SECONDS / 2 + search + work * _SECONDS_PER_WORK[level]
    memory = _BYTES_AT_LEAST + m * (6 * size**2 + 60) * ring.bytes
    return Tuning(p, False, m), Estimate(work, seconds, memory)


def residue(
    shape: Shape, bounds: ResidueBounds, jumps: bool, sums: int, level: int, budget: float
) -> tuple[Tuning, Estimate]:
    p, d, rows = shape.p, shape.degree, bounds.windows.rows
    modulus = shape.modulus if shape.extension == 1 else (1,) * (shape.n * shape.extension + 1)
    headroom = log2(d * (d * bounds.twice_exponent + 2 * bounds.windows.last_index))
    ring = _Arithmetic(p, modulus, bounds.working_precision, headroom, level)
    n, size, steps = ring.n, d - 1, bounds.twice_exponent // 2
    matrix_bytes = d * d * ring.bytes
    cap = _largest_degree(matrix_bytes, budget)

    work, m = ring.interval_product(size, steps, bounds.block, cap)
    calls = 1.0
    if jumps:
        jump, jump_m = ring.interval_product(d, p - d, p, cap)
        samples = min(bounds.series_precision, rows - 1)
        work += samples * jump + rows * (d + 2) * (ring.series_step(d, 1) + 2 * ring.interpolate)
        m, calls = max(m, jump_m), 1 + samples / 3 + rows / 30
    else:
        work += bounds.windows.last_index * ring.series_step(d, ring.small_share)
    work += rows * (ring.series_step(d, 1) + d * (ring.evaluate + n * ring.reduce))
    work += rows * size**2 * ring.product
    work += (3 + 2 * isqrt(sums) + 3 * log2(n)) * ring.matrix_product(size)
    work += log2(bounds.working_precision) * 12 * d * (ring.interpolate + d * ring.product)

    blocks = steps / max(m, min(bounds.block, steps) / 2)
    matrices = 6 * m + 2 * blocks + 4 * isqrt(sums) + 16 + rows * jumps
    tables = 6 * sqrt(n) * log2(n) * ring.bytes
    memory = _BYTES_AT_LEAST + matrices * matrix_bytes + (2 * rows + 60 * d) * ring.bytes + tables
    seconds = calls * _MATRIX_SECONDS + work * _SECONDS_PER_WORK[level]
    return Tuning(bounds.block, jumps, m), Estimate(work, seconds, memory)


def harrison(shape: Shape, terms: int) -> Estimate:
    p, n, d = shape.p, shape.n, shape.degree
    coefficients, bits = p * terms * d * d, terms * log2(p)
    product = _HARRISON_SECONDS_PER_PRODUCT * (1 + n**1.3 * (1 + bits / 60) / 12)
    seconds = 0.02 + coefficients * product * (4 * d + 25)
    return Estimate(coefficients / d, seconds, _BYTES_AT_LEAST + coefficients * n * (100 + bits))
