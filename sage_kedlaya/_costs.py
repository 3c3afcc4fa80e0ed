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
_SECONDS_PER_WORK = (9e-10, 4.2e-10, 5e-10)
_LANES = (1, 4, 8)
_COUNT_SECONDS_PER_WORK = 3e-10
# Time spent in Python and FLINT, whatever the size.
_COUNT_SECONDS, _MATRIX_SECONDS, _SEARCH_SECONDS = 5e-5, 1.2e-3, 3e-4
_HARRISON_SECONDS_PER_PRODUCT = 4e-6
_BYTES_AT_LEAST = 700_000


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


class Resources(NamedTuple):
    level: int
    threads: int
    budget: float  # bytes for the interval products, which trade memory for time


class _Blocks(NamedTuple):
    work: float
    degree: int
    matrices: float  # held at once


class _Arithmetic:
    """The work of each operation in Z_q; see ``_native/src/ring.cpp``."""

    def __init__(
        self, p: int, modulus: tuple[int, ...], precision: int, headroom: float, level: int
    ):
        self.n = n = len(modulus) - 1
        tail = [(i, abs(balanced(c, p))) for i, c in enumerate(modulus[:-1]) if c]
        growth = max((log2(c + 2 / n) * (n - 1) / (n - i) for i, c in tail), default=0)
        bits, spare = precision * log2(p), headroom + log2(n) + growth + 4
        primes, widest = ceil((2 * bits + spare) / 49), _LANES[level]
        width = min(widest, 2 if primes <= 2 else 4 if primes <= 4 else 8)
        vectors = ceil(primes / width)
        self.full_vectors = vectors * width / widest
        self.small_share = min(1, ceil((bits + spare + log2(p)) / 49 / width) / vectors)
        self.reduce = (
            4 + (10 * primes + 6 * vectors * width + (primes + 1) * (4.6 * primes + 20)) / widest
        )
        self.reduce_one = 100 + self.reduce * widest * ceil(n / widest)
        self.product = 5 * (2 * n - 1) * self.full_vectors
        self.evaluate = vectors * (40 + (2 * n - 1) * (3 + 4.5 * ceil(log2(2 * n)))) * (n > 1)
        division = min(vectors * n * (20 + len(tail) * (2 if p < 25 else 5)), 3.3 * self.evaluate)
        self.interpolate = n * self.reduce + self.evaluate + division * (n > 1)
        self.bytes = 8 * n * vectors * width

    def matrix_product(self, size: int) -> float:
        return 200 + size**2 * (2 * self.evaluate + (size + 2) * self.product + self.interpolate)

    def series_step(self, d: int, share: float) -> float:
        transforms = self.evaluate + self.interpolate - self.n * self.reduce
        sums = (2 * d + 4) * max(self.product, 7)
        return 300 + 3 * self.reduce + 2 * self.reduce_one + share * (transforms + sums)

    def extrapolation(self, m: int, entries: int) -> float:
        """Of one more value of a matrix."""
        if m < 32:
            return 300 + entries * self.n * (4.6 * (m + 3) * self.full_vectors + self.reduce)
        return entries * self.n * (13 * log2(4 * m) * self.full_vectors + 2.4 * self.reduce)

    def blocks(self, size: int, length: int, longest: int, budget: float) -> _Blocks:
        """``IntervalProducts.blocks``, with the blocks multiplied out."""
        # A stretch holds about 7m matrices. The transforms end at m = 2^19.
        cap = min(longest, 1 << 19, budget / ((7 * size**2 + 50) * self.bytes))
        m, work, product = 1, 0.0, self.matrix_product(size)
        while 2 * m <= cap and length >= m * (4 * m + 2):
            work += (3 * m + 1) * self.extrapolation(m, size**2) + (2 * m + 1) * product
            m *= 2
        count = length // m
        work += max(0, count - m) * self.extrapolation(m, size**2) + (count + 2 * sqrt(m)) * product
        work += length / max(m, longest) * size**2 * self.n * self.reduce  # the divisions
        held = max(3.5 * m, m + 1.5 * min(count, 4 * m)) + 50 * m / (size**2 * self.n)
        return _Blocks(work, m, held)


def _seconds(work: float, length: int, resources: Resources) -> float:
    """Arrays of this many matrices over Z_p outgrow the caches little by little."""
    return work * _SECONDS_PER_WORK[resources.level] * max(1, log2(length) / 3.5 - 2)


def counting(shape: Shape, sums: int) -> Estimate:
    size = float(shape.p ** (shape.n * sums))
    terms = shape.degree * (1.5 if shape.p == 2 else 1) + 1
    points = size / (1 - shape.p**-shape.n) if sums > 1 else size
    work = points * (12 * terms + 100 + 20 * shape.n * sums)
    # Small tables are kept for the next curve. Large ones are slow to read.
    seconds = work * _COUNT_SECONDS_PER_WORK * (0.7 if size < 3e5 else 1.5 if size < 3e6 else 3)
    return Estimate(work, _COUNT_SECONDS * sums + seconds, _BYTES_AT_LEAST + 9 * size)


def cartier_manin(shape: Shape, resources: Resources) -> tuple[Tuning, Estimate]:
    p, size = shape.p, 2 if shape.genus == 1 else shape.degree - 1
    ring = _Arithmetic(p, shape.modulus, 1, min(19, log2(p) / 2), resources.level)
    blocks = ring.blocks(size, p // 2, p, resources.budget)
    search = _SEARCH_SECONDS * (3 + p**0.25 / 6 if shape.genus == 3 else 1)
    seconds = _MATRIX_SECONDS / 2 + search + _seconds(blocks.work, blocks.degree, resources)
    memory = _BYTES_AT_LEAST + blocks.matrices * size**2 * ring.bytes
    return Tuning(p, False, blocks.degree), Estimate(blocks.work, seconds, memory)


def residue(
    shape: Shape, bounds: ResidueBounds, jumps: bool, sums: int, resources: Resources
) -> tuple[Tuning, Estimate]:
    p, d, rows = shape.p, shape.degree, bounds.windows.rows
    modulus = shape.modulus if shape.extension == 1 else (1,) * (shape.n * shape.extension + 1)
    headroom = log2(d * (d * bounds.twice_exponent + 2 * bounds.windows.last_index))
    ring = _Arithmetic(p, modulus, bounds.working_precision, headroom, resources.level)
    n, size, samples = ring.n, d - 1, min(bounds.series_precision, rows - 1) * jumps
    # Each thread may work on an interval product of its own.
    sharing = min(resources.threads, samples + 1)
    budget = resources.budget / sharing

    work, m, matrices = ring.blocks(size, bounds.twice_exponent // 2, bounds.block, budget)
    if jumps:
        jump = ring.blocks(d, p - d, p, budget)
        work += samples * jump.work + rows * (d + 2) * (ring.series_step(d, 1) + ring.interpolate)
        m, matrices = max(m, jump.degree), matrices + max(1, sharing - 1) * jump.matrices + rows
    else:
        work += bounds.windows.last_index * ring.series_step(d, ring.small_share)
    work += rows * (ring.series_step(d, 1) + d * (ring.evaluate + n * ring.reduce))
    work += rows * size**2 * ring.product
    work += (5 + 2 * isqrt(sums) + 3 * log2(n)) * ring.matrix_product(size)
    work += log2(bounds.working_precision) * 12 * d * (ring.interpolate + d * ring.product)

    elements = (max(matrices, 3 * isqrt(sums)) + 6) * size**2 + rows + 3 * sqrt(n) * log2(n)
    elements += min(rows, 14 * min(resources.threads, 8)) * 4 * size  # the slices of the residues
    memory = _BYTES_AT_LEAST + elements * ring.bytes
    calls = 1 + (samples / 4 + rows / 50 if jumps else 0)
    seconds = calls * _MATRIX_SECONDS + _seconds(work, m * n if jumps else 1, resources)
    return Tuning(bounds.block, jumps, m), Estimate(work, seconds, memory)


def harrison(shape: Shape, terms: int) -> Estimate:
    p, n, d = shape.p, shape.n, shape.degree
    coefficients, bits = p * terms * d * d, terms * log2(p)
    product = _HARRISON_SECONDS_PER_PRODUCT * (1 + n**1.3 * (1 + bits / 60) / 12)
    seconds = 0.02 + coefficients * product * (4 * d + 25)
    return Estimate(
        coefficients / d, seconds, _BYTES_AT_LEAST + coefficients * n * (100 + bits) / d
    )
